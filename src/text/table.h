// Splits a text into columns on several threads, and accounts for every line.
//
// Each chunk is scanned as if it began with a record. That is wrong only after a quoted field that
// runs on from the chunk before, and such a chunk is scanned again from the start of that record.
// So the result is that of one scan from top to bottom. The cuts may span just a block of the text,
// and the same columns then go on through the next block.
#ifndef NTFNET_TEXT_TABLE_H
#define NTFNET_TEXT_TABLE_H

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "text/chunks.h"
#include "text/columns.h"
#include "text/records.h"

namespace ntf {

struct TableShape {
  char separator;
  std::size_t first_line;
  std::size_t width;
  // The header's fields, if there is one. Joining files repeats it among the rows.
  std::vector<std::string> header;
  // A quote that stays open for so many bytes counts as never closed.
  std::uint64_t longest_quote;
};

struct TableScan {
  std::size_t rows = 0;
  // Rows follow each other line by line, except at these rows (from 1), which are on these lines.
  std::vector<double> jump_rows;
  std::vector<double> jump_lines;
  // The lines of comments that could as well be rows.
  std::vector<double> doubtful_comments;
  // The lines of rows whose quotes may have swallowed others.
  std::vector<double> doubtful_quotes;
  // The first record that does not fit, at which the scan stopped. Its line is 0 if all fit.
  std::size_t broken_line = 0;
  std::vector<std::string> broken_fields;
  bool bad_quote = false;
  // Where the next block must start: at the last cut, or at a record that runs on beyond it.
  Place rest;
};

// A record must have `width` fields, and any further ones must be empty.
inline bool fits_width(const std::vector<Field>& fields, const std::size_t width) {
  return fields.size() == width ||
         (fields.size() > width &&
          std::all_of(fields.begin() + static_cast<std::ptrdiff_t>(width), fields.end(),
                      [](const Field& field) { return field.text.empty(); }));
}

inline bool is_header(const std::vector<Field>& fields, const std::vector<std::string>& header) {
  return std::equal(fields.begin(), fields.end(), header.begin(), header.end(),
                    [](const Field& field, const std::string& name) { return field.text == name; });
}

// Whether a quoted field holds what could be a row, as it does between two stray quotes.
inline bool may_hide_rows(const RecordReader& reader, const std::size_t width) {
  return reader.spans_lines() &&
         std::any_of(reader.fields().begin(), reader.fields().end(), [&](const Field& field) {
           const std::size_t end = field.text.find_first_of("\n\r");
           if (end == std::string_view::npos) return false;
           const auto cuts =
               std::count(field.text.begin() + end, field.text.end(), reader.separator());
           return static_cast<std::size_t>(cuts) + 1 >= width;
         });
}

class TableSplitter {
 public:
  TableSplitter(Text text, std::vector<Place> cuts, TableShape shape)
      : text_(std::move(text)), cuts_(std::move(cuts)), shape_(std::move(shape)) {
    for (std::size_t k = 1; k < cuts_.size(); ++k) {
      const std::size_t first = std::clamp(shape_.first_line, cuts_[k - 1].line, cuts_[k].line);
      // A row takes a byte for each field, which bounds the room that blank lines can claim.
      const std::uint64_t most = (cuts_[k].offset - cuts_[k - 1].offset) / shape_.width + 1;
      room_.push_back(room_.back() + std::min<std::uint64_t>(cuts_[k].line - first, most));
    }
  }

  // How many rows each column needs room for.
  std::size_t capacity() const { return room_.back(); }

  TableScan split(std::vector<Column>& columns, const Lanes& lanes) const {
    for (Column& column : columns) {
      if (column.kind == Kind::kLabel) column.labels.prepare(lanes.count, capacity());
    }
    std::vector<TextWindow> windows = open_windows(text_, lanes);
    std::vector<Piece> guesses(cuts_.size() - 1);
    lanes.share(guesses.size(), [&](const std::size_t lane, const std::size_t k) {
      guesses[k] = scan({cuts_[k], k + 1, room_[k], lane}, windows[lane], columns);
    });

    TableScan table;
    std::vector<std::pair<Stretch, std::size_t>> filled;
    Piece piece;
    for (std::size_t reach = 1; piece.stretch.end < guesses.size() && table.broken_line == 0;) {
      lanes.poll();
      const Stretch last = piece.stretch;
      if (piece.open) {
        reach = piece.rest.offset == last.begin.offset ? 2 * reach : 1;
        const std::size_t end = std::min(last.end + reach, guesses.size());
        piece = scan({piece.rest, end, last.row + piece.found.rows, 0}, windows[0], columns);
      } else {
        piece = std::move(guesses[last.end]);
      }
      append(piece.found, table);
      filled.emplace_back(piece.stretch, piece.found.rows);
      for (std::size_t c = 0; c < columns.size(); ++c) columns[c].traits |= piece.traits[c];
    }
    if (table.broken_line != 0) return table;
    table.rest = piece.open ? piece.rest : cuts_.back();
    lanes.share(columns.size(),
                [&](std::size_t, const std::size_t c) { close_up(columns[c], filled, lanes); });
    return table;
  }

 private:
  // Text from `begin` up to the cut `end`, whose rows a lane stores from `row` on.
  struct Stretch {
    Place begin;
    std::size_t end = 0;
    std::size_t row = 0;
    std::size_t lane = 0;
  };

  struct Piece {
    Stretch stretch;
    TableScan found;
    std::vector<unsigned> traits;
    bool open = false;  // Whether the record at `rest` runs on beyond the stretch.
    Place rest;
  };

  Piece scan(const Stretch& stretch, TextWindow& window, std::vector<Column>& columns) const {
    const std::uint64_t end = cuts_[stretch.end].offset;
    RecordReader reader(window.read(stretch.begin.offset, end), shape_.separator,
                        stretch.begin.line);
    Piece piece;
    piece.stretch = stretch;
    piece.traits.resize(columns.size());
    TableScan& found = piece.found;
    const std::size_t room = room_[stretch.end] - stretch.row;
    std::size_t expected_line = 0;
    while (reader.next()) {
      if (reader.ran_out() && end < text_.size && reader.bytes_left() < shape_.longest_quote) {
        piece.open = true;
        piece.rest = {end - reader.bytes_left(), reader.line()};
        break;
      }
      if (!is_row(reader, found)) {
        if (found.broken_line != 0) break;
        continue;
      }
      if (found.rows == room) throw TextChanged();
      for (std::size_t c = 0; c < columns.size(); ++c) {
        const unsigned traits =
            columns[c].store(stretch.lane, stretch.row + found.rows, reader.fields());
        if (traits != 0) piece.traits[c] |= traits;
      }
      ++found.rows;
      if (reader.line() != expected_line) {
        found.jump_rows.push_back(static_cast<double>(found.rows));
        found.jump_lines.push_back(static_cast<double>(reader.line()));
      }
      expected_line = reader.line() + 1;
    }
    return piece;
  }

  // Also notes what is doubtful or broken about the record.
  bool is_row(const RecordReader& reader, TableScan& found) const {
    if (reader.line() < shape_.first_line) return false;
    const std::vector<Field>& fields = reader.fields();
    const bool fits = fits_width(fields, shape_.width);
    if (reader.is_comment()) {
      if (fits && reader.marker_touches_text()) {
        found.doubtful_comments.push_back(static_cast<double>(reader.line()));
      }
      return false;
    }
    if (is_header(fields, shape_.header)) return false;
    if (!fits || reader.has_bad_quote()) {
      found.broken_line = reader.line();
      found.broken_fields = unescape(fields);
      found.bad_quote = reader.has_bad_quote();
      return false;
    }
    if (may_hide_rows(reader, shape_.width)) {
      found.doubtful_quotes.push_back(static_cast<double>(reader.line()));
    }
    return true;
  }

  static void append(const TableScan& part, TableScan& whole) {
    const auto extend = [](std::vector<double>& to, const std::vector<double>& from) {
      to.insert(to.end(), from.begin(), from.end());
    };
    for (const double row : part.jump_rows) {
      whole.jump_rows.push_back(static_cast<double>(whole.rows) + row);
    }
    extend(whole.jump_lines, part.jump_lines);
    extend(whole.doubtful_comments, part.doubtful_comments);
    extend(whole.doubtful_quotes, part.doubtful_quotes);
    whole.rows += part.rows;
    whole.broken_line = part.broken_line;
    whole.broken_fields = part.broken_fields;
    whole.bad_quote = part.bad_quote;
  }

  // Moves rows up into the room of the lines that held none, and settles the codes of labels.
  static void close_up(Column& column, const std::vector<std::pair<Stretch, std::size_t>>& filled,
                       const Lanes& lanes) {
    std::size_t row = 0;
    for (const auto& [stretch, rows] : filled) {
      lanes.poll();
      if (column.kind == Kind::kLabel) {
        column.labels.settle(stretch.lane, column.codes + stretch.row, rows, column.codes + row);
      } else if (row < stretch.row) {
        std::copy_n(column.values + stretch.row, rows, column.values + row);
      }
      row += rows;
    }
  }

  Text text_;
  std::vector<Place> cuts_;
  TableShape shape_;
  std::vector<std::size_t> room_ = {0};  // The first row of each chunk, if every line is a row.
};

}  // namespace ntf

#endif
