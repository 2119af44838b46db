// Bindings for the reader's text and table stages.
#include <Rcpp.h>

#include <string>
#include <string_view>
#include <vector>

#include "core/text_checksum.h"
#include "core/text_columns.h"
#include "core/text_records.h"

namespace {

namespace text = ntfnet::text;
using Rcpp::Named;

std::string_view view(const Rcpp::RawVector& bytes) {
  return {reinterpret_cast<const char*>(bytes.begin()), static_cast<std::size_t>(bytes.size())};
}

Rcpp::CharacterVector as_strings(const std::vector<text::Field>& fields) {
  Rcpp::CharacterVector strings(fields.size());
  R_xlen_t at = 0;
  for (const text::Field& field : fields) {
    SET_STRING_ELT(strings, at++, Rf_mkCharCE(text::unescape(field).c_str(), CE_UTF8));
  }
  return strings;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
bool cpp_is_ascii(const Rcpp::RawVector& bytes) { return text::is_ascii(view(bytes)); }

// [[Rcpp::export(rng = false)]]
double cpp_crc32(const Rcpp::RawVector& bytes) { return text::crc32(view(bytes)); }

// The first `count` records, and the comments above the first of them.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_first_records(const Rcpp::RawVector& bytes, const char separator, const int count) {
  text::RecordReader reader(view(bytes), separator);
  std::vector<std::vector<text::Field>> records;
  std::vector<double> lines;
  std::vector<bool> comments;
  for (int found = 0; found < count && reader.next();) {
    if (!reader.is_comment()) {
      ++found;
    } else if (found > 0 || records.size() >= static_cast<std::size_t>(count)) {
      continue;
    }
    records.push_back(reader.fields());
    lines.push_back(reader.line());
    comments.push_back(reader.is_comment());
  }
  return Rcpp::List::create(
      Named("fields") = Rcpp::List::import_transform(records.begin(), records.end(), as_strings),
      Named("line") = lines, Named("comment") = comments);
}

// The columns at `positions` (from 1), as numbers or as codes with levels. A column of numbers
// that turns out to hold anything else comes back as NULL.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_split_columns(const Rcpp::RawVector& bytes, const char separator,
                             const double first_line, const int width,
                             const Rcpp::IntegerVector& positions,
                             const Rcpp::LogicalVector& as_number) {
  const auto first = static_cast<std::size_t>(first_line);
  const std::size_t lines = text::count_lines(view(bytes));
  const R_xlen_t capacity = lines >= first ? lines - first + 1 : 0;
  Rcpp::List columns(positions.size());
  std::vector<text::NumberColumn> numbers;
  std::vector<text::TextColumn> texts;
  for (R_xlen_t k = 0; k < positions.size(); ++k) {
    if (positions[k] < 1 || positions[k] > width) Rcpp::stop("No such column.");
    columns[k] = Rf_allocVector(as_number[k] ? REALSXP : INTSXP, capacity);
    if (as_number[k]) {
      numbers.emplace_back(positions[k] - 1, REAL(columns[k]));
    } else {
      texts.emplace_back(positions[k] - 1, INTEGER(columns[k]));
    }
  }

  text::RecordReader reader(view(bytes), separator);
  const text::TableScan scan =
      text::scan_table(reader, first, width, numbers, texts, Rcpp::checkUserInterrupt);
  if (scan.broken) {
    return Rcpp::List::create(Named("broken_line") = static_cast<double>(reader.line()),
                              Named("fields") = as_strings(reader.fields()),
                              Named("bad_quote") = reader.has_bad_quote());
  }

  const auto rows = static_cast<R_xlen_t>(scan.rows);
  auto number = numbers.cbegin();
  auto coded = texts.cbegin();
  for (R_xlen_t k = 0; k < positions.size(); ++k) {
    const SEXP filled = columns[k];
    const Rcpp::RObject values = rows == capacity ? filled : Rf_xlengthgets(filled, rows);
    if (!as_number[k]) {
      columns[k] = Rcpp::List::create(Named("codes") = values,
                                      Named("levels") = as_strings((coded++)->levels()));
    } else if (const text::NumberColumn& column = *number++; column.complete()) {
      columns[k] =
          Rcpp::List::create(Named("numbers") = values, Named("verbatim") = column.verbatim());
    } else {
      columns[k] = R_NilValue;
    }
  }
  return Rcpp::List::create(Named("columns") = columns, Named("rows") = static_cast<double>(rows),
                            Named("jump_rows") = scan.jump_rows,
                            Named("jump_lines") = scan.jump_lines,
                            Named("doubtful_comments") = scan.doubtful_comments);
}
