#include <algorithm>
#include <vector>

#include "engine/base/numbers.h"
#include "engine/base/text.h"
#include "engine/patch/json.h"
#include "engine/patch/json_tree.h"
#include "engine/patch/schema.h"
#include "engine/patch/validate.h"

namespace quern {
namespace {

using namespace schema;
using Keys = std::vector<std::string_view>;

MaybeFault read(const Node& node, const Json& json);

Fault expected(std::string_view wanted, const Json& found) {
  static constexpr std::string_view kinds[]{"null",      "true or false", "a number",
                                            "the text ", "a list",        "an object"};
  return {"expected " + std::string(wanted) + ", but found " +
          std::string(kinds[static_cast<int>(found.kind)]) +
          (found.kind == JsonKind::text ? in_quotes(found.text) : "")};
}

MaybeFault read_scalar(const Node& node, const Json& json) {
  double value = json.number;
  if (node.kind() == Kind::choice) {
    const Names choices = node.type().choices();
    if (json.kind != JsonKind::text) {
      return expected("a name such as " + in_quotes(choices[0]), json);
    }
    const auto index = index_of(json.text, choices);
    if (!index) {
      return Fault{"unknown name " + in_quotes(json.text) + suggestion(json.text, choices)};
    }
    value = static_cast<double>(*index);
  } else if (node.kind() == Kind::toggle) {
    if (json.kind != JsonKind::boolean && json.kind != JsonKind::number) {
      return expected("true or false", json);
    }
  } else if (json.kind != JsonKind::number) {
    return expected("a number", json);
  }
  if (auto fault = check_number(node, value)) {
    return fault;
  }
  node.set_number(value);
  return std::nullopt;
}

/// Reads the member with this key, if the object has it.
MaybeFault read_member(const Node& node, const Json& object, std::string_view key) {
  const Json* member = object.find(key);
  const auto fault = member != nullptr ? read(node, *member) : std::nullopt;
  return fault ? std::optional(fault->under(key)) : std::nullopt;
}

Keys keys_of(const Node& record, Keys keys = {}) {
  for (const Field& field : record.fields()) {
    if (field.presence != Presence::implied) {
      keys.push_back(field.key());
    }
  }
  return keys;
}

MaybeFault check_keys(const Json& json, const Keys& known) {
  if (json.kind != JsonKind::object) {
    return expected("an object", json);
  }
  for (const Json& member : json) {
    if (!index_of(member.key, known)) {
      const bool is_lane = lane_named(member.key) && index_of("lanes", known);
      return Fault{
          "unknown key " + in_quotes(member.key) +
          (is_lane ? "; did you mean to put it in \"lanes\"?" : suggestion(member.key, known))};
    }
    if (json.find(member.key) != &member) {
      return Fault{"the key " + in_quotes(member.key) + " is given twice"};
    }
  }
  return std::nullopt;
}

/// `others` are keys that the caller reads.
MaybeFault read_fields(const Node& record, const Json& json, Keys others = {}) {
  if (auto fault = check_keys(json, keys_of(record, std::move(others)))) {
    return fault;
  }
  for (const Field& field : record.fields()) {
    const bool given = json.find(field.key()) != nullptr;
    if (given && !record.has(field)) {
      return Fault{in_quotes(field.key()) + " does not go with the other keys here"};
    }
    if (!given && record.has(field) && field.presence == Presence::required) {
      return Fault{"the key " + in_quotes(field.key()) + " is missing"};
    }
    if (auto fault = read_member(record.member(field), json, field.key())) {
      return fault;
    }
  }
  return std::nullopt;
}

Node member(const Node& record, std::string_view key) { return record.member(*record.find(key)); }

MaybeFault read_pair(const Node& pair, const Json& json) {
  if (json.kind != JsonKind::array || json.size() != 2) {
    return Fault{"expected a list of two numbers, such as [0, 1]"};
  }
  const Field* field = pair.fields().data();
  for (const Json& item : json) {
    if (auto fault = read(pair.member(*field), item)) {
      return fault->under(field->key());
    }
    ++field;
  }
  return std::nullopt;
}

MaybeFault read_source(const Node& node, const Json& json) {
  auto& source = node.as<Source>();
  const Names kinds = names_of(SourceKind{});
  const auto kind = std::find_if(kinds.begin(), kinds.end(),
                                 [&](std::string_view key) { return json.find(key) != nullptr; });
  if (kind != kinds.end()) {
    source.kind = static_cast<SourceKind>(kind - kinds.begin());
  } else if (json.find("harmonics") != nullptr) {
    source.wave = Wave::harmonics;
  } else {
    return check_keys(json, keys_of(node))
        .value_or(Fault{R"(a source needs "factory", "file", "wave" or "live")"});
  }
  auto fault = read_fields(node, json);
  std::replace(source.name.begin(), source.name.end(), '\\', '/');
  source.hash = lower_case(source.hash);
  // In "takes\new.wav" the backslash and the n are valid JSON, for a line feed. A name that Quern
  // wrote with such a code in it has a hash.
  if (!fault && source.kind == SourceKind::file && source.hash.empty() &&
      source.name.find_first_of("\b\f\n\r\t") != std::string::npos) {
    return Fault{std::string(backslash_advice), "file"};
  }
  return fault;
}

MaybeFault read_shaper(const Node& node, const Json& json) {
  const Names forms = names_of(ShaperForm{});
  if (auto fault = check_keys(json, {forms.begin(), forms.end()})) {
    return fault;
  }
  if (json.size() != 1) {
    return Fault{R"(a shaper needs either "polynomial" or "harmonics")"};
  }
  const std::string_view form = (*json.begin()).key;
  node.as<Shaper>().form = *named<ShaperForm>(form);
  return read_member(member(node, "terms"), json, form);
}

MaybeFault read_keyframe(const Node& node, const Json& json) {
  if (json.find("value") != nullptr && json.find("range") != nullptr) {
    return Fault{R"(a keyframe has either "value" or "range")"};
  }
  const Node range = member(node, "range");
  for (const Field& end : range.fields()) {
    if (auto fault = read_member(range.member(end), json, "value")) {
      return fault;
    }
  }
  return read_fields(node, json, {"value"});
}

/// A draw and its keyframes each take a missing range from the other.
MaybeFault read_draw(const Node& node, const Json& json, Keys others) {
  if (auto fault = read_fields(node, json, std::move(others))) {
    return fault;
  }
  auto& draw = node.as<Draw>();
  const bool has_range = json.find("range") != nullptr;
  if (draw.keyframes.empty()) {
    return has_range ? MaybeFault() : Fault{R"(a draw needs a "range")"};
  }
  std::size_t index = 0;
  for (const Json& written : *json.find("keyframes")) {
    Range& range = draw.keyframes[index].range;
    if (written.find("range") == nullptr && written.find("value") == nullptr) {
      if (!has_range) {
        return Fault{R"(it needs a "value" or a "range")"}.under(index).under("keyframes");
      }
      range = draw.range;
    } else if (!has_range) {
      const Range so_far = index == 0 ? range : draw.range;
      draw.range = {std::min(so_far.low, range.low), std::max(so_far.high, range.high)};
    }
    ++index;
  }
  return std::nullopt;
}

MaybeFault read_step(const Node& node, const Json& json, Keys others = {}) {
  const Node draw = node.member(node.fields()[0]);
  if (json.kind == JsonKind::object) {
    node.as<Step>() = {.draw = Draw{}};
    return read_draw(draw.item(0), json, std::move(others));
  }
  if (json.kind != JsonKind::number) {
    return expected("a number or a draw", json);
  }
  return read(node.member(node.fields()[1]), json);
}

/// A lane of one step holds that step's keys itself: a draw's, "value", or none for the default.
MaybeFault read_lane_node(const Node& node, const Json& json) {
  const Node steps = member(node, "steps");
  if (json.kind == JsonKind::array) {
    return Fault{R"(write {"steps": [...]} for a sequence, or {"range": [low, high]} for a draw)"};
  }
  node.as<Lane>() = fixed_lane(parameter(*node.lane()).default_value);
  if (json.kind != JsonKind::object) {
    return read_step(steps.item(0), json);
  }
  Keys draw_keys;
  for (const Field& field : steps.item(0).fields()[0].type->item->fields) {
    draw_keys.push_back(field.key());
  }
  Keys step_keys = draw_keys;
  step_keys.emplace_back("value");
  if (auto fault = check_keys(json, keys_of(node, step_keys))) {
    return fault;
  }
  const bool drawn = std::any_of(draw_keys.begin(), draw_keys.end(),
                                 [&](std::string_view key) { return json.find(key) != nullptr; });
  if (int{drawn} + int{json.find("steps") != nullptr} + int{json.find("value") != nullptr} > 1) {
    return Fault{R"(a lane has either "steps", a "value" or the keys of one draw)"};
  }
  MaybeFault fault;
  if (drawn) {
    fault = read_step(steps.item(0), json, keys_of(node));
  } else if (json.find("value") != nullptr) {
    fault = read_member(steps.item(0), json, "value");
  }
  return fault ? fault : read_fields(node, json, step_keys);
}

MaybeFault read_record(const Node& node, const Json& json) {
  switch (node.type().form) {
    case Form::pair:
      return read_pair(node, json);
    case Form::source:
      return read_source(node, json);
    case Form::shaper:
      return read_shaper(node, json);
    case Form::lane:
      return read_lane_node(node, json);
    case Form::step:
      return read_step(node, json);
    case Form::keyframe:
      return read_keyframe(node, json);
    case Form::envelope:
    case Form::tuning:
      if (json.kind == JsonKind::text) {
        return read(node.member(node.fields()[0]), json);
      }
      if (node.type().form == Form::envelope && json.find("points") != nullptr) {
        node.as<Envelope>().shape.kind = EnvelopeKind::points;
      }
      break;
    case Form::follow:
      if (json.find("points") != nullptr) {
        node.as<Follow>().mapping = Mapping::points;
      }
      break;
    case Form::object:
    case Form::draw:
      break;
  }
  return read_fields(node, json);
}

MaybeFault read_list(const Node& node, const Json& json) {
  if (json.kind != JsonKind::array) {
    return expected("a list", json);
  }
  if (auto fault = check_size(node, json.size())) {
    return fault;
  }
  if (json.size() == 0 && node.field().key() == "curve") {
    return Fault{"the curve is empty; leave it out for an even draw"};
  }
  node.splice(0, node.size(), json.size());
  std::size_t index = 0;
  for (const Json& item : json) {
    if (auto fault = read(node.item(index), item)) {
      return fault->under(index);
    }
    ++index;
  }
  return std::nullopt;
}

MaybeFault read(const Node& node, const Json& json) {
  switch (node.kind()) {
    case Kind::text:
      node.text() = json.text;
      return json.kind == JsonKind::text ? MaybeFault() : expected("text in quotes", json);
    case Kind::record:
      return read_record(node, json);
    case Kind::list:
      return read_list(node, json);
    case Kind::optional:
      node.resize(1);
      return read(node.item(0), json);
    default:
      return read_scalar(node, json);
  }
}

Status check_version(const Json& root) {
  const Json* version = root.find("quern");
  if (version == nullptr) {
    return Error{R"(this is not a Quern patch: the key "quern" is missing)"};
  }
  if (version->kind == JsonKind::number && version->number > patch_format_version) {
    return Error{"the patch has format version " + print_number(version->number) +
                 ", from a newer Quern; this one reads version " +
                 std::to_string(patch_format_version)};
  }
  if (version->kind != JsonKind::number || version->number != patch_format_version) {
    return Error{"quern: the format version must be the number " +
                 std::to_string(patch_format_version)};
  }
  return {};
}

Result<JsonTree> parse(std::string_view bytes, Warnings* warnings) {
  if (bytes.size() > limits::patch_bytes) {
    return Error{"the patch is larger than the limit of " +
                 std::to_string(limits::patch_bytes >> 20) + " MiB"};
  }
  const auto text = decode_text(bytes, warnings);
  QUERN_TRY(text);
  if (trim(*text).empty()) {
    return Error{"the patch is empty"};
  }
  return JsonTree::parse(*text);
}

}  // namespace

Result<Patch> read_patch(std::string_view bytes, Warnings* warnings) {
  const auto tree = parse(bytes, warnings);
  QUERN_TRY(tree);
  QUERN_TRY(check_version(tree->root()));
  Patch patch;
  if (const auto fault = read_fields(Node(patch), tree->root(), {"quern"})) {
    return Error{fault->message()};
  }
  QUERN_TRY(validate(patch));
  return patch;
}

Result<Lane> read_lane(std::string_view json, LaneId id) {
  const auto tree = parse(json, nullptr);
  QUERN_TRY(tree);
  Lane lane;
  if (const auto fault = read(Node(lane, id), tree->root())) {
    return Error{fault->under(name_of(id)).message()};
  }
  return lane;
}

}  // namespace quern
