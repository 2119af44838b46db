// Turns fields into the values of a column, without making a string for each.
#ifndef NTFNET_TEXT_COLUMNS_H
#define NTFNET_TEXT_COLUMNS_H

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "text/instants.h"
#include "text/labels.h"
#include "text/records.h"

namespace ntf {

// Plain decimals such as -12.5.
inline std::optional<double> parse_decimal(std::string_view text) {
  constexpr std::size_t kMaxDigits = 19;  // What 64 bits always hold.
  const bool negative = !text.empty() && text.front() == '-';
  if (negative) text.remove_prefix(1);
  std::uint64_t digits = 0;
  std::size_t at = 0;
  const auto read_digits = [&] {
    for (; at < text.size() && text[at] >= '0' && text[at] <= '9'; ++at) {
      digits = 10 * digits + static_cast<unsigned>(text[at] - '0');
    }
  };
  read_digits();
  const std::size_t point = at;
  double scale = 1;
  if (at < text.size() && text[at] == '.') {
    ++at;
    read_digits();
    for (std::size_t place = point + 1; place < at; ++place) scale *= 10;
  }
  if (point == 0 || at != text.size() || at > kMaxDigits + (at > point)) return std::nullopt;
  const double value = static_cast<double>(digits) / scale;
  return negative ? -value : value;
}

// What a column is read as. R knows these by their numbers.
enum class Kind : std::uint8_t { kLabel, kNumber, kYearFirst, kDayFirst, kMonthFirst };

// What some field of a column has shown, as bits.
enum Trait : std::uint8_t {
  kUnread = 1,   // It is not of the column's kind.
  kDecimal = 2,  // Printing its number as an integer does not give it back, as with 007 and 7.0.
  kZoned = 4,    // Its date states an offset.
  kLocal = 8,    // Its date states none.
  kCertain = 16  // Its date could not have the day and the month the other way round.
};

struct Column {
  std::size_t position = 0;
  std::vector<std::size_t> joined;  // Further fields, which make one label with that one.
  Kind kind = Kind::kLabel;
  int* codes = nullptr;      // The caller's room for labels,
  double* values = nullptr;  // or for the other kinds.
  LabelCoder labels;
  unsigned traits = 0;

  bool has(const Trait trait) const { return (traits & trait) != 0; }
  // Whether every field was of the kind, and either all or no dates stated an offset.
  bool complete() const { return !has(kUnread) && !(has(kZoned) && has(kLocal)); }

  // Gives the field's traits. Lanes may store different rows at once.
  unsigned store(const std::size_t lane, const std::size_t row, const std::vector<Field>& fields) {
    const Field& field = fields[position];
    if (kind == Kind::kLabel) {
      codes[row] = joined.empty() ? labels.draft(lane, field) : draft_joined(lane, fields);
      return 0;
    }
    if (kind != Kind::kNumber) return store_instant(row, field.text);
    if (const std::int64_t number = whole_number(field.text); number >= 0) {
      values[row] = static_cast<double>(number);
      return 0;
    }
    const std::optional<double> number = parse_decimal(field.text);
    values[row] = number.value_or(0);
    return number ? kDecimal : kUnread;
  }

  // A text holds no zero byte, so that keeps the fields apart.
  int draft_joined(const std::size_t lane, const std::vector<Field>& fields) {
    std::string label = unescape(fields[position]);
    for (const std::size_t at : joined) label.append(1, '\0').append(unescape(fields[at]));
    return labels.draft(lane, {label, false});
  }

  unsigned store_instant(const std::size_t row, const std::string_view text) const {
    const DateOrder order = kind == Kind::kYearFirst  ? DateOrder::kYearFirst
                            : kind == Kind::kDayFirst ? DateOrder::kDayFirst
                                                      : DateOrder::kMonthFirst;
    const std::optional<Instant> instant = InstantParser(text, order).parse();
    values[row] = instant ? instant->seconds : 0;
    if (!instant) return kUnread;
    return (instant->zoned ? kZoned : kLocal) | (instant->late_in_month ? unsigned{kCertain} : 0U);
  }
};

}  // namespace ntf

#endif
