#include "core/counts/residual.h"

#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "core/counts/seats.h"

namespace ntf::negbin {
namespace {

// The sum of squares of the shapes by slice. Two communities meet only in their common members, and
// their product is summed like the exposure of a community of those.
double sum_of_squares(const Model& model) {
  const Record& record = *model.record;
  const bool diagonal = !record.network.tensor.unobserved.diagonal;
  std::map<std::pair<int, int>, Exposure> products;
  std::vector<int> own;
  for (int v = 0; v < record.network.vertices(); ++v) {
    own.assign(1, kBackground);
    for (const Membership& each : model.memberships[v]) own.push_back(each.community);
    for (const int r : own) {
      for (const int s : own) {
        if (s < r) continue;
        const double loading = model.loading(v, r) * model.loading(v, s);
        const double mate = diagonal ? 0 : model.mate_loading(v, r) * model.mate_loading(v, s);
        products.try_emplace({r, s}, record)
            .first->second.add(record, model.attendance(v, r), loading, loading * mate);
      }
    }
  }
  double sum = 0;
  std::vector<double> ratio(record.common.size());
  for (auto& [both, exposure] : products) {
    const Community& a = model.communities[both.first];
    const Community& b = model.communities[both.second];
    double mean = 0;
    for (int k = 0; k < static_cast<int>(ratio.size()); ++k) {
      ratio[k] = record.common[k] * a.ratio_at(k) * b.ratio_at(k);
      mean += record.common[k] * ratio[k];
    }
    for (double& each : ratio) each /= mean;
    exposure.refresh(record, ratio);
    sum += (both.first == both.second ? 1 : 2) * a.rate * b.rate * mean * exposure.total();
  }
  return sum;
}

}  // namespace

double relative_error(const Model& model, Team& team) {
  const Record& record = *model.record;
  const Network& network = record.network;
  const Seats seats(model);
  struct Sums {
    double data = 0;
    double product = 0;
  };
  std::vector<Apart<Sums>> sums(network.parts());
  network.each_vertex(team, [&](const std::size_t part, const int v) {
    Sums own;
    network.each_stored(v, [&](const Network::Edge& edge, const Network::Links& links) {
      const auto add = [&](const int r, const double affinities) {
        const Community& community = model.communities[r];
        const double shape = community.rate * affinities * model.activity[edge.vertex];
        for (int link = links.begin; shape > 0 && link < links.end; ++link) {
          const int k = network.slice_at(link);
          const double value = network.tensor.value_at(link);
          own.product += value * shape * record.common[k] * community.ratio_at(k);
          if (r == kBackground) own.data += value / network.unit * (value / network.unit);
        }
      };
      add(kBackground, 1);
      for (const Membership& each : model.memberships[v]) {
        add(each.community, each.affinity * seats.affinity(edge.vertex, each.community));
      }
    });
    sums[part].value.data += own.data;
    sums[part].value.product += own.product * model.activity[v] / network.unit;
  });
  double data = 0;
  double product = 0;
  for (const Apart<Sums>& each : sums) {
    data += each.value.data;
    product += each.value.product;
  }
  const double mean = std::expm1(model.recurrence);
  return std::sqrt(std::max(0.0, data - 2 * mean * product + mean * mean * sum_of_squares(model)) /
                   data);
}

}  // namespace ntf::negbin
