#include "engine/patch/schema.h"

#include <algorithm>
#include <cmath>

#include "engine/base/numbers.h"

namespace quern::schema {

Node::Node(const Patch& patch)
    : type_(patch_field().type), field_(&patch_field()), data_(const_cast<Patch*>(&patch)) {}

Node::Node(const Lane& lane, LaneId id)
    : type_(lane_field(id).type->item),
      field_(&lane_field(id)),
      data_(const_cast<Lane*>(&lane)),
      lane_(id) {}

Range Node::allowed() const {
  if (kind() == Kind::toggle) {
    return {0, 1};
  }
  if (kind() == Kind::choice) {
    return {0, static_cast<double>(type_->choices().size()) - 1};
  }
  return field_->units == Units::lane_value ? parameter(*lane_).allowed : field_->row.allowed;
}

Parameter Node::describe() const {
  Parameter row = field_->row;
  if (field_->units != Units::own) {
    Parameter lane = parameter(*lane_);
    if (!row.label.empty()) {
      lane.label = row.label;
      lane.help = row.help;
    }
    if (field_->units == Units::lane_difference) {
      const double width = lane.usual.high - lane.usual.low;
      lane.usual = {row.allowed.low < 0 ? -width : 0, row.allowed.low < 0 ? width : width / 2};
      lane.default_value = row.default_value;
      lane.taper = lane.taper == Taper::log ? Taper::linear : lane.taper;
    }
    row = lane;
  }
  row.allowed = allowed();
  if (kind() != Kind::number) {
    row.usual = row.allowed;
    row.taper = Taper::whole;
    row.snap = 1;
  }
  return row;
}

const Field* Node::find(std::string_view key) const {
  for (const Field& field : fields()) {
    if (field.key() == key) {
      return &field;
    }
  }
  return nullptr;
}

Node Node::member(const Field& field) const {
  Node node = *this;
  node.type_ = field.type;
  node.field_ = &field;
  node.data_ = field.within(data_);
  node.lane_ = field.lane ? field.lane : lane_;
  return node;
}

Node Node::blank() const {
  Node node = *this;
  node.data_ = const_cast<void*>(type_->blank());
  return node;
}

Node Node::item(std::size_t index) const {
  Node node = *this;
  node.type_ = type_->item;
  node.data_ = type_->at(data_, index);
  return node;
}

void Node::resize(std::size_t count) const {
  const std::size_t kept = std::min(size(), count);
  splice(kept, size() - kept, count - kept);
}

bool same(const Node& a, const Node& b) {
  if (a.is_scalar()) {
    return a.number() == b.number();
  }
  if (a.kind() == Kind::text) {
    return a.text() == b.text();
  }
  if (a.kind() == Kind::record) {
    return std::all_of(a.fields().begin(), a.fields().end(), [&](const Field& field) {
      return !a.has(field) || same(a.member(field), b.member(field));
    });
  }
  bool equal = a.size() == b.size();
  for (std::size_t i = 0; equal && i < a.size(); ++i) {
    equal = same(a.item(i), b.item(i));
  }
  return equal;
}

Fault Fault::under(std::string_view key) const {
  return {cause, std::string(key) + (key.empty() || address.empty() ? "" : "/") + address};
}

MaybeFault check_number(const Node& node, double value) {
  const Range allowed = node.allowed();
  if (!(value >= allowed.low && value <= allowed.high)) {
    const std::string unit(node.describe().unit);
    return Fault{print_number(value) + " is outside the range " + print_number(allowed.low) +
                 " to " + print_number(allowed.high) + (unit.empty() ? "" : " ") + unit};
  }
  if (node.type().whole && value != std::floor(value)) {
    return Fault{print_number(value) + " is not a whole number"};
  }
  return std::nullopt;
}

MaybeFault check_size(const Node& node, std::size_t size) {
  if (node.kind() == Kind::list && size > node.field().most) {
    return Fault{"there are " + std::to_string(size) + ", and the limit is " +
                 std::to_string(node.field().most)};
  }
  return std::nullopt;
}

}  // namespace quern::schema
