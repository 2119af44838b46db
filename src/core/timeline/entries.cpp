#include "core/timeline/entries.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/timeline/absences.h"
#include "core/timeline/paths.h"

namespace ntf::negbin {
namespace {

// From the network's slices, which all have links, to the tensor's.
class Calendar {
 public:
  explicit Calendar(const Network& network)
      : tensor_(network.tensor), kept_(network.tensor_slice) {}

  // A spell lasts through the empty slices that follow it.
  Run spell(const Run& run) const { return {opening(run.begin), opening(run.end)}; }
  // A time of presence, or a life, ends with its last slice.
  Run tight(const Run& run) const {
    const bool last = static_cast<std::size_t>(run.end) == kept_.size();
    return {opening(run.begin), last ? opening(run.end) : static_cast<int>(kept_[run.end - 1]) + 1};
  }
  // The slices between two times of presence.
  Run gap(const Run& run) const {
    return {run.begin == 0 ? 0 : tight({0, run.begin}).end, opening(run.end)};
  }

  Runs observed(const std::size_t node) const {
    const std::vector<Absence>& all = tensor_.unobserved.absences;
    auto own = std::partition_point(all.begin(), all.end(),
                                    [&](const Absence& each) { return each.node < node; });
    std::vector<std::pair<std::size_t, std::size_t>> gaps{{tensor_.slices, tensor_.slices}};
    for (; own != all.end() && own->node == node; ++own) gaps.emplace_back(own->begin, own->end);
    for (const std::size_t k : tensor_.unobserved.slices) gaps.emplace_back(k, k + 1);
    std::sort(gaps.begin(), gaps.end());
    Runs runs;
    std::size_t since = 0;
    for (const auto& [begin, end] : gaps) {
      if (begin > since) runs.push_back({static_cast<int>(since), static_cast<int>(begin)});
      since = std::max(since, end);
    }
    return runs;
  }

 private:
  int opening(const std::size_t k) const {
    return static_cast<int>(k == 0 ? 0 : k == kept_.size() ? tensor_.slices : kept_[k]);
  }

  const Tensor& tensor_;
  const std::vector<std::size_t>& kept_;
};

}  // namespace

Entries::Entries(const TimedModel& timed, const Posterior& posterior) {
  const NodeTimes& times = *timed.times;
  const Calendar calendar(times.network);
  const std::vector<std::vector<double>> chances = second_probabilities(timed);
  std::vector<Run> lifespans(timed.model.communities.size(), times.always());
  for (const int r : timed.model.living()) lifespans[r] = timed.lifespan(r);
  for (const int i : times.linked) {
    const History& history = timed.histories[i];
    Runs present;
    for (const Run& run : history.present) present.push_back(calendar.tight(run));
    present = joint_runs(present, calendar.observed(i));
    const auto list = [&](const Stay& stay, std::vector<Entry>& entries) {
      // A node that has no links yet, or no more, does not wait alone in its community.
      const Run& span = lifespans[stay.community];
      const Run contacts = times.contacts(i);
      const Run life = timed.model.communities[stay.community].life.value_or(
          Run{std::min(span.begin, contacts.begin), std::max(span.end, contacts.end)});
      const Runs alive = joint_runs({calendar.spell(stay.run)}, {calendar.tight(life)});
      each_joint_run(alive, present, [&](const Run& run) {
        entries.push_back({i, run.begin, run.end, std::max(stay.community, 1), stay.probability});
      });
    };
    if (timed.model.rank() == 0) list({times.always(), kUnassigned, 1}, firsts);
    for (const Stay& stay : posterior.stays(i, history.first)) {
      if (stay.community != kUnassigned) list(stay, firsts);
    }
    for (std::size_t at = 0; at < history.seconds.size(); ++at) {
      list({times.always(), history.seconds[at], chances[i][at]}, seconds);
    }
  }
  for (const Silence& each : list_absences(timed)) {
    const Run gap = calendar.gap(each.run);
    absences.push_back(
        {each.node, gap.begin, gap.end, kUnassigned, 1 / (1 + std::exp(-each.gain))});
  }
}

}  // namespace ntf::negbin
