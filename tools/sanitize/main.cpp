#include <cstdio>
#include <exception>

#include "driver.h"

int main() {
  std::setvbuf(stdout, nullptr, _IOLBF, BUFSIZ);
  try {
    exercise_text();
    exercise_fits();
    exercise_counts();
    exercise_timelines();
  } catch (const std::exception& failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return 1;
  }
}
