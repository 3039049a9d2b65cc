#include "engine/patch/json_tree.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "engine/base/limits.h"
#include "engine/base/text.h"

namespace quern {
namespace {

/// Takes the parser's events. With internal linkage, the compiler can drop the readers for five
/// binary formats that sax_parse would otherwise bring in, and which double the code.
class Builder {
 public:
  Builder(std::string_view text, std::vector<Json>& values, std::vector<char>& texts)
      : text_(text), values_(values), texts_(texts) {
    texts_.reserve(text.size());
    // Each value but the first comes after a comma or an opening bracket.
    const auto separates = [](char c) { return c == ',' || c == '[' || c == '{'; };
    values_.reserve(1 + std::count_if(text.begin(), text.end(), separates));
  }

  bool null() { return add({}); }
  bool boolean(bool value) { return add({.kind = JsonKind::boolean, .number = value ? 1.0 : 0}); }
  bool number_integer(std::int64_t value) { return number(static_cast<double>(value)); }
  bool number_unsigned(std::uint64_t value) { return number(static_cast<double>(value)); }
  bool number_float(double value, const std::string&) { return number(value == 0 ? 0 : value); }
  bool string(const std::string& text) { return add({.kind = JsonKind::text, .text = keep(text)}); }
  bool binary(const nlohmann::json::binary_t&) { return false; }
  bool key(const std::string& text) {
    key_ = keep(text);
    return true;
  }
  bool start_object(std::size_t) { return open(JsonKind::object); }
  bool start_array(std::size_t) { return open(JsonKind::array); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool parse_error(std::size_t read, const std::string&, const nlohmann::json::exception& fault) {
    error = Error{explain(read, fault.what())}.in(place_in_text(text_, read - (read > 0 ? 1 : 0)));
    return false;
  }

  Error error;

 private:
  [[nodiscard]] std::string explain(std::size_t read, std::string_view report) const {
    if (read > text_.size()) {
      return "the JSON ends too soon; a closing bracket or quote may be missing";
    }
    const std::string_view before = trim(text_.substr(0, read - 1));
    const std::string_view here = text_.substr(read - 1);
    if (before.ends_with(',') && (here.starts_with(']') || here.starts_with('}'))) {
      return "JSON allows no comma before a closing bracket";
    }
    if (here.starts_with("//") || here.starts_with("/*")) {
      return "JSON allows no comments";
    }
    if (here.starts_with("“") || here.starts_with("„") || here.starts_with('\'')) {
      return "JSON needs straight double quotes";
    }
    if (here.starts_with("```")) {
      return "JSON allows no Markdown fence; remove the ``` lines";
    }
    if (const Utf8Character found = first_character(here);
        found.bytes > 1 && trim(here.substr(0, found.bytes)).empty()) {
      return "JSON allows only plain spaces, and this is a no-break or other special one";
    }
    if (report.find("after backslash") != std::string_view::npos ||
        report.find("4 hex digits") != std::string_view::npos) {
      return std::string(backslash_advice);
    }
    if (report.find("number overflow") != std::string_view::npos) {
      return "the number is too large";
    }
    // The rest of the parser's report repeats the place, and quotes input of any length.
    report.remove_prefix(std::min(report.find(" - ") + 3, report.size()));
    return "not valid JSON: " + std::string(report.substr(0, report.find("; last read")));
  }

  std::string_view keep(const std::string& text) {
    texts_.insert(texts_.end(), text.begin(), text.end());
    return {texts_.data() + texts_.size() - text.size(), text.size()};
  }

  bool number(double value) { return add({.kind = JsonKind::number, .number = value}); }

  bool add(Json value) {
    value.key = std::exchange(key_, {});
    values_.push_back(value);
    return true;
  }

  bool open(JsonKind kind) {
    if (open_.size() == limits::patch_depth) {
      error = {"the JSON is nested more than " + std::to_string(limits::patch_depth) +
               " levels deep, which is the limit"};
      return false;
    }
    open_.push_back(values_.size());
    return add({.kind = kind});
  }

  bool close() {
    const std::size_t parent = open_.back();
    values_[parent].descendants = static_cast<std::uint32_t>(values_.size() - parent - 1);
    open_.pop_back();
    return true;
  }

  std::string_view text_;
  std::vector<Json>& values_;
  std::vector<char>& texts_;
  std::string_view key_;
  std::vector<std::size_t> open_;
};

}  // namespace

Result<JsonTree> JsonTree::parse(std::string_view text) {
  JsonTree tree;
  Builder builder(text, tree.values_, tree.texts_);
  if (!nlohmann::json::sax_parse(text.data(), text.data() + text.size(), &builder)) {
    return builder.error;
  }
  return tree;
}

std::size_t Json::size() const {
  std::size_t count = 0;
  for (auto item = begin(); item != end(); ++item) {
    ++count;
  }
  return count;
}

const Json* Json::find(std::string_view name) const {
  for (const Json& member : *this) {
    if (kind == JsonKind::object && member.key == name) {
      return &member;
    }
  }
  return nullptr;
}

std::string Json::text_at(std::string_view name) const {
  const Json* member = find(name);
  return member != nullptr ? std::string(member->text) : "";
}

double Json::number_at(std::string_view name) const {
  const Json* member = find(name);
  return member != nullptr ? member->number : 0;
}

}  // namespace quern
