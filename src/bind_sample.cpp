#include <algorithm>
#include <cmath>
#include <vector>

#include "bindings.h"
#include "core/counts/sample.h"

namespace {

using ntf::negbin::Contact;
using ntf::negbin::Tenure;

std::vector<Tenure> read_spells(const Rcpp::List& table, const int nodes,
                                const Rcpp::NumericMatrix& intensity) {
  const Rcpp::IntegerVector node = table["node"];
  const Rcpp::IntegerVector component = table["component"];
  const Rcpp::IntegerVector first = table["first"];
  const Rcpp::IntegerVector last = table["last"];
  const Rcpp::NumericVector sending = table["sending"];
  const Rcpp::NumericVector receiving = table["receiving"];
  for (const R_xlen_t size :
       {component.size(), first.size(), last.size(), sending.size(), receiving.size()}) {
    if (size != node.size()) Rcpp::stop("The model is damaged: its columns differ in length.");
  }
  const auto within = [](int x, int least, int most) { return least <= x && x <= most; };
  std::vector<Tenure> spells;
  for (R_xlen_t i = 0; i < node.size(); ++i) {
    if (!within(node[i], 1, nodes) || !within(component[i], 1, intensity.ncol()) ||
        !within(first[i], 1, last[i]) || last[i] > intensity.nrow() ||
        !std::isfinite(sending[i] + receiving[i]) || std::min(sending[i], receiving[i]) < 0) {
      Rcpp::stop("The model is damaged: a membership is out of bounds.");
    }
    spells.push_back(
        {node[i] - 1, component[i] - 1, first[i] - 1, last[i], {sending[i], receiving[i]}});
  }
  return spells;
}

}  // namespace

// Draw `number` of a `seed`, from a list with the fields of a Process. All is counted from 1.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_contacts(const Rcpp::List& model, int seed, int number) {
  const Rcpp::NumericMatrix intensity = model["intensity"];
  const auto sound = [](double x) { return std::isfinite(x) && x >= 0; };
  if (intensity.size() == 0 || !std::all_of(intensity.begin(), intensity.end(), sound)) {
    Rcpp::stop("The model is damaged: a rate is missing or negative.");
  }
  const int nodes = Rcpp::as<int>(model["nodes"]);
  const Rcpp::List spells = model["spells"];
  const ntf::negbin::Process process{
      read_spells(spells, nodes, intensity),      {intensity.begin(), intensity.end()},
      static_cast<std::size_t>(intensity.nrow()), static_cast<std::size_t>(nodes),
      Rcpp::as<bool>(model["directed"]),          Rcpp::as<bool>(model["binary"]),
      Rcpp::as<double>(model["recurrence"]),      Rcpp::as<double>(model["spread"])};
  ntf::negbin::Drawn drawn;
  ntf::run_interruptibly(1, [&](ntf::Team& team) {
    // No search has this rank, so none shares a draw's stream.
    const ntf::Random random(static_cast<std::uint32_t>(seed), ~std::uint64_t{0}, number);
    drawn = ntf::negbin::draw_contacts(process, random, team.stop());
  });
  const std::vector<Contact>& contacts = drawn.contacts;
  using C = const Contact&;
  return Rcpp::List::create(
      Rcpp::Named("from") = ntf::column(contacts, [](C c) { return c.from + 1; }),
      Rcpp::Named("to") = ntf::column(contacts, [](C c) { return c.to + 1; }),
      Rcpp::Named("slice") = ntf::column(contacts, [](C c) { return c.slice + 1; }),
      Rcpp::Named("count") = ntf::column(contacts, [](C c) { return c.count; }),
      Rcpp::Named("unplaced") = drawn.unplaced);
}
