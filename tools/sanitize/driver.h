// The driver that `make sanitize` runs. The sanitizers judge it; its own checks show that the work
// was really done.
#ifndef NTFNET_SANITIZE_DRIVER_H
#define NTFNET_SANITIZE_DRIVER_H

#include <stdexcept>
#include <string>

inline void expect(bool holds, const std::string& claim) {
  if (!holds) throw std::logic_error("Not true: " + claim);
}

void exercise_text();
void exercise_fits();
void exercise_counts();
void exercise_timelines();

#endif
