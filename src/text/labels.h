// A column of ids or other labels, as codes into its distinct values.
#ifndef NTFNET_TEXT_LABELS_H
#define NTFNET_TEXT_LABELS_H

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "text/records.h"

namespace ntf {

// Numbers distinct strings from 1, in order of appearance.
class Dictionary {
 public:
  // Open addressing over FNV-1a: std::unordered_map is several times slower on short keys.
  int code(const std::string_view text) {
    std::uint64_t wide = 0xcbf29ce484222325;
    for (const char c : text) wide = (wide ^ static_cast<unsigned char>(c)) * 0x100000001b3;
    const auto hash = static_cast<std::uint32_t>(wide ^ (wide >> 32));
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = hash & mask;
    for (; slots_[at].code != 0; at = (at + 1) & mask) {
      if (slots_[at].hash == hash && level(slots_[at].code) == text) return slots_[at].code;
    }
    slots_[at] = {hash, append(text)};
    if (2 * ++used_ > slots_.size()) grow();
    return size();
  }

  // The next code, for a string that is new and will not be looked up.
  int append(const std::string_view text) {
    bytes_ += text;
    ends_.push_back(bytes_.size());
    return size();
  }

  int size() const { return static_cast<int>(ends_.size() - 1); }
  std::string_view level(const int code) const {
    return {bytes_.data() + ends_[code - 1], ends_[code] - ends_[code - 1]};
  }

 private:
  struct Slot {
    std::uint32_t hash;
    int code;
  };

  void grow() {
    std::vector<Slot> slots(4 * slots_.size());
    const std::size_t mask = slots.size() - 1;
    for (const Slot& slot : slots_) {
      if (slot.code == 0) continue;
      std::size_t at = slot.hash & mask;
      while (slots[at].code != 0) at = (at + 1) & mask;
      slots[at] = slot;
    }
    slots_.swap(slots);
  }

  std::string bytes_;
  std::vector<std::size_t> ends_ = {0};
  std::vector<Slot> slots_ = std::vector<Slot>(256);
  std::size_t used_ = 0;
};

// Each lane drafts codes of its own. Settling the rows in their order then numbers the labels as
// they first appear, however the lanes shared the work.
class LabelCoder {
 public:
  // Makes ready for further rows. Labels keep the codes that earlier rows gave them.
  void prepare(const std::size_t lanes, const std::size_t rows) {
    if (drafts_.empty()) small_ = static_cast<std::int64_t>(std::min(kMostSmall, 16 * rows));
    drafts_.resize(std::max(lanes, drafts_.size()));
    settled_.resize(drafts_.size());
  }

  // Most ids are small whole numbers. They need no dictionary, and are drafted as their negatives.
  int draft(const std::size_t lane, const Field& field) {
    const std::int64_t number = whole_number(field.text);
    if (number >= 0 && number < small_) return static_cast<int>(-number);
    const bool escaped = field.quoted && field.text.find('"') != std::string_view::npos;
    return escaped ? drafts_[lane].code(unescape(field)) : drafts_[lane].code(field.text);
  }

  // `codes` may overlap `drafted`, if it starts no later.
  void settle(const std::size_t lane, const int* const drafted, const std::size_t rows,
              int* const codes) {
    for (std::size_t row = 0; row < rows; ++row) {
      // The codes of a million numbers do not fit in the cache.
      const auto ahead = static_cast<std::size_t>(-drafted[std::min(row + kAhead, rows - 1)]);
      if (ahead < settled_small_.size()) __builtin_prefetch(&settled_small_[ahead]);
      const int draft = drafted[row];
      std::vector<int>& known = draft > 0 ? settled_[lane] : settled_small_;
      const auto at = static_cast<std::size_t>(draft > 0 ? draft : -draft);
      if (at >= known.size()) known.resize(at + at / 4 + 1);
      if (known[at] == 0) {
        known[at] =
            draft > 0 ? add(drafts_[lane].level(draft)) : levels_.append(std::to_string(at));
      }
      codes[row] = known[at];
    }
  }

  const Dictionary& levels() const { return levels_; }
  // Whether all labels are whole numbers, written as they would be printed.
  bool verbatim() const { return verbatim_; }

 private:
  static constexpr std::size_t kAhead = 32;
  static constexpr std::size_t kMostSmall = std::size_t{1} << 25;

  int add(const std::string_view label) {
    verbatim_ &= whole_number(label) >= 0;
    return levels_.code(label);
  }

  std::int64_t small_ = 0;
  std::vector<Dictionary> drafts_;
  std::vector<std::vector<int>> settled_;  // The code of each lane's drafts,
  std::vector<int> settled_small_;         // and of small numbers.
  Dictionary levels_;
  bool verbatim_ = true;
};

}  // namespace ntf

#endif
