#include "engine/base/numbers.h"
#include "engine/score/grain_list.h"

namespace quern {

std::string grain_list_header() {
  std::string header = "time,stream";
  for (const LaneId lane : all_lanes) {
    header += ',';
    header += parameter(lane).name;
  }
  return header + '\n';
}

void append_grain_row(std::string& csv, const Grain& grain) {
  constexpr int time_decimals = 9;
  csv += print_fixed(grain.time, time_decimals);
  csv += ',';
  append_number(csv, grain.stream);
  for (const LaneId lane : all_lanes) {
    csv += ',';
    append_number(csv, grain[lane]);
  }
  csv += '\n';
}

std::string print_grain_list(std::span<const Grain> grains) {
  std::string csv = grain_list_header();
  for (const Grain& grain : grains) {
    append_grain_row(csv, grain);
  }
  return csv;
}

}  // namespace quern
