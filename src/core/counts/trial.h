// The objective: what a change of the model does to its description length.
#ifndef NTFNET_CORE_COUNTS_TRIAL_H
#define NTFNET_CORE_COUNTS_TRIAL_H

#include <array>
#include <cstddef>
#include <vector>

#include "core/counts/likelihood.h"
#include "core/counts/model.h"

namespace ntf::negbin {

// A change to the vertices of a region, which is kept or undone. Only the pairs with an end in the
// region are visited, and yet the gain is exact. One object serves a model's trials in turn.
// A timed model has whole trials only, of its parameters.
class Trial {
 public:
  Trial(Model& model, Team& team);

  // The region gains its mates. One with most of the pairs becomes the whole network, where the
  // parameters that all pairs share are free too.
  void open(const Vertices& region);
  void open_whole();
  // The fall in the description length since the trial was opened.
  double evaluate();
  // Follows `evaluate()`.
  void keep();
  void undo();

  // Changes, which must stay in the region. Exposures follow them at `evaluate()` or `weigh()`.
  int add(const Vertices& members, double rate);
  void remove(int r);
  void make_secondary(int r);  // Moves it to the second layer.
  // These keep the exposures up to date.
  void join(int v, int r, double affinity);
  void leave(int v, int r);
  void set_activity(int v, double activity);
  // Sums the exposures anew, after activities or profiles were changed directly.
  void weigh();

  Model& model() { return model_; }
  const Model& model() const { return model_; }
  const Likelihood& likelihood() const { return likelihood_; }
  const Vertices& region() const { return region_; }
  bool contains(int v) const { return inside_[v] != 0; }
  bool whole() const { return region_.size() == inside_.size(); }
  // The communities that lie in the region, so that their rates and profiles may be changed.
  std::vector<int> free_communities() const;
  // Calls work(part, range) for runs of [0, size), on threads if the trial is large enough to pay.
  template <typename Work>
  void share(const std::size_t size, const Work& work) const {
    const std::size_t count = parts();
    if (count == 1) return work(0, Range(size, 0, 1));
    team_.run(count, [&](const std::size_t part) { work(part, Range(size, part, count)); });
  }

 private:
  // A community as it was, and what it has outside the region.
  struct Touched {
    int number;
    Community before;
    bool enclosed;
    Exposure outside;
    std::vector<double> outside_counts;
  };

  std::size_t parts() const { return whole() ? model_.record->network.parts() : 1; }
  void begin();
  void touch(int r);
  void set_member(int v, int r, double affinity);
  void expose(int v, int r, double sign);
  std::vector<int> shared() const;
  double own_terms(const Community& community) const;
  double region_length() const;
  void close();

  Model& model_;
  Team& team_;
  Likelihood likelihood_;
  Vertices region_;
  std::vector<char> inside_;
  std::vector<Touched> touched_;
  std::vector<int> place_;  // By community: where it is in `touched_`, or kNone.
  bool weighed_ = false;
  double before_ = 0;
  double after_ = 0;

  std::vector<double> old_activity_;
  std::vector<std::vector<Membership>> old_memberships_;
  std::array<CoverCode, 2> old_covers_;
  std::size_t old_communities_ = 0;
  double old_recurrence_ = 0;
  double old_evenness_ = 0;
};

// The nats that describe the model itself. The rest of its description length is the negative
// log-likelihood.
double model_length(const Model& model);

}  // namespace ntf::negbin

#endif
