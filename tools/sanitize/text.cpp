// The text splitter, on a sound table and on damaged copies of it.
#include <unistd.h>

#include <cstdio>
#include <fstream>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "core/tools/random.h"
#include "driver.h"
#include "text/checksum.h"
#include "text/pages.h"
#include "text/table.h"
#include "text/xml.h"

namespace {

std::string table(std::size_t rows, char separator) {
  const std::vector<std::string> ends{"\n", "\r\n", "\r"};
  const std::vector<std::string> dates{"2024-02-29", "31/03/2024", "3/31/2024T14:05",
                                       "1969-12-31T23:59:59.25Z", "2024-10-27T02:30:00+01:00"};
  std::string result = "# a comment\n";
  for (std::size_t row = 0; row < rows; ++row) {
    const std::string number = std::to_string(row);
    result +=
        number + (row % 2 == 0 ? ".5" : "") + separator + dates[row % dates.size()] + separator;
    result += (row % 4 == 0 ? "\"a \"\"" + number + "\"" : number) + ends[row % 3];
  }
  return result;
}

ntf::Lanes some_lanes(std::size_t count) {
  const auto share = [count](std::size_t tasks, const ntf::Lanes::Task& task) {
    const auto work = [&](std::size_t lane) {
      for (std::size_t k = lane; k < tasks; k += count) task(lane, k);
    };
    std::vector<std::thread> threads;
    for (std::size_t lane = 1; lane < count; ++lane) threads.emplace_back(work, lane);
    work(0);
    for (std::thread& thread : threads) thread.join();
  };
  return {count, share, [] {}};
}

// The codes of the last column. The columns have no room to spare, so one row too many is reported.
std::vector<int> split(const ntf::Text& text, char separator, std::size_t step, std::size_t count) {
  const ntf::Lanes lanes = some_lanes(count);
  const ntf::TableSplitter splitter(text, ntf::survey_text(text, step, lanes).cuts,
                                    {separator, 1, 3, {"t", "d", "i"}, 1 << 20});
  using ntf::Kind;
  std::vector<ntf::Column> columns;
  std::vector<std::vector<double>> values;
  for (const Kind kind : {Kind::kNumber, Kind::kYearFirst, Kind::kDayFirst, Kind::kMonthFirst}) {
    ntf::Column& column = columns.emplace_back();
    column.position = kind == Kind::kNumber ? 0 : 1;
    column.kind = kind;
    column.values = values.emplace_back(splitter.capacity()).data();
  }
  std::vector<int> codes(splitter.capacity());
  columns.emplace_back().position = 2;
  columns.back().codes = codes.data();
  const ntf::TableScan scan = splitter.split(columns, lanes);
  if (scan.broken_line != 0) return {-static_cast<int>(scan.broken_line)};
  codes.resize(scan.rows);
  return codes;
}

std::size_t count_rows(const std::string& content, char separator) {
  const std::vector<char> bytes(content.begin(), content.end());
  const std::string_view view(bytes.data(), bytes.size());
  expect(!ntf::has_long_line(view, 200) || bytes.size() > 200, "a long line needs a long text");
  expect(!ntf::is_ascii(view) || view.find('\0') == view.npos, "ASCII text has no zero");
  // A window has some slack, which would hide a byte too many.
  for (ntf::RecordReader reader(view, separator); reader.next();) ntf::unescape(reader.fields());
  const ntf::Text text{"build/sanitize/text-" + std::to_string(getpid()), 0, content.size()};
  std::ofstream(text.path, std::ios::binary) << content;
  const std::vector<int> codes = split(text, separator, 1 << 20, 1);
  expect(split(text, separator, 23, 2) == codes, "chunks and threads change nothing");
  std::remove(text.path.c_str());
  return codes.size();
}

std::string damage(std::string content, ntf::Random& random) {
  const std::string marks = std::string("\"\r\n\t ,;#%-+.:TZ09\xff<>&'[") + '\0';
  for (std::size_t edits = random.below(4); edits > 0; --edits) {
    const std::size_t copies = random.below(8) == 0 ? random.below(30) : 1;
    content.replace(random.below(content.size()), random.below(2), copies,
                    marks[random.below(marks.size())]);
  }
  return random.below(2) == 0 ? content : content.substr(0, random.below(content.size()));
}

}  // namespace

void exercise_text() {
  std::puts("Text: sound and damaged tables and XML");
  ntf::Random random(1, 0, 0);
  for (const char separator : {',', ';', '\t', ' '}) {
    // Enough distinct ids for the table of levels to grow.
    expect(count_rows(table(5000, separator), separator) == 5000, "every row is read");
    for (int trial = 0; trial < 1500; ++trial) {
      count_rows(damage(table(6, separator), random), separator);
    }
  }
  const std::string xml =
      "<?xml version='1.0'?><!DOCTYPE g [<!ENTITY e \"x\">]><!-- c --><g a='&e;&#x26;&lt;'>"
      "<n:d k=\"1\"><![CDATA[<]]>&#233;</n:d><e/></g>";
  expect(ntf::XmlParser(xml).parse().tag.size() == 3, "every element is read");
  for (int trial = 0; trial < 20000; ++trial) {
    try {
      ntf::XmlParser(damage(xml, random)).parse();
    } catch (const ntf::BadXml&) {
      continue;
    }
  }
  expect(count_rows("", ',') == 0, "an empty text has no rows");
  expect(ntf::crc32("123456789") == 0xcbf43926, "CRC-32 has its published check value");
  std::vector<char> block(std::size_t{5} << 20);
  ntf::prefer_large_pages(block.data(), block.size());
}
