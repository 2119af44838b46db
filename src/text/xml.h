// XML 1.0 in UTF-8, as tables of its elements and attributes. Nothing outside the text is opened,
// and of a DOCTYPE's entities only short plain text is kept, so that none can swell it.
#ifndef NTFNET_TEXT_XML_H
#define NTFNET_TEXT_XML_H

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "text/labels.h"

namespace ntf {

class BadXml : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Elements count from 1 in the order in which they open, and the root is its own parent.
struct XmlDocument {
  Dictionary names, values;
  std::vector<int> tag, parent, text;   // For each element. One with children has no text.
  std::vector<int> owner, name, value;  // For each attribute.
};

class XmlParser {
 public:
  explicit XmlParser(const std::string_view text) : all_(text), rest_(text) {}

  XmlDocument parse() && {
    while (!rest_.empty()) {
      if (rest_.front() != '<') {
        read_text();
      } else if (skip("<!--")) {
        until("-->");
      } else if (skip("<?")) {
        until("?>");
      } else if (!open_.empty() && skip("<![CDATA[")) {
        text_ += until("]]>");
      } else if (doc_.tag.empty() && (skip("<!DOCTYPE") || skip("<!doctype"))) {
        read_doctype();
      } else if (skip("</")) {
        close_element();
      } else {
        open_element();
      }
    }
    if (doc_.tag.empty() || !open_.empty()) fail(kCutShort);
    return std::move(doc_);
  }

 private:
  static constexpr std::size_t kLongestEntity = 200;
  static constexpr const char* kCutShort = "the file ends too early, and may be cut short";
  static constexpr const char* kSpace = " \t\r\n";

  [[noreturn]] void fail(const std::string& problem) const {
    const std::string_view done = all_.substr(0, all_.size() - rest_.size());
    const auto line = std::count(done.begin(), done.end(), '\n') + 1;
    throw BadXml("Line " + std::to_string(line) + ": " + problem + ".");
  }

  static bool is_space(const char c) { return c == ' ' || c == '\n' || c == '\t' || c == '\r'; }

  std::string_view take(const std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  bool skip(const std::string_view start) {
    const bool found = rest_.substr(0, start.size()) == start;
    if (found) take(start.size());
    return found;
  }

  void skip_space() {
    while (!rest_.empty() && is_space(rest_.front())) take(1);
  }

  void expect(const std::string_view start) {
    if (!skip(start)) fail(rest_.empty() ? kCutShort : "a tag lacks its " + std::string(start));
  }

  // What comes before `end`, which is passed too.
  std::string_view until(const std::string_view end) {
    const std::size_t size = rest_.find(end);
    if (size == std::string_view::npos) fail(kCutShort);
    return take(size + end.size()).substr(0, size);
  }

  // A name, and the space after it.
  std::string_view read_name() {
    const auto ends = [](const char c) {
      return is_space(c) || c == '<' || c == '>' || c == '/' || c == '=' || c == '"' || c == '\'' ||
             c == '&' || c == '!';
    };
    const std::string_view name =
        take(std::find_if(rest_.begin(), rest_.end(), ends) - rest_.begin());
    if (name.empty()) fail(rest_.empty() ? kCutShort : "a tag or an attribute has no name");
    skip_space();
    return name;
  }

  bool at_quote() const {
    return !rest_.empty() && (rest_.front() == '"' || rest_.front() == '\'');
  }

  std::string_view read_quoted() {
    if (!at_quote()) fail(rest_.empty() ? kCutShort : "a value is not in quotation marks");
    return until(take(1));
  }

  // Appends the character that `#38` or `#x26` stands for, if it stands for one.
  static bool append_character(std::string_view name, std::string& out) {
    const bool hex = name.substr(0, 2) == "#x";
    name.remove_prefix(hex ? 2 : 1);
    std::uint32_t point = 0;
    const char* const end = name.data() + name.size();
    if (std::from_chars(name.data(), end, point, hex ? 16 : 10).ptr != end || point == 0 ||
        point > 0x10ffff || (point >= 0xd800 && point < 0xe000)) {
      return false;
    }
    const int more = (point >= 0x80) + (point >= 0x800) + (point >= 0x10000);
    out += static_cast<char>((more > 0 ? 0xff80U >> more : 0U) | point >> (6 * more));
    for (int k = more - 1; k >= 0; --k) out += static_cast<char>(0x80 | (point >> (6 * k) & 0x3f));
    return true;
  }

  // Appends text with its references replaced, and says whether all were known.
  bool append(std::string_view text, std::string& out) const {
    for (std::size_t at = text.find('&'); at != std::string_view::npos; at = text.find('&')) {
      out += text.substr(0, at);
      const std::size_t end = text.find(';', at);
      if (end == std::string_view::npos) return false;
      const std::string_view name = text.substr(at + 1, end - at - 1);
      if (const auto entity = entities_.find(name); entity != entities_.end()) {
        out += entity->second;
      } else if (name.substr(0, 1) != "#" || !append_character(name, out)) {
        return false;
      }
      text.remove_prefix(end + 1);
    }
    out += text;
    return true;
  }

  void append_or_fail(const std::string_view text, std::string& out) {
    const std::size_t before = out.size();
    if (!append(text, out)) {
      fail("an & starts no character, nor an entity of short plain text. Write it as &amp;");
    }
    written_ += out.size() - before;
    if (written_ > 0x7fffffff) fail("its entities make more than 2 GB of text");
  }

  void read_text() {
    const std::string_view text = take(rest_.find('<'));
    if (!open_.empty()) return append_or_fail(text, text_);
    if (text.find_first_not_of(kSpace) != std::string_view::npos) fail("text is outside the root");
  }

  void read_entity() {
    skip_space();
    const std::string_view name = read_name();
    if (!at_quote()) return;
    const std::string_view text = read_quoted();
    std::string value;
    if (text.size() <= kLongestEntity && text.find('<') == std::string_view::npos &&
        append(text, value) && value.size() <= kLongestEntity) {
      entities_.emplace(name, value);
    }
  }

  void read_doctype() {
    bool inside = false;
    bool in_attributes = false;
    while (inside || !skip(">")) {
      if (rest_.empty()) fail(kCutShort);
      if (skip("<!--")) {
        until("-->");
      } else if (skip("<!ENTITY")) {
        read_entity();
      } else if (skip("<!ATTLIST")) {
        in_attributes = true;
      } else if (at_quote()) {
        if (in_attributes) fail("the DOCTYPE gives an attribute a default, which is not supported");
        read_quoted();
      } else {
        const char c = take(1).front();
        inside = c == '[' || (inside && c != ']');
        in_attributes = in_attributes && c != '>';
      }
    }
  }

  void read_attribute(const int element) {
    const int name = doc_.names.code(read_name());
    expect("=");
    skip_space();
    // Line breaks and tabs in a value stand for spaces.
    written_value_ = read_quoted();
    std::replace_if(written_value_.begin(), written_value_.end(), is_space, ' ');
    text_.clear();
    append_or_fail(written_value_, text_);
    last_owner_.resize(std::max<std::size_t>(last_owner_.size(), name + 1));
    if (std::exchange(last_owner_[name], element) == element) fail("a tag repeats an attribute");
    doc_.owner.push_back(element);
    doc_.name.push_back(name);
    doc_.value.push_back(doc_.values.code(text_));
    skip_space();
  }

  void open_element() {
    if (open_.empty() && !doc_.tag.empty()) fail("an element is outside the root");
    take(1);
    doc_.tag.push_back(doc_.names.code(read_name()));
    doc_.parent.push_back(open_.empty() ? 1 : open_.back());
    doc_.text.push_back(no_text_);
    const int element = static_cast<int>(doc_.tag.size());
    while (!rest_.empty() && rest_.front() != '/' && rest_.front() != '>') read_attribute(element);
    if (!skip("/")) open_.push_back(element);
    expect(">");
    text_.clear();
  }

  void close_element() {
    const std::string_view name = read_name();
    expect(">");
    if (open_.empty() || doc_.names.code(name) != doc_.tag[open_.back() - 1]) {
      fail("</" + std::string(name) + "> does not close the element that is open");
    }
    if (open_.back() == static_cast<int>(doc_.tag.size()))
      doc_.text.back() = doc_.values.code(text_);
    open_.pop_back();
    text_.clear();
  }

  std::string_view all_, rest_;
  XmlDocument doc_;
  int no_text_ = doc_.values.code("");
  std::vector<int> open_, last_owner_;
  std::string text_, written_value_;
  std::size_t written_ = 0;
  std::map<std::string, std::string, std::less<>> entities_{
      {"amp", "&"}, {"lt", "<"}, {"gt", ">"}, {"quot", "\""}, {"apos", "'"}};
};

}  // namespace ntf

#endif  // NTFNET_TEXT_XML_H
