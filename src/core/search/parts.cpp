#include "core/search/parts.h"

#include <algorithm>
#include <cmath>

#include "core/counts/special.h"

namespace ntf::negbin {

Parts::Parts(const Model& model, const int source, const bool usual)
    : model_(model), network_(model.record->network), source_(source), usual_(usual) {
  Part all;
  for (int v = 0; source == kBackground && v < network_.vertices(); ++v) enter(v, all);
  for (const int v : model.communities[source].members) enter(v, all);
  pairs_ = pairs(all);
}

double Parts::loading_of(const int v) const {
  return usual_ ? model_.record->usual_activity[v] : model_.loading(v, source_);
}

void Parts::enter(const int v, Part& part) const {
  const double loading = loading_of(v);
  ++part.size;
  part.mass[network_.side(v)] += loading;
  if (network_.mate[v] == v) part.mates += loading * loading;
}

double Parts::pairs(const Part& part) const {
  return network_.tensor.directed ? part.mass[0] * part.mass[1]
                                  : (part.mass[0] * part.mass[0] - part.mates) / 2;
}

std::vector<Parts::Part> Parts::measure(const Subgraph& subgraph, const Partition& partition,
                                        std::vector<double>& within) const {
  const Graph& graph = subgraph.graph;
  std::vector<Part> parts(
      partition.empty() ? 0 : 1 + *std::max_element(partition.begin(), partition.end()));
  within.assign(partition.size(), 0);
  for (std::size_t v = 0; v < partition.size(); ++v) {
    const int own = partition[v];
    if (own == kNone) continue;
    subgraph.stop.check();
    float sum = 0;
    for (std::size_t at = graph.start[v]; at < graph.start[v + 1]; ++at) {
      sum += static_cast<float>(partition[graph.arcs[at].to] == own) * graph.arcs[at].weight;
    }
    within[v] = sum;
    parts[own].observed += within[v] / 2;
    enter(subgraph.vertices[v], parts[own]);
  }
  for (Part& each : parts) each.expected = subgraph.weight * pairs(each) / pairs_;
  return parts;
}

double Parts::promise(const Subgraph& subgraph, const Partition& partition) const {
  std::vector<double> within;
  double observed = subgraph.weight;
  double expected = subgraph.weight;
  double nats = 0;
  for (const Part& part : measure(subgraph, partition, within)) {
    nats += log_ratio(part.observed, part.expected) + log_ratio(part.size, subgraph.graph.size()) -
            community_length(1, part.observed);
    observed -= part.observed;
    expected -= part.expected;
  }
  return nats + log_ratio(observed, expected);
}

double Parts::promise_of(const Part& part, const double weight) const {
  if (part.observed <= part.expected) return 0;
  return log_ratio(part.observed, part.expected) +
         log_ratio(weight - part.observed, weight - part.expected) +
         log_ratio(part.size, network_.vertices()) - community_length(1, part.observed);
}

void Parts::shed(const Subgraph& subgraph, Partition& partition) const {
  std::vector<double> within;
  const std::vector<Part> parts = measure(subgraph, partition, within);
  for (std::size_t i = 0; i < partition.size(); ++i) {
    const Part& own = parts[partition[i]];
    const int v = subgraph.vertices[i];
    const double share = loading_of(v) * own.mass[network_.other_side(v)] / pairs(own);
    const double gain =
        within[i] * std::log(own.observed / own.expected) - (own.observed - own.expected) * share;
    if (!(gain > 0)) partition[i] = kNone;
  }
}

std::vector<Proposal> Parts::proposals(const Subgraph& subgraph, const SharedLinks& links,
                                       const Partition& partition,
                                       const bool promising_only) const {
  std::vector<double> within;
  const std::vector<Part> parts = measure(subgraph, partition, within);
  std::vector<Proposal> found;
  std::vector<int> place(parts.size(), kNone);
  // The parts that pay share the cost of saying which vertices are in none of them.
  double inside = 0;
  for (const Part& part : parts) inside += promise_of(part, subgraph.weight) > 0 ? part.size : 0;
  const double outside = -log_ratio(network_.vertices() - inside, network_.vertices());
  for (std::size_t p = 0; p < parts.size(); ++p) {
    if (parts[p].size < kFewestMembers) continue;
    const double promise = promise_of(parts[p], subgraph.weight) -
                           outside * parts[p].size / std::max(inside, parts[p].size);
    if (promising_only && promise <= 0) continue;
    place[p] = static_cast<int>(found.size());
    found.push_back({{}, std::vector<double>(network_.slices(), 0), promise});
  }
  if (found.empty()) return found;
  std::vector<int> proposal(partition.size(), kNone);
  for (std::size_t i = 0; i < partition.size(); ++i) {
    if (partition[i] != kNone) proposal[i] = place[partition[i]];
    if (proposal[i] != kNone) found[proposal[i]].members.push_back(subgraph.vertices[i]);
  }
  for (const SharedLink& link : links) {
    subgraph.stop.check();
    const int from = subgraph.local(link.from);
    const int to = subgraph.local(link.to);
    if (from == kNone || to == kNone || proposal[from] == kNone) continue;
    if (proposal[from] == proposal[to]) found[proposal[from]].counts[link.slice] += link.weight;
  }
  for (Proposal& each : found) std::sort(each.members.begin(), each.members.end());
  return found;
}

}  // namespace ntf::negbin
