#include "core/timeline/history.h"

namespace ntf::negbin {

Path relabel(const Path& path, const Run& window, const int from, const int to, const int slices) {
  Path result;
  const auto copy = [&](const Run& part, int replacement) {
    each_spell(path, part, [&](const Run& run, int r) {
      extend(result, run.begin, r == from ? replacement : r);
    });
  };
  copy({0, window.begin}, from);
  copy(window, to);
  copy({window.end, slices}, from);
  return result;
}

Path skip(const Path& path, const int community) {
  Path result;
  for (const Spell& spell : path) {
    if (spell.community != community)
      extend(result, result.empty() ? 0 : spell.begin, spell.community);
  }
  return result.empty() ? History().first : result;
}

Path confine(const Path& path, const Run& window) {
  Path result{{0, community_at(path, window.begin)}};
  each_spell(path, window, [&](const Run& run, int r) { extend(result, run.begin, r); });
  return result;
}

}  // namespace ntf::negbin
