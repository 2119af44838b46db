#include "core/counts/residual.h"

#include <cmath>
#include <map>
#include <utility>
#include <vector>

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

double relative_error(const Model& model) {
  const Record& record = *model.record;
  const Network& network = record.network;
  const auto value = [&](int link) { return network.tensor.value_at(link) / network.unit; };
  double data = 0;
  double product = 0;
  network.each_pair([&](int v, const Network::Edge& edge) {
    const auto add = [&](int r, double loading) {
      const Community& community = model.communities[r];
      const double shape = community.rate * loading * model.loading(edge.vertex, r);
      for (int link = network.first_link(edge.pair);
           shape > 0 && link < network.end_link(edge.pair); ++link) {
        const int k = network.slice[link];
        product += value(link) * shape * record.common[k] * community.ratio_at(k);
      }
    };
    add(kBackground, model.activity[v]);
    for (const Membership& each : model.memberships[v])
      add(each.community, model.activity[v] * each.affinity);
  });
  for (int link = 0; link < static_cast<int>(network.slice.size()); ++link) {
    data += value(link) * value(link);
  }
  const double mean = std::expm1(model.recurrence);
  return std::sqrt(std::max(0.0, data - 2 * mean * product + mean * mean * sum_of_squares(model)) /
                   data);
}

}  // namespace ntf::negbin
