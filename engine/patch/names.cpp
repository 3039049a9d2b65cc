#include "engine/patch/names.h"

#include <algorithm>
#include <array>

namespace quern {
namespace {

constexpr std::string_view triggers[]{"periodic",  "ticks", "poisson",
                                      "crossings", "pitch", "manual"};
constexpr std::string_view orders[]{"sequential", "semi_sequential", "shuffled", "random"};
constexpr std::string_view interpolations[]{"linear", "cubic", "sinc"};
constexpr std::string_view modulations[]{"none", "am", "rm", "fm", "pm"};
constexpr std::string_view shaper_forms[]{"polynomial", "harmonics"};
constexpr std::string_view lfo_shapes[]{"sine", "triangle", "saw", "square"};
constexpr std::string_view mappings[]{"scale", "reciprocal", "points"};
constexpr std::string_view combinations[]{"replace", "add", "multiply"};
constexpr std::string_view source_kinds[]{"factory", "file", "wave", "live"};
constexpr std::string_view waves[]{"sine",    "saw",   "square",   "triangle",
                                   "impulse", "noise", "harmonics"};
constexpr std::string_view envelope_kinds[]{"hann",  "rectangle", "gaussian", "triangle",
                                            "tukey", "expodec",   "rexpodec", "asd",
                                            "fof",   "vosim",     "points"};

}  // namespace

Names names_of(Trigger) { return triggers; }
Names names_of(Order) { return orders; }
Names names_of(Interpolation) { return interpolations; }
Names names_of(Modulation) { return modulations; }
Names names_of(ShaperForm) { return shaper_forms; }
Names names_of(LfoShape) { return lfo_shapes; }
Names names_of(Mapping) { return mappings; }
Names names_of(Combine) { return combinations; }
Names names_of(SourceKind) { return source_kinds; }
Names names_of(Wave) { return waves; }
Names names_of(EnvelopeKind) { return envelope_kinds; }

Names names_of(LaneId) {
  static const auto names = [] {
    PerLane<std::string_view> list;
    for (const LaneId lane : all_lanes) {
      list[lane] = parameter(lane).name;
    }
    return list.items;
  }();
  return names;
}

std::optional<std::size_t> index_of(std::string_view name, Names names) {
  const auto found = std::find(names.begin(), names.end(), name);
  return found == names.end() ? std::nullopt : std::optional<std::size_t>(found - names.begin());
}

}  // namespace quern
