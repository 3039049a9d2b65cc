#include <algorithm>
#include <vector>

#include "engine/base/numbers.h"
#include "engine/base/text.h"
#include "engine/patch/json.h"
#include "engine/patch/schema.h"

namespace quern {
namespace {

using namespace schema;

/// The text of each member of an object, or of each item of an array.
using Parts = std::vector<std::string>;

/// A value longer than this gives each of its parts a line.
constexpr std::size_t widest_value = 100;

std::string write(const Node& node);

std::string quoted_text(std::string_view text) {
  std::string json = "\"";
  for (const char c : text) {
    if (static_cast<unsigned char>(c) < ' ') {
      json.append(c < 16 ? "\\u000" : "\\u001").push_back(hex_digits[c & 15]);
    } else {
      json.append(c == '"' || c == '\\' ? "\\" : "").push_back(c);
    }
  }
  return json + '"';
}

std::string keyed(std::string_view key, const std::string& value) {
  return quoted_text(key) + ": " + value;
}

std::string on_one_line(const Parts& parts, std::string_view brackets) {
  std::string json(1, brackets[0]);
  for (const std::string& part : parts) {
    json.append(&part == parts.data() ? "" : ", ").append(part);
  }
  return json + brackets[1];
}

std::string on_lines(const Parts& parts, std::string_view brackets) {
  std::string json(1, brackets[0]);
  for (const std::string& part : parts) {
    json += &part == parts.data() ? "\n  " : ",\n  ";
    for (const char c : part) {
      json.push_back(c);
      json.append(c == '\n' ? 2 : 0, ' ');
    }
  }
  return json + '\n' + brackets[1];
}

std::string enclosed(const Parts& parts, std::string_view brackets) {
  std::string line = on_one_line(parts, brackets);
  return line.size() <= widest_value ? line : on_lines(parts, brackets);
}

Parts members_of(const Node& record, std::string_view left_out = {}) {
  Parts parts;
  for (const Field& field : record.fields()) {
    if (!record.has(field) || field.presence == Presence::implied || field.key() == left_out) {
      continue;
    }
    const Node member = record.member(field);
    if (field.presence != Presence::optional || !same(member, record.blank().member(field))) {
      parts.push_back(keyed(field.key(), write(member)));
    }
  }
  return parts;
}

Node draw_of(const Node& step) { return step.member(step.fields()[0]).item(0); }

std::string write_lane(const Node& node) {
  const auto& lane = node.as<Lane>();
  if (lane.steps.size() != 1) {
    return enclosed(members_of(node), "{}");
  }
  const Node step = node.member(*node.find("steps")).item(0);
  const Parts extras = members_of(node, "steps");
  if (extras.empty()) {
    return write(step);
  }
  Parts parts;
  if (lane.steps[0].draw) {
    parts = members_of(draw_of(step));
  } else if (lane.steps[0].value != parameter(*node.lane()).default_value) {
    parts = {keyed("value", write(step))};
  }
  parts.insert(parts.end(), extras.begin(), extras.end());
  return enclosed(parts, "{}");
}

std::string write_record(const Node& node) {
  switch (node.type().form) {
    case Form::pair:
      return on_one_line(
          {write(node.member(node.fields()[0])), write(node.member(node.fields()[1]))}, "[]");
    case Form::lane:
      return write_lane(node);
    case Form::step:
      return node.as<Step>().draw ? write(draw_of(node)) : print_number(node.as<Step>().value);
    case Form::shaper:
      return "{" + keyed(name_of(node.as<Shaper>().form), write(node.member(node.fields()[1]))) +
             "}";
    case Form::keyframe:
      if (const Range range = node.as<Keyframe>().range; range.low == range.high) {
        Parts parts = members_of(node, "range");
        parts.insert(parts.begin() + 1, keyed("value", print_number(range.low)));
        return enclosed(parts, "{}");
      }
      break;
    case Form::envelope:
      if (node.as<Envelope>().shape.kind == EnvelopeKind::points) {
        return enclosed(members_of(node, "shape"), "{}");
      }
      [[fallthrough]];
    case Form::tuning:
      if (const Field& name = node.fields()[0]; members_of(node, name.key()).empty()) {
        return write(node.member(name));
      }
      break;
    case Form::follow:
      if (node.as<Follow>().mapping == Mapping::points) {
        return enclosed(members_of(node, "mapping"), "{}");
      }
      break;
    case Form::object:
    case Form::source:
    case Form::draw:
      break;
  }
  return enclosed(members_of(node), "{}");
}

std::string write_list(const Node& node) {
  Parts parts;
  for (std::size_t i = 0; i < node.size(); ++i) {
    parts.push_back(write(node.item(i)));
  }
  // A line for each weight or point would make large curves outgrow the limit on a file's size.
  const bool has_objects =
      std::any_of(parts.begin(), parts.end(), [](const auto& part) { return part[0] == '{'; });
  return has_objects ? enclosed(parts, "[]") : on_one_line(parts, "[]");
}

std::string write(const Node& node) {
  switch (node.kind()) {
    case Kind::number:
      return print_number(node.number());
    case Kind::toggle:
      return node.number() != 0 ? "true" : "false";
    case Kind::choice:
      return quoted_text(node.type().choices()[static_cast<std::size_t>(node.number())]);
    case Kind::text:
      return quoted_text(node.text());
    case Kind::record:
      return write_record(node);
    case Kind::list:
      return write_list(node);
    case Kind::optional:
      break;
  }
  return write(node.item(0));
}

void drop_default_lanes(std::vector<Stream>& streams) {
  for (Stream& stream : streams) {
    for (const LaneId id : all_lanes) {
      if (stream.lanes[id] && *stream.lanes[id] == fixed_lane(parameter(id).default_value)) {
        stream.lanes[id].reset();
      }
    }
  }
}

}  // namespace

Patch without_default_lanes(Patch patch) {
  drop_default_lanes(patch.streams);
  for (Scene& scene : patch.scenes) {
    drop_default_lanes(scene.streams);
  }
  return patch;
}

std::string write_patch(const Patch& patch) {
  const Patch plain = without_default_lanes(patch);
  Parts parts = members_of(Node(plain));
  parts.insert(parts.begin(), keyed("quern", std::to_string(patch_format_version)));
  return on_lines(parts, "{}") + '\n';
}

}  // namespace quern
