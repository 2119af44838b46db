// Bindings for the reader's text and table stages.
#include <Rcpp.h>

#include <algorithm>
#include <atomic>
#include <climits>
#include <cmath>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "bindings.h"
#include "text/checksum.h"
#include "text/chunks.h"
#include "text/records.h"
#include "text/table.h"
#include "text/xml.h"

namespace {

using ntf::vector_to_fill;
using Rcpp::Named;
using Columns = std::vector<ntf::Column>;

std::string_view view(const Rcpp::RawVector& bytes) {
  return {reinterpret_cast<const char*>(bytes.begin()), static_cast<std::size_t>(bytes.size())};
}

std::uint64_t as_count(SEXP number) { return static_cast<std::uint64_t>(Rcpp::as<double>(number)); }

ntf::Text as_text(const Rcpp::List& text) {
  return {Rcpp::as<std::string>(text["path"]), as_count(text["start"]), as_count(text["size"])};
}

SEXP as_string(const std::string_view text) {
  return Rf_mkCharLenCE(text.data(), static_cast<int>(text.size()), CE_UTF8);
}

Rcpp::CharacterVector as_strings(const std::vector<std::string>& values) {
  Rcpp::CharacterVector strings(values.size());
  R_xlen_t at = 0;
  for (const std::string& value : values) SET_STRING_ELT(strings, at++, as_string(value));
  return strings;
}

// Runs `work` on up to `threads` lanes, and on no more than there are `chunks`.
void run_on_lanes(const int threads, const std::size_t chunks,
                  const std::function<void(const ntf::Lanes&)>& work) {
  const std::size_t count = std::clamp<std::size_t>(chunks, 1, threads);
  ntf::run_interruptibly(static_cast<int>(count), [&](ntf::Team& team) {
    const auto share = [&](const std::size_t tasks, const ntf::Lanes::Task& task) {
      std::atomic<std::size_t> next{0};
      team.run(count, [&](const std::size_t lane) {
        for (std::size_t k = next++; k < tasks && !team.stop().stopped(); k = next++) task(lane, k);
      });
    };
    work({count, share, [&] { team.stop().check(); }});
  });
}

template <int Type>
SEXP first_values(const Rcpp::Vector<Type>& values, const std::size_t count) {
  if (count == static_cast<std::size_t>(values.size())) return values;
  Rcpp::Vector<Type> kept = vector_to_fill<Type>(count);
  std::copy_n(values.begin(), count, kept.begin());
  return kept;
}

// NULL for a column that turns out to hold anything other than its kind. Of the levels, those are
// given that follow the `known` ones.
SEXP export_column(const ntf::Column& column, SEXP filled, const std::size_t rows,
                   const int known) {
  if (column.kind == ntf::Kind::kLabel) {
    const ntf::Dictionary& labels = column.labels.levels();
    const Rcpp::CharacterVector levels(std::max(labels.size() - known, 0));
    for (int k = known; k < labels.size(); ++k)
      SET_STRING_ELT(levels, k - known, as_string(labels.level(k + 1)));
    const Rcpp::RObject codes = first_values<INTSXP>(filled, rows);
    return Rcpp::List::create(Named("codes") = codes, Named("levels") = levels,
                              Named("verbatim") = column.labels.verbatim());
  }
  if (!column.complete()) return R_NilValue;
  const Rcpp::RObject values = first_values<REALSXP>(filled, rows);
  if (column.kind == ntf::Kind::kNumber) {
    return Rcpp::List::create(Named("numbers") = values,
                              Named("verbatim") = !column.has(ntf::kDecimal));
  }
  return Rcpp::List::create(Named("instants") = values, Named("zoned") = column.has(ntf::kZoned),
                            Named("certain") = column.has(ntf::kCertain));
}

}  // namespace

// [[Rcpp::export(rng = false)]]
bool cpp_has_long_line(const Rcpp::RawVector& bytes, const int limit) {
  return ntf::has_long_line(view(bytes), limit);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_survey_text(const Rcpp::List& text, const int step, const int threads) {
  const ntf::Text source = as_text(text);
  ntf::Survey survey;
  run_on_lanes(threads, source.size / step,
               [&](const ntf::Lanes& lanes) { survey = ntf::survey_text(source, step, lanes); });
  std::vector<double> offsets;
  std::vector<double> lines;
  for (const ntf::Place& cut : survey.cuts) {
    offsets.push_back(static_cast<double>(cut.offset));
    lines.push_back(static_cast<double>(cut.line));
  }
  return Rcpp::List::create(Named("offsets") = offsets, Named("lines") = lines,
                            Named("longest_line") = static_cast<double>(survey.longest_line),
                            Named("ascii") = survey.ascii);
}

// `levels[codes]`, in a fraction of the time that R takes.
// [[Rcpp::export(rng = false)]]
Rcpp::CharacterVector cpp_expand_levels(const Rcpp::CharacterVector& levels,
                                        const Rcpp::IntegerVector& codes) {
  const R_xlen_t rows = codes.size();
  const R_xlen_t count = levels.size();
  const SEXP* const strings = STRING_PTR_RO(levels);
  const int* const code = codes.begin();
  const Rcpp::CharacterVector expanded(Rf_allocVector(STRSXP, rows));
  const SEXP out = expanded;
  if (std::any_of(code, code + rows, [count](const int k) { return k < 1 || k > count; })) {
    Rcpp::stop("No such level.");
  }
  // R looks into each string that it stores, and a million strings do not fit in the cache.
  constexpr R_xlen_t kAhead = 16;
  for (R_xlen_t row = 0; row < rows; ++row) {
    if (row + 2 * kAhead < rows) {
      __builtin_prefetch(strings + code[row + 2 * kAhead] - 1);
      __builtin_prefetch(strings[code[row + kAhead] - 1]);
    }
    SET_STRING_ELT(out, row, strings[code[row] - 1]);
  }
  return expanded;
}

// [[Rcpp::export(rng = false)]]
double cpp_crc32(const Rcpp::RawVector& bytes, const double before = 0) {
  return ntf::crc32(view(bytes), static_cast<std::uint32_t>(before));
}

// The first `count` records, and the comments above the first of them. Fewer if they are wide.
// NULL if the bytes are not the `whole` text, and more of it could change them.
// [[Rcpp::export(rng = false)]]
SEXP cpp_first_records(const Rcpp::RawVector& bytes, const bool whole, const char separator,
                       const int count) {
  ntf::RecordReader reader(view(bytes), separator);
  std::vector<std::vector<std::string>> records;
  std::vector<double> lines;
  std::vector<bool> comments;
  constexpr std::size_t kEnoughFields = 200000;
  std::size_t fields = 0;
  for (int found = 0; found < count && (fields < kEnoughFields || found < 2) && reader.next();) {
    if (reader.ran_out() && !whole) return R_NilValue;
    if (!reader.is_comment()) {
      ++found;
    } else if (found > 0 || fields >= kEnoughFields ||
               records.size() >= static_cast<std::size_t>(count)) {
      continue;
    }
    fields += reader.fields().size();
    records.push_back(ntf::unescape(reader.fields()));
    lines.push_back(static_cast<double>(reader.line()));
    comments.push_back(reader.is_comment());
  }
  if (reader.at_end() && !whole) return R_NilValue;
  return Rcpp::List::create(
      Named("fields") = Rcpp::List::import_transform(records.begin(), records.end(), as_strings),
      Named("line") = lines, Named("comment") = comments);
}

// What columns remember from block to block: their labels' codes, and what their fields have shown.
// [[Rcpp::export(rng = false)]]
SEXP cpp_new_column_memory() { return Rcpp::XPtr<Columns>(new Columns()); }

// [[Rcpp::export(rng = false)]]
void cpp_free_column_memory(SEXP memory) { Rcpp::XPtr<Columns>(memory).release(); }

// The columns at `positions` (from 1) of a surveyed text: numbers, instants, or codes with the
// levels that are new to `memory`, unless that is NULL. Labels of several positions have no levels,
// and none has unless `spelled`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_split_columns(const Rcpp::List& text, const char separator, const double first_line,
                             const int width, const std::vector<std::string>& header,
                             const Rcpp::List& positions, const std::vector<int>& kinds,
                             const double longest_quote, SEXP memory, const bool spelled,
                             const int threads) {
  const Rcpp::NumericVector offsets = text["offsets"];
  const Rcpp::NumericVector lines = text["lines"];
  std::vector<ntf::Place> cuts(offsets.size());
  std::transform(
      offsets.begin(), offsets.end(), lines.begin(), cuts.begin(),
      [](const double offset, const double line) {
        return ntf::Place{static_cast<std::uint64_t>(offset), static_cast<std::size_t>(line)};
      });
  const ntf::TableSplitter splitter(as_text(text), cuts,
                                    {separator, static_cast<std::size_t>(first_line),
                                     static_cast<std::size_t>(std::max(width, 1)), header,
                                     static_cast<std::uint64_t>(longest_quote)});
  Rcpp::List filled(positions.size());
  Columns own;
  Columns& columns = Rf_isNull(memory) == TRUE ? own : *Rcpp::XPtr<Columns>(memory).checked_get();
  columns.resize(positions.size());
  std::vector<int> known;
  for (R_xlen_t k = 0; k < filled.size(); ++k) {
    ntf::Column& column = columns[k];
    std::vector<std::size_t> fields;
    for (const int position : Rcpp::as<std::vector<int>>(positions[k])) {
      if (position < 1 || position > width) Rcpp::stop("No such column.");
      fields.push_back(static_cast<std::size_t>(position) - 1);
    }
    column.position = fields.at(0);
    column.joined.assign(fields.begin() + 1, fields.end());
    known.push_back(spelled && column.joined.empty() ? column.labels.levels().size() : INT_MAX);
    column.kind = static_cast<ntf::Kind>(kinds.at(k));
    if (column.kind == ntf::Kind::kLabel) {
      filled[k] = vector_to_fill<INTSXP>(splitter.capacity());
      column.codes = INTEGER(filled[k]);
    } else {
      filled[k] = vector_to_fill<REALSXP>(splitter.capacity());
      column.values = REAL(filled[k]);
    }
  }

  ntf::TableScan scan;
  run_on_lanes(threads, cuts.size() - 1,
               [&](const ntf::Lanes& lanes) { scan = splitter.split(columns, lanes); });
  if (scan.broken_line != 0) {
    return Rcpp::List::create(Named("broken_line") = static_cast<double>(scan.broken_line),
                              Named("fields") = as_strings(scan.broken_fields),
                              Named("bad_quote") = scan.bad_quote);
  }
  for (R_xlen_t k = 0; k < filled.size(); ++k) {
    filled[k] = export_column(columns[k], filled[k], scan.rows, known[k]);
  }
  return Rcpp::List::create(
      Named("columns") = filled, Named("rows") = static_cast<double>(scan.rows),
      Named("jump_rows") = scan.jump_rows, Named("jump_lines") = scan.jump_lines,
      Named("doubtful_comments") = scan.doubtful_comments,
      Named("doubtful_quotes") = scan.doubtful_quotes,
      Named("next_offset") = static_cast<double>(scan.rest.offset),
      Named("next_line") = static_cast<double>(scan.rest.line));
}

// The `counts` of the codes, added to `earlier` ones, and the `first` row of each that had none. A
// code has two places, of which the second is for the rows that are `apart`, if flags are given.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tally_codes(const Rcpp::IntegerVector& codes, const Rcpp::LogicalVector& apart,
                           const Rcpp::NumericVector& earlier) {
  const R_xlen_t rows = codes.size();
  const int* const code = codes.begin();
  const int* const flag = apart.size() == rows ? apart.begin() : nullptr;
  int most = 0;
  for (R_xlen_t row = 0; row < rows; ++row) {
    if (code[row] < 1) Rcpp::stop("No such level.");
    most = std::max(most, code[row]);
  }
  Rcpp::NumericVector counts =
      vector_to_fill<REALSXP>(std::max(2 * R_xlen_t{most}, earlier.size()));
  std::fill(std::copy(earlier.begin(), earlier.end(), counts.begin()), counts.end(), 0);
  double* const count = counts.begin();
  std::vector<int> first;
  constexpr R_xlen_t kAhead = 32;
  for (R_xlen_t row = 0; row < rows; ++row) {
    if (row + kAhead < rows) __builtin_prefetch(count + 2 * (R_xlen_t{code[row + kAhead]} - 1));
    const R_xlen_t at = 2 * (R_xlen_t{code[row]} - 1) + (flag != nullptr && flag[row] != 0 ? 1 : 0);
    if (count[at]++ == 0) first.push_back(static_cast<int>(row + 1));
  }
  return Rcpp::List::create(Named("counts") = counts, Named("first") = first);
}

// The first rows (from 1) of the `most` first distinct numbers, of the least and the greatest, of
// one that is not whole, and of one that is not whole days from the first. NA is passed over.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_telling_rows(const Rcpp::NumericVector& numbers, const int most) {
  const double* const begin = numbers.begin();
  const double* const end = numbers.end();
  const double* const first = std::find_if(begin, end, [](double x) { return !std::isnan(x); });
  std::vector<int> rows;
  if (first == end) return rows;
  const auto note = [&](const double* const at) {
    if (at != end) rows.push_back(static_cast<int>(at - begin + 1));
  };
  std::unordered_set<double> seen;
  const double* least = first;
  const double* greatest = first;
  for (const double* at = first; at != end; ++at) {
    if (*at < *least) least = at;
    if (*at > *greatest) greatest = at;
    const bool open = seen.size() < static_cast<std::size_t>(most) && !std::isnan(*at);
    if (open && (at == first || *at != at[-1]) && seen.insert(*at).second) note(at);
  }
  note(least);
  note(greatest);
  note(std::find_if(first, end, [](double x) { return x > std::floor(x); }));
  note(std::find_if(first, end, [=](double x) {
    return x != *first && std::abs(std::fmod(x - *first, 86400)) > 0;
  }));
  return rows;
}

// The positions of the UTF-8 strings that may have a second spelling: those with a plus sign, or
// with a character from U+0300 on, below which composing changes nothing. A regular expression
// would take longer than reading them did.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_unusual_ids(const Rcpp::CharacterVector& ids) {
  constexpr unsigned char kFirstAccentByte = 0xCC;
  std::vector<double> positions;
  const R_xlen_t count = ids.size();
  for (R_xlen_t k = 0; k < count; ++k) {
    const char* at = CHAR(STRING_ELT(ids, k));
    while (*at != 0 && static_cast<unsigned char>(*at) < kFirstAccentByte && *at != '+') ++at;
    if (*at != 0) positions.push_back(static_cast<double>(k + 1));
  }
  return positions;
}

// Raw vectors as text, and `NA` for an empty one. A value is in hexadecimal if `all_hex` says so,
// or if a field could not keep it: it has a control character, or a blank at either end.
// [[Rcpp::export(rng = false)]]
Rcpp::CharacterVector cpp_binary_text(const Rcpp::List& values, const bool all_hex) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  Rcpp::CharacterVector result(values.size(), NA_STRING);
  std::string hex;
  for (R_xlen_t k = 0; k < values.size(); ++k) {
    SEXP value = VECTOR_ELT(values, k);
    if (TYPEOF(value) != RAWSXP || Rf_xlength(value) == 0) continue;
    std::string_view text(reinterpret_cast<const char*>(RAW(value)),
                          static_cast<std::size_t>(Rf_xlength(value)));
    const auto is_control = [](const unsigned char byte) { return byte < 32 || byte == 127; };
    if (all_hex || text.front() == ' ' || text.back() == ' ' ||
        std::any_of(text.begin(), text.end(), is_control)) {
      hex = "0x";
      for (const char letter : text) {
        const auto byte = static_cast<unsigned char>(letter);
        hex += {kDigits[byte / 16U], kDigits[byte % 16U]};
      }
      text = hex;
    }
    SET_STRING_ELT(result, k, Rf_mkCharLenCE(text.data(), static_cast<int>(text.size()), CE_UTF8));
  }
  return result;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_parse_xml(const Rcpp::CharacterVector& text) {
  if (text.size() != 1) Rcpp::stop("XML must be one string");
  const ntf::XmlDocument doc = ntf::XmlParser(CHAR(STRING_ELT(text, 0))).parse();
  const auto levels = [](const ntf::Dictionary& dictionary) {
    Rcpp::CharacterVector strings(dictionary.size());
    for (int k = 0; k < strings.size(); ++k) {
      SET_STRING_ELT(strings, k, as_string(dictionary.level(k + 1)));
    }
    return strings;
  };
  return Rcpp::List::create(
      Named("names") = levels(doc.names), Named("values") = levels(doc.values),
      Named("tag") = doc.tag, Named("parent") = doc.parent, Named("text") = doc.text,
      Named("owner") = doc.owner, Named("name") = doc.name, Named("value") = doc.value);
}
