#pragma once
#include <cstdlib>
#define KNOB(name, def)                    \
  ([] {                                    \
    const char* s = std::getenv(name);     \
    return s ? std::atof(s) : double(def); \
  }())
