// The best change to one vertex's memberships, by an estimate of what each would gain.
#ifndef NTFNET_CORE_SEARCH_ADVISER_H
#define NTFNET_CORE_SEARCH_ADVISER_H

#include <limits>
#include <vector>

#include "core/counts/seats.h"
#include "core/counts/special.h"

namespace ntf::negbin {

struct Move {
  int from = kNone;
  int to = kNone;
  double gain = -std::numeric_limits<double>::infinity();
  double activity = 0;
  double affinity = 1;
};

// The estimate lets the vertex's activity follow, and takes leaving and joining to add up.
class Adviser {
 public:
  // `seats` must be up to date for the partners of the vertices that are asked about.
  Adviser(const Model& model, const Seats& seats);

  // Without `overlap`, a vertex that has a community joins another only by leaving one.
  Move best_move(int v, bool overlap);
  // Every move, however poor, that leaves each community a member. Of many communities with none of
  // v's partners, a sample stands for all, by a higher gain. Communities must not come or go.
  std::vector<Move> moves(int v);

 private:
  // Joining a community, or leaving it.
  struct Option {
    double links = 0;   // The vertex's weighted links with the members.
    double change = 0;  // In its affinity, and 0 unless the option is open.
    LogSum nats;
    double episodes = 0;
    double own_episodes = 0;  // Those that a joined community would be responsible for.
  };
  // An open option of which the partner in hand is a member.
  struct Term {
    int community;
    const double* ratio;
    double rate;  // What the option adds to the pair's rate.

    double at(int slice) const { return rate * ratio[slice]; }
  };
  // A link of the pair in hand.
  struct Link {
    int slice;
    double count;
    double inverse;  // Of its intensity.
    double least;    // The background's share of that.
  };
  // What an option changes.
  struct Effect {
    int community;
    double nats;
    double episodes;
    double expected;
    double own_episodes;
    int layer = kNone;
    double code = 0;  // In the layer's code, unless the move also undoes it.
  };

  const double* ratio_of(const Community& community) const;
  bool open_options(int v);
  void weigh_options(int v);
  void close_options();
  void list_terms(int partner);
  double intensity(int slice) const;
  void weigh_single(const Network::Edge& edge);
  void weigh_recurring(int v, const Network::Edge& edge);
  void weigh_times(int pair, const Term& term, double change);
  double background(int v) const;
  double list_effects(int v, std::size_t fewest);
  template <typename Visit>
  void each_move(int v, std::size_t fewest, bool overlap, const Visit& visit);

  const Model& model_;
  const Seats& seats_;
  const Record& record_;
  std::vector<Option> options_;
  std::vector<int> seen_;
  std::vector<int> living_;
  Term background_{};
  std::vector<Term> terms_;
  std::vector<Term> held_;    // Those of the communities that the vertex is in.
  std::vector<double> ones_;  // The ratio of the common profile.
  std::vector<Link> links_;
  std::vector<Effect> leaving_;
  std::vector<Effect> joining_;
  double episodes_ = 0;
};

}  // namespace ntf::negbin

#endif
