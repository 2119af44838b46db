// Writes planted contacts as text, faster than R can and without holding them.
// [[Rcpp::plugins(cpp17)]]
#include <Rcpp.h>

#include <charconv>
#include <cstdint>
#include <fstream>
#include <random>
#include <string>

// Rows of `t i j` in order of Unix time, over 30 days. Node i, from 1, is in group (i - 1) %
// groups. A contact's first node is any, and its second is of the same group but for one time in
// ten. Each meeting fills `repeats` rows, as when a sensor logs it again and again.
// [[Rcpp::export(rng = false)]]
void write_contacts(const std::string& path, const double rows, const int nodes, const int groups,
                    const int repeats = 1) {
  constexpr double kStart = 1700000000;
  constexpr double kSeconds = 30 * 86400;
  std::mt19937_64 random(1);
  const auto below = [&](const std::uint64_t bound) { return (random() >> 32) * bound >> 32; };
  std::ofstream file(path, std::ios::binary);
  std::string buffer(1 << 20, ' ');
  char* at = buffer.data();
  const auto put = [&](const std::uint64_t number, const char after) {
    at = std::to_chars(at, at + 20, number).ptr;
    *at++ = after;
  };
  const auto count = static_cast<std::uint64_t>(rows);
  std::uint64_t from = 0;
  std::uint64_t to = 0;
  for (std::uint64_t row = 0; row < count; ++row) {
    if (row % repeats == 0) {
      from = below(nodes);
      to = below(10) == 0 ? below(nodes) : below(nodes / groups) * groups + from % groups;
    }
    put(static_cast<std::uint64_t>(kStart + kSeconds * static_cast<double>(row) / rows), '\t');
    put(from + 1, '\t');
    put(to + 1, '\n');
    if (row + 1 == count || at + 64 > buffer.data() + buffer.size()) {
      file.write(buffer.data(), at - buffer.data());
      at = buffer.data();
    }
  }
  if (!file.flush()) Rcpp::stop("Could not write %s. Is the disk full?", path);
}
