// The network as each node lives it. A visit is a node in a slice where it has links, so there are
// at most twice as many visits as links. A step is a slice that has any link: time passes for the
// communities only in those. Directions are ignored.
#ifndef NTFNET_CORE_TIMELINE_VISITS_H
#define NTFNET_CORE_TIMELINE_VISITS_H

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/data/tensor.h"

namespace ntf {

// Node i has the visits [first_visit[i], first_visit[i + 1]), in order of time, and visit v has
// the link ends [first_end[v], first_end[v + 1]).
struct Visits {
  Visits(const Tensor& tensor, const StopFlag& stop);

  std::size_t nodes() const { return first_visit.size() - 1; }
  std::size_t steps() const { return slice.size(); }
  std::size_t size() const { return step.size(); }

  // Calls visit(end, its own visit, the partner's visit) once for each link.
  template <typename Visit>
  void for_links(const StopFlag& stop, const Visit& visit) const {
    for (std::uint32_t v = 0; v < size(); ++v) {
      stop.check();
      for (std::uint32_t e = first_end[v]; e < first_end[v + 1]; ++e) {
        if (ends[e].partner > v) visit(e, v, ends[e].partner);
      }
    }
  }

  struct End {
    std::uint32_t mate;     // The other end of the link.
    std::uint32_t partner;  // The visit at that end.
    float weight;           // How many independent links this one is worth.
  };

  std::vector<std::size_t> slice;  // Of each step.
  std::vector<double> total;       // The weight of each step's ends.
  std::vector<double> usual;       // Each node's weight of links, over the mean node's.
  std::vector<std::uint32_t> first_visit;
  std::vector<std::uint32_t> node;  // Of each visit, as are the next three.
  std::vector<std::uint32_t> step;
  std::vector<float> degree;
  std::vector<std::uint32_t> first_end;
  std::vector<End> ends;
};

using Label = std::uint16_t;

// A community for each visit.
struct Labelling {
  static constexpr std::size_t kMost = 1000;
  std::size_t count = 0;
  std::vector<Label> of;
};

// A number for each step and community.
class StepTable {
 public:
  StepTable(std::size_t steps, std::size_t count) : count_(count), values_(steps * count) {}
  double* operator[](std::size_t step) { return values_.data() + step * count_; }
  const double* operator[](std::size_t step) const { return values_.data() + step * count_; }
  // Replaces each row by the sum of it and those before.
  void accumulate() {
    for (std::size_t at = count_; at < values_.size(); ++at) values_[at] += values_[at - count_];
  }

 private:
  std::size_t count_;
  std::vector<double> values_;
};

// The nodes that each community has, or, `by_links`, the links that they usually make. A node keeps
// its community until its next visit.
StepTable member_counts(const Visits& visits, const Labelling& labels, bool by_links);
// The same as shares, none of which is 0.
StepTable member_shares(const Visits& visits, const Labelling& labels, bool by_links);

}  // namespace ntf

#endif
