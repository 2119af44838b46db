// Estimating activities, rates, profiles and the recurrence for given memberships, by EM.
#ifndef NTFNET_CORE_COUNTS_ESTIMATE_H
#define NTFNET_CORE_COUNTS_ESTIMATE_H

#include <vector>

#include "core/counts/trial.h"

namespace ntf::negbin {

// The M step, for the parameters that are free in a trial. It follows `evaluate()`. With `retune`
// it also asks again whether each profile is the community's own, and how concentrated. The
// step in the recurrence is EM's at a `trust` of 0, and close to Newton's at 1.
void maximise(Trial& trial, bool retune, double trust);

// Gives a community the profile that describes these counts by slice in the fewest nats.
void fit_profile(const Record& record, const std::vector<double>& counts, bool retune,
                 Community& community);

}  // namespace ntf::negbin

#endif
