#include "core/counts/estimate.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ntf::negbin {
namespace {

// A rate that no link supports stops at half an episode, as under Jeffreys' prior. At 0 it could
// never rise again.
constexpr double kFewestEpisodes = 0.5;
// Below this the counts are Poisson to six digits.
constexpr double kLeastRecurrence = 1e-6;

// The evidence is taken to have one peak, which is climbed from the present level.
int best_level(const std::vector<double>& counts, const std::vector<double>& shares,
               const double total, const int present) {
  const auto evidence = [&](int level) { return profile_evidence(counts, shares, level); };
  const int near_total = std::min(std::ilogb(1 + total) / 2, kProfileLevels - 1);
  const int start = present == kCommonProfile ? near_total : present;
  int best = start;
  double most = evidence(start);
  for (const int step : {-1, 1}) {
    // Far above the total, a profile can hardly differ from the common one.
    const int top = std::min(near_total + 2, kProfileLevels - 1);
    for (int level = start + step; level >= 0 && level <= top; level += step) {
      const double value = evidence(level);
      if (value <= most) break;
      most = value;
      best = level;
    }
    if (best != start) break;
  }
  return most > 0 ? best : kCommonProfile;
}

// The q at which the model has both the observed total and the episodes that it then expects. Plain
// EM holds the episodes fixed, and crawls near the Poisson. Here they follow a logistic curve in
// the logarithm of the rates, between the number of pairs and the total.
double next_recurrence(const Trial& trial, const double episodes, const double shape,
                       const double trust) {
  const Network& network = trial.model().record->network;
  const auto pairs = static_cast<double>(network.tensor.pairs());
  const double room = network.grand_total - pairs;
  if (room <= 0) return kLeastRecurrence;
  const double filled = std::clamp((episodes - pairs) / room, 1e-12, 1 - 1e-12);
  const double steepness =
      trust * std::clamp(trial.likelihood().curvature() / (room * filled * (1 - filled)), 0.0, 1.0);
  const auto too_low = [&](double q) {
    const double next_shape = network.grand_total / std::expm1(q);
    const double odds = filled / (1 - filled) * std::pow(next_shape / shape, steepness);
    return q * next_shape > pairs + room * odds / (1 + odds);
  };
  // The curve holds only nearby, so this walks to the nearest root, and no further than a factor 4.
  double q = trial.model().recurrence;
  const bool rising = too_low(q);
  double factor = rising ? std::exp2(0.125) : std::exp2(-0.125);
  for (int step = 0; step < 16; ++step) {
    while (too_low(q * factor) != rising && std::abs(factor - 1) > 1e-9) factor = std::sqrt(factor);
    q *= factor;
  }
  return std::max(q, kLeastRecurrence);
}

// MacKay's (1992) fixed point: the affinities that the links determine, over their scatter.
void fit_evenness(Model& model) {
  double determined = 0;
  double scatter = 0;
  for (std::size_t v = 0; v < model.memberships.size(); ++v) {
    const double information = affinity_information(model.record->volume[v]);
    for (const Membership& each : model.memberships[v]) {
      determined += information / (information + model.evenness);
      scatter += 2 * (each.affinity - 1 - std::log(each.affinity));
    }
  }
  if (scatter > 0) model.evenness = std::clamp(determined / scatter, kLeastEvenness, kMostEvenness);
}

double total_shape(const Model& model) {
  double shape = 0;
  for (const Community& each : model.communities) shape += each.rate * each.exposure.total();
  return shape;
}

class Maximiser {
 public:
  explicit Maximiser(Trial& trial) : trial_(trial), model_(trial.model()) {
    for (const int r : trial.free_communities()) {
      const Community& community = model_.communities[r];
      const Tally& tally = trial.likelihood().tally(r);
      free_.push_back({r, community.episodes + tally.above, tally.below / community.rate});
    }
  }

  void fit_profiles(const bool retune) {
    for (const Free& each : free_) {
      Community& community = model_.communities[each.number];
      fit_profile(*model_.record, community.counts, retune, community);
      community.refresh(*model_.record);
    }
  }

  void fit_rates() {
    for (const Free& each : free_) {
      Community& community = model_.communities[each.number];
      const double exposure = each.drag + model_.recurrence * community.exposure.total();
      if (exposure > 0) community.rate = std::max(each.episodes, kFewestEpisodes) / exposure;
    }
  }

  void fit_activities() {
    // A receiver reads the activity of its mate, so the senders have their turn first.
    const Vertices& region = trial_.region();
    for (int side = 0; side <= model_.record->network.other_side(0); ++side) {
      trial_.share(region.size(), [&](std::size_t /*part*/, const Range& range) {
        std::vector<double> reaches;
        for (std::size_t i = range.begin; i < range.end; ++i) {
          if (model_.record->network.side(region[i]) == side) fit_vertex(region[i], reaches);
        }
      });
    }
    if (trial_.whole()) centre_activities();
    each_community([&](const std::size_t i) { centre_affinities(free_[i]); });
    trial_.weigh();
  }

  // Raising the members' activities while lowering the rate changes only the pairs that they have
  // outside. Alternating between the two would take long to find that direction.
  void balance() {
    std::vector<double> scales(free_.size(), 1);
    each_community([&](const std::size_t i) {
      const Free& each = free_[i];
      const Community& community = model_.communities[each.number];
      double observed = -2 * (each.episodes - each.drag * community.rate);
      double expected = 0;
      for (const int v : community.members) {
        observed += trial_.likelihood().episodes(v) + 1;
        expected += model_.activity[v] * reach_beside(v, each.number);
      }
      std::size_t memberships = 0;
      for (const int v : community.members) memberships += model_.memberships[v].size();
      const double ratio = std::max(observed, 1.0) / expected;
      // Each of a vertex's communities takes its share of the step.
      scales[i] = std::pow(ratio, 0.5 * static_cast<double>(community.members.size()) /
                                      static_cast<double>(memberships));
    });
    for (std::size_t i = 0; i < free_.size(); ++i) {
      Community& community = model_.communities[free_[i].number];
      for (const int v : community.members) model_.activity[v] *= scales[i];
      scale_rate(free_[i], 1 / (scales[i] * scales[i]));
    }
    trial_.weigh();
  }

 private:
  // The bound on the log-likelihood has `episodes` times the logarithm of the rate, less `drag`
  // times the rate.
  struct Free {
    int number;
    double episodes;
    double drag;
  };

  // Calls visit(i) for each place in `free_` but the background's.
  template <typename Visit>
  void each_community(const Visit& visit) const {
    trial_.share(free_.size(), [&](std::size_t /*part*/, const Range& range) {
      for (std::size_t i = range.begin; i < range.end; ++i) {
        if (free_[i].number != kBackground) visit(i);
      }
    });
  }

  double reach_beside(const int v, const int r) const {
    double reach = model_.reach(v, kBackground) + model_.prior_reach(v);
    for (const Membership& each : model_.memberships[v]) {
      if (each.community != r) reach += each.affinity * model_.reach(v, each);
    }
    return reach;
  }

  // Each affinity is a function of the activity, which Newton's method then finds.
  void fit_vertex(const int v, std::vector<double>& reaches) {
    std::vector<Membership>& memberships = model_.memberships[v];
    const double evenness = model_.evenness;
    const double background = model_.reach(v, kBackground) + model_.prior_reach(v);
    const double episodes = trial_.likelihood().episodes(v) + (model_.prior_reach(v) > 0 ? 1 : 0);
    reaches.clear();
    for (const Membership& each : memberships) reaches.push_back(model_.reach(v, each));
    double activity = model_.activity[v];
    const auto affinity = [&](std::size_t i) {
      return (evenness + std::max(memberships[i].episodes, 0.0)) /
             (evenness + activity * reaches[i]);
    };
    for (int step = 0; step < 2; ++step) {
      double reach = background;
      double slope = background;
      for (std::size_t i = 0; i < memberships.size(); ++i) {
        const double part = reaches[i] * affinity(i);
        reach += part;
        slope += part * evenness / (evenness + activity * reaches[i]);
      }
      if (!(slope > 0)) return;
      const double change = (episodes - activity * reach) / slope;
      activity = std::max(activity + change, activity / 4);
    }
    for (std::size_t i = 0; i < memberships.size(); ++i) memberships[i].affinity = affinity(i);
    model_.activity[v] = activity;
  }

  // Rates can take up the scale of activities and affinities, whose priors want a mean of 1.
  void centre_activities() {
    double mean = 0;
    for (const int v : trial_.region()) mean += model_.activity[v] * model_.prior_reach(v);
    if (mean == 0) return;
    mean /= static_cast<double>(model_.activity.size());
    for (double& activity : model_.activity) activity /= mean;
    for (Free& each : free_) scale_rate(each, mean * mean);
  }

  void scale_rate(Free& free, const double by) {
    model_.communities[free.number].rate *= by;
    free.drag /= by;
  }

  void centre_affinities(Free& free) {
    Community& community = model_.communities[free.number];
    double mean = 0;
    for (const int v : community.members) mean += model_.affinity(v, free.number);
    mean /= static_cast<double>(community.members.size());
    for (const int v : community.members) {
      for (Membership& each : model_.memberships[v]) {
        if (each.community == free.number) each.affinity /= mean;
      }
    }
    scale_rate(free, mean * mean);
  }

  Trial& trial_;
  Model& model_;
  std::vector<Free> free_;
};

}  // namespace

void fit_profile(const Record& record, const std::vector<double>& counts, const bool retune,
                 Community& community) {
  const std::vector<double>& shares = community.exposure.shares(record);
  const double total = std::accumulate(counts.begin(), counts.end(), 0.0);
  if (retune) community.level = best_level(counts, shares, total, community.level);
  if (community.life || community.bridged) community.level = kCommonProfile;
  community.ratio.clear();
  if (community.level == kCommonProfile) return;
  const double alpha = concentration(community.level);
  double mean = 0;
  for (std::size_t k = 0; k < counts.size(); ++k) {
    community.ratio.push_back(alpha + (counts[k] > 0 && shares[k] > 0 ? counts[k] / shares[k] : 0));
    mean += record.common[k] * community.ratio[k];
  }
  for (double& ratio : community.ratio) ratio /= mean;
}

void maximise(Trial& trial, const bool retune, const double trust) {
  Model& model = trial.model();
  double recurrence = model.recurrence;
  if (trial.whole()) {
    double episodes = 0;
    for (const int v : trial.region()) episodes += trial.likelihood().episodes(v) / 2;
    recurrence = next_recurrence(trial, episodes, total_shape(model), trust);
  }
  Maximiser step(trial);
  step.fit_profiles(retune);
  step.fit_rates();
  if (model.rank() > 0) step.balance();
  step.fit_activities();
  step.fit_rates();
  if (!trial.whole()) return;
  if (!model.holds_evenness) fit_evenness(model);
  model.recurrence = recurrence;
  const double scale =
      model.record->network.grand_total / std::expm1(recurrence) / total_shape(model);
  for (Community& community : model.communities) community.rate *= scale;
}

}  // namespace ntf::negbin
