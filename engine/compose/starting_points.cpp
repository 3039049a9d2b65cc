#include "engine/compose/starting_points.h"

#include <algorithm>
#include <array>

#include "engine/base/embedded.h"
#include "engine/base/text.h"
#include "engine/patch/json.h"
#include "engine/patch/validate.h"

namespace quern {

/// Each is a patch with one source and one envelope.
std::span<const EmbeddedFile> embedded_starting_points();

namespace {

constexpr std::string_view vowel_prefix = "fof-";

constexpr StartingPoint menu[]{
    {"cloud", "Cloud", "Recordings", "Grains at random times, places and octaves"},
    {"rhythm", "Rhythm", "Recordings", "Steps and LCGs on the beat"},
    {"stretch", "Stretch", "Recordings", "Scans the sound slowly at its own pitch"},
    {"keyboard", "Keyboard", "Recordings", "Silent until you play notes"},
    {"glisson", "Glisson", "Particles", "Grains whose pitch sweeps"},
    {"wavelet", "Wavelet", "Particles", "A fixed number of cycles, so duration follows frequency"},
    {"pulsar", "Pulsar", "Particles", "Density is the pitch, and frequency is the formant"},
    {"fm", "FM", "Particles", "Frequency modulation that fades within each grain"},
    {"vosim", "VOSIM", "Voices", "Decaying sin² pulses; a shorter duration raises the formant"},
    {"fof-a", "FOF: a", "Voices", "Three formants of the vowel in \"father\""},
    {"fof-e", "FOF: e", "Voices", "Three formants of the vowel in \"head\""},
    {"fof-i", "FOF: i", "Voices", "Three formants of the vowel in \"heed\""},
    {"fof-o", "FOF: o", "Voices", "Three formants of the vowel in \"law\""},
    {"fof-u", "FOF: u", "Voices", "Three formants of the vowel in \"food\""},
    {"live-effect", "Live effect", "Live", "Scattered and filtered copies of the input"},
    {"transposing-delay", "Transposing delay", "Live", "An echo of the input, a fifth higher"},
    {"stutter", "Stutter", "Live", "Each slice of the input four times"},
};

struct Formant {
  double hz;
  double gain_db;
};

// Typical of a man's voice.
constexpr std::string_view vowel_letters = "aeiou";
constexpr std::array<double, 3> bandwidths_hz{80, 90, 120};
constexpr Formant vowels[][bandwidths_hz.size()]{
    {{730, -1}, {1090, -5}, {2440, -28}},  {{530, -2}, {1840, -17}, {2480, -24}},
    {{270, -4}, {2290, -24}, {3010, -28}}, {{570, 0}, {840, -7}, {2410, -34}},
    {{300, -3}, {870, -19}, {2240, -43}},
};

/// The index of the first item that fits, which is `wanted`, appended, where none does.
template <typename T, typename Fits>
int find_or_add(std::vector<T>& items, const T& wanted, Fits fits) {
  const auto index = std::find_if(items.begin(), items.end(), fits) - items.begin();
  if (index == std::ssize(items)) {
    items.push_back(wanted);
  }
  return static_cast<int>(index);
}

int source_like(Patch& patch, const Source& wanted, int preferred) {
  if (is_recording(wanted) && preferred >= 0 && preferred < std::ssize(patch.sources) &&
      is_recording(patch.sources[preferred])) {
    return preferred;
  }
  return find_or_add(patch.sources, wanted, [&](const Source& source) {
    return is_recording(wanted)              ? is_recording(source)
           : wanted.kind == SourceKind::live ? source.kind == SourceKind::live
                                             : source == wanted;
  });
}

}  // namespace

std::span<const StartingPoint> starting_points() { return menu; }

Result<int> add_starting_point(Patch& patch, std::string_view name, int source) {
  if (std::none_of(std::begin(menu), std::end(menu),
                   [&](const StartingPoint& point) { return point.name == name; })) {
    return Error{"there is no starting point " + in_quotes(name)};
  }
  const bool sings = name.starts_with(vowel_prefix);
  auto model = read_patch(embedded_file(embedded_starting_points(), sings ? "fof" : name));
  QUERN_TRY(model);
  if (patch.streams.size() + model->streams.size() > limits::streams) {
    return Error{"a patch holds at most " + std::to_string(limits::streams) +
                 " streams; remove one first"};
  }

  Patch grown = patch;
  const int first = static_cast<int>(patch.streams.size());
  const Envelope& shape = model->envelopes[0];
  source = source_like(grown, model->sources[0], source);
  const int envelope =
      find_or_add(grown.envelopes, shape, [&](const Envelope& other) { return other == shape; });
  for (Stream& stream : model->streams) {
    if (source > 0) {
      stream.lanes[LaneId::source] = fixed_lane(source);
    }
    if (envelope > 0) {
      stream.lanes[LaneId::envelope] = fixed_lane(envelope);
    }
    grown.streams.push_back(std::move(stream));
  }
  if (sings) {
    QUERN_TRY(set_vowel(grown, first, name.back()));
  }
  QUERN_TRY(validate(grown));
  patch = std::move(grown);
  return first;
}

Status set_vowel(Patch& patch, int first_stream, char vowel) {
  const std::size_t row = vowel_letters.find(vowel);
  if (row == std::string_view::npos) {
    return Error{"the vowels are a, e, i, o and u"};
  }
  if (first_stream < 0 || first_stream + std::ssize(bandwidths_hz) > std::ssize(patch.streams)) {
    return Error{"a vowel needs three streams, one for each formant"};
  }
  for (std::size_t i = 0; i < bandwidths_hz.size(); ++i) {
    auto& lanes = patch.streams[first_stream + i].lanes;
    lanes[LaneId::frequency] = fixed_lane(vowels[row][i].hz);
    lanes[LaneId::gain] = fixed_lane(vowels[row][i].gain_db);
    lanes[LaneId::bandwidth] = fixed_lane(bandwidths_hz[i]);
  }
  return {};
}

}  // namespace quern
