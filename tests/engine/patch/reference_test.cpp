// Makes docs/parameters.md from the parameter table and the schema.
#include <catch2/catch_test_macros.hpp>
#include <set>

#include "engine/base/hash.h"
#include "engine/base/numbers.h"
#include "engine/patch/factory_sounds.h"
#include "engine/patch/scales.h"
#include "engine/patch/schema.h"
#include "tests/support/pinned.h"

using namespace quern;
using namespace quern::schema;

namespace {

const std::string table_head = "\n\n| Key | Values | Default | Meaning |\n|---|---|---|---|\n";

std::string code(std::string_view text) { return "`" + std::string(text) + "`"; }

std::string listed(Names names) {
  std::string text;
  for (const std::string_view name : names) {
    text += (text.empty() ? "" : ", ") + code(name);
  }
  return text;
}

std::string span_of(const Parameter& row) {
  const auto end = [](double value) {
    return value >= 1e12 ? "1e" + std::to_string(to_decimal(value).exponent) : print_number(value);
  };
  return (row.allowed.low == -row.allowed.high ? "±" : print_number(row.allowed.low) + " to ") +
         end(row.allowed.high) + (row.unit.empty() ? "" : " ") + std::string(row.unit);
}

std::string table_row(const Parameter& row, const std::string& values,
                      const std::string& standard) {
  return "| " + code(row.name) + " | " + values + " | " + standard + " | " + std::string(row.help) +
         " |\n";
}

std::string row_of(const Field& field) {
  Parameter row = field.row;
  row.unit = field.units == Units::lane_difference ? "in the lane's unit" : row.unit;
  const Type& type = *field.type;
  const bool required = field.presence == Presence::required;
  const std::string most = std::to_string(field.most);
  switch (type.kind) {
    case Kind::number:
      return table_row(row, span_of(row), required ? "required" : print_number(row.default_value));
    case Kind::toggle:
      return table_row(row, "switch", row.default_value != 0 ? "`true`" : "`false`");
    case Kind::choice:
      return table_row(row, row.name == "lane" ? "a lane's name" : listed(type.choices()),
                       code(type.choices()[static_cast<std::size_t>(row.default_value)]));
    case Kind::text:
      return table_row(row, "text of up to " + most + " bytes", "");
    case Kind::list:
      return table_row(row, "list of up to " + most, "");
    default:
      return table_row(row, type.form == Form::pair ? "two numbers" : "object", "");
  }
}

/// A table for the record that `type` is or holds, and then for each record within that.
std::string sections(const Type& type, const std::string& title, std::set<const Type*>& done) {
  if (type.item != nullptr) {
    return sections(*type.item, title, done);
  }
  if (type.kind != Kind::record || type.form == Form::pair || !done.insert(&type).second) {
    return "";
  }
  std::string rows;
  std::string below;
  for (const Field& field : type.fields) {
    if (!field.row.name.empty() && field.presence != Presence::implied) {
      rows += row_of(field);
    }
    below += sections(*field.type,
                      field.lane            ? "A lane"
                      : field.key().empty() ? "A draw"
                                            : code(field.key()),
                      done);
  }
  // A shaper's keys in a file are not those of its addresses.
  return (rows.empty() || type.form == Form::shaper ? "" : "\n## " + title + table_head + rows) +
         below;
}

std::string reference_page() {
  std::string page =
      "# Parameters\n\nEvery lane and setting, with its range and default. [patch.md](patch.md) "
      "shows how they fit together.\nThis page is generated from the parameter table: "
      "`QUERN_REGENERATE=1 build/native/test_patch` rewrites it.\n\n## Lanes" +
      table_head;
  for (const LaneId lane : all_lanes) {
    const Parameter& row = parameter(lane);
    page += table_row(row, span_of(row), print_number(row.default_value));
  }
  std::set<const Type*> done;
  page += sections(*patch_field().type, "The patch", done);
  page += "\n## Built-in scales\n\n" + listed(scale_names()) + "\n";
  page += "\n## Factory sounds\n\n| Name | Label | Seconds | Credit |\n|---|---|---|---|\n";
  for (const FactorySound& sound : factory_sounds()) {
    page += "| " + code(sound.name) + " | " + sound.label + " | " + print_number(sound.seconds) +
            " | " + sound.credit + " |\n";
  }
  return page;
}

}  // namespace

TEST_CASE("The parameter reference is current") {
  const std::string page = reference_page();
  INFO("QUERN_REGENERATE=1 build/native/test_patch rewrites docs/parameters.md");
  CHECK((test::pinned_text("docs/parameters.md", page) == page));
}

TEST_CASE("Each factory sound's file has the listed hash") {
  REQUIRE(factory_sounds().size() >= 16);
  for (const FactorySound& sound : factory_sounds()) {
    CHECK(sha256_hex(test::file_bytes(test::factory_sound_path(sound.name))) == sound.sha256);
  }
  CHECK(find_factory_sound(stand_in_sound().name) == &stand_in_sound());
}
