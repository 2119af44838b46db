// The count model as R lists, for the bindings of the fit and of the timeline.
#ifndef NTFNET_BIND_MODEL_H
#define NTFNET_BIND_MODEL_H

#include <vector>

#include "bindings.h"
#include "core/counts/trial.h"

namespace ntf {

// The background comes first among the rates and profiles, and a timeline's bridges last. A slice
// with no link has a profile of 0.
inline Rcpp::List export_model(const negbin::Model& model) {
  const negbin::Network& network = model.record->network;
  std::vector<int> numbers = model.living();
  for (const int b : model.bridges()) numbers.push_back(b);
  numbers.insert(numbers.begin(), negbin::kBackground);
  const auto count = static_cast<int>(numbers.size());
  Rcpp::NumericVector activity(network.vertex_of.size());
  for (int v = 0; v < network.vertices(); ++v) activity[network.role[v]] = model.activity[v];
  Rcpp::List members(count - 1);
  Rcpp::List affinities(count - 1);
  Rcpp::LogicalVector secondary(count - 1);
  Rcpp::NumericVector rate(count);
  Rcpp::NumericVector concentration(count);
  Rcpp::NumericMatrix profile(static_cast<int>(network.tensor.slices), count);
  for (int i = 0; i < count; ++i) {
    const negbin::Community& community = model.communities[numbers[i]];
    rate[i] = community.rate;
    concentration[i] = community.ratio.empty() ? R_PosInf : negbin::concentration(community.level);
    for (int k = 0; k < static_cast<int>(network.slices()); ++k) {
      profile(network.tensor_slice[k], i) = model.record->common[k] * community.ratio_at(k);
    }
    if (i == 0) continue;
    std::vector<int> roles;
    std::vector<double> affinity;
    for (const int v : community.members) {
      roles.push_back(network.role[v] + 1);
      affinity.push_back(model.affinity(v, numbers[i]));
    }
    members[i - 1] = roles;
    secondary[i - 1] = community.layer;
    affinities[i - 1] = affinity;
  }
  return Rcpp::List::create(
      Rcpp::Named("members") = members, Rcpp::Named("affinities") = affinities,
      Rcpp::Named("secondary") = secondary, Rcpp::Named("activity") = activity,
      Rcpp::Named("rate") = rate, Rcpp::Named("profile") = profile,
      Rcpp::Named("concentration") = concentration, Rcpp::Named("recurrence") = model.recurrence,
      Rcpp::Named("evenness") = model.evenness, Rcpp::Named("unit") = network.unit,
      Rcpp::Named("log_likelihood") = negbin::model_length(model) - model.description_length,
      Rcpp::Named("description_length") = model.description_length);
}

// What the description length takes as given, by pair, slice and role.
inline Rcpp::List export_record(const negbin::Record& record) {
  const negbin::Network& network = record.network;
  const auto spread = [](const std::vector<double>& values, const auto& places, std::size_t size) {
    std::vector<double> all(size, 0);
    for (std::size_t i = 0; i < values.size(); ++i) all[places[i]] = values[i];
    return all;
  };
  const std::size_t roles = network.vertex_of.size();
  std::vector<double> weight;
  for (int v = 0; v < network.senders; ++v) {
    for (const auto& edge : network.later_edges(v)) weight.push_back(record.weight_of(edge));
  }
  return Rcpp::List::create(
      Rcpp::Named("weight") = weight,
      Rcpp::Named("common") = spread(record.common, network.tensor_slice, network.tensor.slices),
      Rcpp::Named("volume") = spread(record.volume, network.role, roles),
      Rcpp::Named("usual_activity") = spread(record.usual_activity, network.role, roles));
}

}  // namespace ntf

#endif
