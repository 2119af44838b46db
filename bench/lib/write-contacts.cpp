// Writes planted contacts as text, faster than R can and without holding them.
// [[Rcpp::plugins(cpp17)]]
#include <Rcpp.h>

#include <charconv>
#include <cstdint>
#include <fstream>
#include <string>
#include <vector>

// A number below `bound` that is as good as random, and the same for the same `key` (SplitMix64).
std::uint64_t below(const double bound, const std::uint64_t key) {
  std::uint64_t x = (key + 1) * 0x9e3779b97f4a7c15;
  x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
  x = (x ^ x >> 27) * 0x94d049bb133111eb;
  return static_cast<std::uint64_t>(static_cast<double>((x ^ x >> 31) >> 32) * 0x1p-32 * bound);
}

// Rows of `t i j` in order of Unix time, over 30 days. Node i, from 1, is in group (i - 1) %
// groups. A pair's first node is any, and its second is of the same group but for one time in ten.
// A meeting is of a fresh pair, or of any among so many `pairs`. It fills `repeats` rows, as when a
// sensor logs it again and again. The rows are dealt into the `paths` in runs of equal length.
// [[Rcpp::export(rng = false)]]
void write_contacts(const std::vector<std::string>& paths, const double rows, const int nodes,
                    const int groups, const int repeats = 1, const double pairs = 0) {
  constexpr double kStart = 1700000000;
  constexpr double kSeconds = 30 * 86400;
  std::string buffer(1 << 20, ' ');
  char* at = buffer.data();
  const auto put = [&](const std::uint64_t number, const char after) {
    at = std::to_chars(at, at + 20, number).ptr;
    *at++ = after;
  };
  const auto count = static_cast<std::uint64_t>(rows);
  for (std::uint64_t part = 0; part < paths.size(); ++part) {
    std::ofstream file(paths[part], std::ios::binary);
    const std::uint64_t end = count * (part + 1) / paths.size();
    for (std::uint64_t row = count * part / paths.size(); row < end; ++row) {
      const std::uint64_t meeting = row / repeats;
      const std::uint64_t pair = 4 * (pairs > 0 ? below(pairs, 4 * meeting) : meeting);
      const std::uint64_t from = below(nodes, pair + 1);
      const std::uint64_t to = below(10, pair + 2) == 0
                                   ? below(nodes, pair + 3)
                                   : below(nodes / groups, pair + 3) * groups + from % groups;
      put(static_cast<std::uint64_t>(kStart + kSeconds * static_cast<double>(row) / rows), '\t');
      put(from + 1, '\t');
      put(to + 1, '\n');
      if (row + 1 == end || at + 64 > buffer.data() + buffer.size()) {
        file.write(buffer.data(), at - buffer.data());
        at = buffer.data();
      }
    }
    if (!file.flush()) Rcpp::stop("Could not write %s. Is the disk full?", paths[part]);
  }
}
