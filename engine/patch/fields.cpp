// The rows of the schema. Their order is the order of keys in a patch file and of values in a link,
// so a new row goes at the end of its record, with `since` set to a new link version. A row that
// `applies` depends only on rows above it.
#include <algorithm>
#include <array>
#include <utility>

#include "engine/patch/field_types.h"

namespace quern::schema {
namespace {

using enum Taper;

constexpr double two_to_32 = 4294967296.0;
constexpr Range any{-1e12, 1e12};
constexpr Range seconds{0, 1e7};
constexpr Options required{.presence = Presence::required};
constexpr Options name{.most = limits::name_bytes};
constexpr Options lane_value{.units = Units::lane_value};

template <SourceKind kind>
bool source_is(const void* source) {
  return static_cast<const Source*>(source)->kind == kind;
}
bool has_harmonics(const void* source) {
  return source_is<SourceKind::wave>(source) &&
         static_cast<const Source*>(source)->wave == Wave::harmonics;
}
template <EnvelopeKind... kinds>
bool envelope_is(const void* envelope) {
  return ((static_cast<const Envelope*>(envelope)->shape.kind == kinds) || ...);
}
constexpr Options timed{.applies = envelope_is<EnvelopeKind::asd, EnvelopeKind::fof>};
constexpr Options pulsed{.applies = envelope_is<EnvelopeKind::vosim>};

bool is_number(const void* step) { return !static_cast<const Step*>(step)->draw; }
bool follows_lfo(const void* follow) { return !static_cast<const Follow*>(follow)->lane; }
template <bool wanted>
bool maps_by_points(const void* follow) {
  return (static_cast<const Follow*>(follow)->mapping == Mapping::points) == wanted;
}

Names scale_choices() {
  static constexpr std::string_view names[]{"linear", "log"};
  return names;
}
constexpr Type scale_type{.kind = Kind::choice,
                          .get = Described<bool>::type.get,
                          .set = Described<bool>::type.set,
                          .whole = true,
                          .choices = scale_choices};

Names leader_choices() {
  static const auto names = [] {
    std::array<std::string_view, lane_count + 1> list{"lfo"};
    std::copy_n(names_of(LaneId{}).begin(), lane_count, list.begin() + 1);
    return list;
  }();
  return names;
}
constexpr Type leader_type = optional_index<LaneId, 0>(Kind::choice, leader_choices);
constexpr Type modulator_type = optional_index<int, -1>(Kind::number, nullptr);

// clang-format off

// Lanes

constexpr Field range_fields[]{
  field<&Range::low>(titled("0", "Low", "The lowest value of the draw"), lane_value),
  field<&Range::high>(titled("1", "High", "The highest value of the draw", 1), lane_value),
};
constexpr Type range_type = record_of<Range>(range_fields, Form::pair);

constexpr Parameter curve_row{"curve", "Weight", "", {0, 1e15}, 1, {0, 1}, linear, 0.01,
                              "How likely this slice of the range is"};

constexpr Field lcg_fields[]{
  field<&Lcg::a>({"a", "Multiplier a", "", {0, two_to_32}, 5, {0, 128}, whole, 1, "The a of (a·x + c) mod m"}, required),
  field<&Lcg::c>({"c", "Increment c", "", {0, two_to_32}, 3, {0, 128}, whole, 1, "The c of (a·x + c) mod m"}, required),
  field<&Lcg::m>({"m", "Modulus m", "", {2, two_to_32}, 16, {2, 128}, whole, 1, "The m of (a·x + c) mod m, and the longest period"}, required),
  field<&Lcg::seed>({"seed", "Seed", "", {0, two_to_32 - 1}, 1, {0, 127}, whole, 1, "The first value, below m"}, {.presence = Presence::always}),
};
constexpr Type lcg_type = record_of<Lcg>(lcg_fields);
constexpr Type optional_lcg = optional_of<Lcg>(lcg_type);

constexpr Field keyframe_fields[]{
  field<&Keyframe::time>({"time", "Time", "s", seconds, 0, {0, 60}, linear, 0.01, "Where on the timeline the keyframe stands"}, required),
  part<&Keyframe::range>(range_type, titled("range", "Range", "The range at this time"), {.presence = Presence::always}),
  field<&Keyframe::curve>(curve_row, {.most = limits::curve_weights}),
};
constexpr Type keyframe_type = record_of<Keyframe>(keyframe_fields, Form::keyframe);
constexpr Type keyframe_list = list_of<Keyframe>(keyframe_type);

constexpr Field draw_fields[]{
  part<&Draw::range>(range_type, titled("range", "Range", "The lowest and the highest value"), {.presence = Presence::always}),
  field<&Draw::curve>(curve_row, {.most = limits::curve_weights}),
  field<&Draw::quantize>({"quantize", "Quantize", "", {0, 1e7}, 0, {}, linear, 0, "Distance between the values drawn; 0 is continuous"}, {.units = Units::lane_difference}),
  part<&Draw::lcg>(optional_lcg, titled("lcg", "LCG", "Draw from a linear congruential generator, whose values repeat")),
  part<&Draw::log>(scale_type, titled("scale", "Scale", "Spread the values by equal differences or by equal ratios")),
  field<&Draw::clock_hz>({"clock", "Clock", "Hz", {0, 96000}, 0, {0, 20}, linear, 0.01, "Draw at this rate and hold between; 0 draws for each grain"}),
  field<&Draw::glide>(titled("glide", "Glide", "On its own clock, move in a line from each value to the next")),
  part<&Draw::keyframes>(keyframe_list, titled("keyframes", "Keyframes", "Ranges and curves along the timeline"), {.most = limits::keyframes}),
};
constexpr Type draw_type = record_of<Draw>(draw_fields, Form::draw);
constexpr Type optional_draw = optional_of<Draw>(draw_type);

// A step stands for its number or its draw, so neither has a key.
constexpr Field step_fields[]{
  part<&Step::draw>(optional_draw, titled("", "", "")),
  field<&Step::value>(titled("", "", ""), {.units = Units::lane_value, .applies = is_number}),
};
constexpr Type step_type = record_of<Step>(step_fields, Form::step);
constexpr Type step_list = list_of<Step>(step_type);

constexpr Field lfo_fields[]{
  field<&Lfo::shape>(titled("shape", "Shape", "The LFO's wave, from −1 to 1")),
  field<&Lfo::hz>({"hz", "Rate", "Hz", {0, 96000}, 1, {0.01, 20}, log, 0, "Cycles a second, unless a period in beats is set"}),
  field<&Lfo::beats>({"beats", "Period", "beats", {0, 65536}, 0, {0, 32}, linear, 0.25, "The period in beats; 0 runs free"}),
  field<&Lfo::phase>({"phase", "Phase", "°", {-360, 360}, 0, {0, 360}, linear, 1, "Where the cycle starts"}),
};
constexpr Type lfo_type = record_of<Lfo>(lfo_fields);

constexpr Field mapping_point_fields[]{
  field<&Point::x>({"0", "From", "", any, 0, {-1, 1}, linear, 0, "A followed value"}),
  field<&Point::y>({"1", "To", "", any, 0, {}, linear, 0, "What that value becomes"}, {.units = Units::lane_difference}),
};
constexpr Type mapping_point_type = record_of<Point>(mapping_point_fields, Form::pair);
constexpr Type mapping_point_list = list_of<Point>(mapping_point_type);

constexpr Field follow_fields[]{
  part<&Follow::lane>(leader_type, titled("lane", "Follows", "The lane whose value for the same grain is followed, or the LFO")),
  part<&Follow::lfo>(lfo_type, titled("lfo", "LFO", "Followed where no lane is"), {.presence = Presence::always, .applies = follows_lfo}),
  field<&Follow::mapping>(titled("mapping", "Mapping", "factor·x + shift, factor/x + shift, or straight lines between points")),
  field<&Follow::factor>({"factor", "Factor", "", any, 1, {-12, 12}, linear, 0, "Multiplies the followed value, or is divided by it"}, {.applies = maps_by_points<false>}),
  field<&Follow::shift>({"shift", "Shift", "", any, 0, {}, linear, 0, "Added after the factor"}, {.units = Units::lane_difference, .applies = maps_by_points<false>}),
  part<&Follow::points>(mapping_point_list, titled("points", "Points", "Pairs of a followed value and its result"), {.most = limits::points, .applies = maps_by_points<true>}),
  field<&Follow::combine>(titled("combine", "Combine", "What the result does to the lane's own step")),
};
constexpr Type follow_type = record_of<Follow>(follow_fields, Form::follow);
constexpr Type optional_follow = optional_of<Follow>(follow_type);

constexpr Field tuning_fields[]{
  field<&Tuning::name>(titled("name", "Scale", "A built-in scale, or the title of the one in cents"), name),
  field<&Tuning::cents>({"cents", "Degree", "cents", {-1e6, 1e6}, 0, {0, 1200}, linear, 1, "Degrees above the root; the last is the period"}, {.most = limits::scale_degrees}),
  field<&Tuning::root>({"root", "Root", "st", {-128, 128}, 0, {-12, 12}, linear, 1, "The scale's root: from no transposition, or from middle C for Hz"}),
};
constexpr Type tuning_type = record_of<Tuning>(tuning_fields, Form::tuning);
constexpr Type optional_tuning = optional_of<Tuning>(tuning_type);

constexpr Field lane_fields[]{
  part<&Lane::steps>(step_list, titled("steps", "Steps", "Numbers and draws, read in turn"), {.most = limits::steps}),
  part<&Lane::follow>(optional_follow, titled("follow", "Follow", "Make the lane depend on another lane or on an LFO")),
  part<&Lane::tuning>(optional_tuning, titled("tuning", "Snap to scale", "Move each pitch or frequency to the nearest degree of a scale")),
  field<&Lane::locked>(titled("locked", "Lock", "The dice and Mutate leave this lane alone")),
};
constexpr Type lane_type = record_of<Lane>(lane_fields, Form::lane);
constexpr Type optional_lane = optional_of<Lane>(lane_type);

using Lanes = decltype(Stream::lanes);

/// The first link version that holds a lane.
constexpr int version_with(LaneId lane) { return lane <= LaneId::bandwidth ? 1 : 2; }

template <std::size_t... ids>
constexpr std::array<Field, lane_count> fields_of_lanes(std::index_sequence<ids...>) {
  return {Field{.type = &optional_lane,
                .within = [](void* lanes) -> void* { return &static_cast<Lanes*>(lanes)->items[ids]; },
                .lane = all_lanes[ids],
                .since = version_with(all_lanes[ids])}...};
}
constexpr auto lanes_fields = fields_of_lanes(std::make_index_sequence<lane_count>());
constexpr Type lanes_type = record_of<Lanes>(lanes_fields);

// Streams

constexpr Field shaper_fields[]{
  field<&Shaper::form>(titled("form", "Form", "Give the shaper as a polynomial, or by the harmonics that a full sine gets", 1)),
  field<&Shaper::terms>({"terms", "Term", "", any, 0, {-1, 1}, linear, 0.01, "A coefficient, or a harmonic's amplitude"}, {.most = limits::shaper_degree + 1}),
};
constexpr Type shaper_type = record_of<Shaper>(shaper_fields, Form::shaper);
constexpr Type optional_shaper = optional_of<Shaper>(shaper_type);

constexpr Field notes_fields[]{
  field<&Notes::root>({"root", "Root", "note", {0, 127}, 60, {24, 96}, linear, 1, "The MIDI note that does not transpose"}),
  field<&Notes::attack_ms>({"attack", "Attack", "ms", {0, 60000}, 10, {1, 4000}, log, 0, "Time that a note takes to reach full level"}),
  field<&Notes::decay_ms>({"decay", "Decay", "ms", {0, 60000}, 200, {1, 4000}, log, 0, "Time from full level down to the sustain level"}),
  field<&Notes::sustain>({"sustain", "Sustain", "", {0, 1}, 0.8, {0, 1}, linear, 0.01, "Level while the key is held"}),
  field<&Notes::release_ms>({"release", "Release", "ms", {0, 60000}, 300, {1, 8000}, log, 0, "Time to silence once the key is let go"}),
  field<&Notes::bend>({"bend", "Bend", "st", {0, 48}, 2, {0, 24}, linear, 1, "Transposition at the end of the pitch wheel"}),
  field<&Notes::channel>({"channel", "MIDI channel", "", {0, 16}, 0, {0, 16}, whole, 1, "The channel that plays the stream; 0 takes any"}),
};
constexpr Type notes_type = record_of<Notes>(notes_fields);
constexpr Type optional_notes = optional_of<Notes>(notes_type);

constexpr Field stream_fields[]{
  field<&Stream::name>(titled("name", "Name", "What the stream is called"), name),
  field<&Stream::trigger>(titled("trigger", "Trigger", "What decides when grains start")),
  field<&Stream::signal>({"signal", "Signal", "", {0, limits::sources - 1}, 0, {0, 3}, whole, 1, "The source whose upward zero crossings start grains"}),
  field<&Stream::level>({"level", "Level", "dB", {-200, 48}, 0, {-48, 12}, linear, 0.1, "Added to the gain of each of the stream's grains"}),
  field<&Stream::mute>(titled("mute", "Mute", "Silence the stream")),
  field<&Stream::solo>(titled("solo", "Solo", "Silence every stream that is not solo")),
  field<&Stream::locked>(titled("locked", "Lock", "The dice and Mutate leave this stream alone")),
  field<&Stream::normalize>(titled("normalize", "Normalize", "Keep the loudness steady as more grains overlap")),
  field<&Stream::max_grains>({"max_grains", "Most grains", "", {0, limits::grains_at_once}, 0, {0, 128}, whole, 1, "The stream's own cap on grains at once; 0 is none"}),
  field<&Stream::start>({"start", "Start", "s", seconds, 0, {0, 60}, linear, 0.01, "Where on the timeline the stream starts"}),
  field<&Stream::length>({"length", "Length", "s", seconds, 0, {0, 60}, linear, 0.01, "How long the stream plays; 0 is to the end"}),
  field<&Stream::scan>({"scan", "Scan", "×", {-1000, 1000}, 0, {-2, 2}, linear, 0.01, "Speed of the playhead through the source; 1 is real time"}),
  field<&Stream::order>(titled("order", "Order", "How the playhead goes through the source's slices")),
  field<&Stream::slices>({"slices", "Slices", "", {1, 4096}, 16, {1, 64}, whole, 1, "Equal parts of the source, for any order but sequential"}),
  field<&Stream::interpolation>(titled("interpolation", "Interpolation", "How recordings are read between samples; sinc is the cleanest and costs most", 1)),
  field<&Stream::modulation>(titled("modulation", "Modulation", "Amplitude, ring, frequency or phase modulation within each grain")),
  part<&Stream::modulator>(modulator_type, {"modulator", "Modulator", "", {-1, limits::sources - 1}, -1, {-1, 3}, whole, 1, "The source that modulates; −1 is a sine"}),
  field<&Stream::envelope_scales_mod>(titled("envelope_scales_mod", "Envelope on amount", "The grain's envelope scales mod_amount")),
  field<&Stream::envelope_scales_drive>(titled("envelope_scales_drive", "Envelope on drive", "The grain's envelope scales drive")),
  part<&Stream::shaper>(optional_shaper, titled("shaper", "Shaper", "Pass each grain through a waveshaper")),
  part<&Stream::notes>(optional_notes, titled("notes", "Play from notes", "The stream is silent until notes play it")),
  part<&Stream::lanes>(lanes_type, titled("lanes", "Lanes", "The lanes that are not at their default")),
};
constexpr Type stream_type = record_of<Stream>(stream_fields);
constexpr Type stream_list = list_of<Stream>(stream_type);

// Sources and envelopes

constexpr Field source_fields[]{
  field<&Source::kind>(titled("kind", "Kind", "What the source is", 2), {.presence = Presence::implied}),
  field<&Source::name>(titled("factory", "Factory sound", "The name of a sound that comes with Quern"), {.most = limits::name_bytes, .presence = Presence::required, .applies = source_is<SourceKind::factory>}),
  field<&Source::name>(titled("file", "File", "A sound file, relative to the patch"), {.most = 4 * limits::name_bytes, .presence = Presence::required, .applies = source_is<SourceKind::file>}),
  field<&Source::hash>(titled("hash", "Hash", "The start of the file's SHA-256"), {.most = 64, .applies = source_is<SourceKind::file>}),
  field<&Source::wave>(titled("wave", "Wave", "The wave that grains play at their frequency"), {.presence = Presence::always, .applies = source_is<SourceKind::wave>}),
  field<&Source::harmonics>({"harmonics", "Harmonic", "", any, 0, {0, 1}, linear, 0.01, "Amplitudes of harmonics 1, 2, 3 …"}, {.most = limits::highest_harmonic, .presence = Presence::required, .applies = has_harmonics}),
  field<&Source::live_seconds>({"live", "Buffer", "s", {0.01, limits::live_seconds}, 10, {1, limits::live_seconds}, linear, 0.1, "How much live input is kept"}, {.presence = Presence::required, .applies = source_is<SourceKind::live>}),
};
constexpr Type source_type = record_of<Source>(source_fields, Form::source);
constexpr Type source_list = list_of<Source>(source_type);

constexpr Field breakpoint_fields[]{
  field<&Point::x>({"0", "Time", "", {0, 1}, 0, {0, 1}, linear, 0.001, "From the grain's start to its end"}),
  field<&Point::y>({"1", "Level", "", {-1, 1}, 0, {0, 1}, linear, 0.01, "The envelope at this point"}),
};
constexpr Type breakpoint_type = record_of<Point>(breakpoint_fields, Form::pair);
constexpr Type breakpoint_list = list_of<Point>(breakpoint_type);

constexpr Field envelope_fields[]{
  field<&Envelope::shape, &EnvelopeShape::kind>(titled("shape", "Shape", "The envelope's form")),
  field<&Envelope::shape, &EnvelopeShape::attack_ms>({"attack", "Attack", "ms", {0, 30000}, 3, {0.1, 1000}, log, 0, "Rise time of asd and fof"}, timed),
  field<&Envelope::shape, &EnvelopeShape::decay_ms>({"decay", "Decay", "ms", {0, 30000}, 7, {0.1, 1000}, log, 0, "Fall time of asd and fof"}, timed),
  field<&Envelope::shape, &EnvelopeShape::pulses>({"pulses", "Pulses", "", {1, 64}, 3, {1, 16}, whole, 1, "The number of sin² pulses of vosim"}, pulsed),
  field<&Envelope::shape, &EnvelopeShape::pulse_ratio>({"pulse_ratio", "Pulse ratio", "", {0, 1}, 0.7, {0, 1}, linear, 0.01, "Height of each vosim pulse against the last"}, pulsed),
  part<&Envelope::points>(breakpoint_list, titled("points", "Points", "Breakpoints, as pairs of time and level"), {.most = limits::points, .presence = Presence::required, .applies = envelope_is<EnvelopeKind::points>}),
};
constexpr Type envelope_type = record_of<Envelope>(envelope_fields, Form::envelope);
constexpr Type envelope_list = list_of<Envelope>(envelope_type);

// The patch

constexpr Field reverb_fields[]{
  field<&Reverb::mix>({"mix", "Reverb", "", {0, 1}, 0, {0, 1}, linear, 0.01, "How much reverb is heard; 0 is off"}),
  field<&Reverb::decay>({"decay", "Decay", "s", {0.1, 60}, 3, {0.3, 20}, log, 0, "Time that the reverb takes to fall by 60 dB"}),
  field<&Reverb::damping>({"damping", "Damping", "", {0, 1}, 0.4, {0, 1}, linear, 0.01, "How much sooner the highs die away"}),
};
constexpr Type reverb_type = record_of<Reverb>(reverb_fields);

constexpr Field master_fields[]{
  field<&Master::gain>({"gain", "Gain", "dB", {-200, 48}, 0, {-48, 12}, linear, 0.1, "Level of the whole piece"}),
  field<&Master::limiter>(titled("limiter", "Limiter", "Keep the output within full scale and free of DC", 1)),
  part<&Master::reverb>(reverb_type, titled("reverb", "Reverb", "A reverb on the sum of the grains")),
  field<&Master::max_grains>({"max_grains", "Most grains", "", {1, limits::grains_at_once}, limits::grains_at_once, {1, limits::grains_at_once}, whole, 1, "Past this many grains at once, new ones are skipped"}),
};
constexpr Type master_type = record_of<Master>(master_fields);

constexpr Field live_fields[]{
  field<&LiveMix::dry>({"dry", "Dry", "", {0, 1}, 0, {0, 1}, linear, 0.01, "Level of the live input itself"}),
  field<&LiveMix::wet>({"wet", "Wet", "", {0, 1}, 1, {0, 1}, linear, 0.01, "Level of the grains beside the live input"}),
  field<&LiveMix::feedback>({"feedback", "Feedback", "", {0, 1}, 0, {0, 1}, linear, 0.01, "How much of the grains is recorded again"}),
};
constexpr Type live_type = record_of<LiveMix>(live_fields);

constexpr Field timeline_fields[]{
  field<&Timeline::length>({"length", "Length", "s", seconds, 0, {0, 120}, linear, 0.1, "Length of the timeline; 0 is endless"}),
  field<&Timeline::loop>(titled("loop", "Loop", "Go round at the end of the timeline, or stop there", 1)),
  field<&Timeline::speed>({"speed", "Speed", "×", {0.001, 1000}, 1, {0.1, 10}, log, 0, "Speed of keyframes, starts and lengths; density and tempo stay"}),
};
constexpr Type timeline_type = record_of<Timeline>(timeline_fields);

constexpr Field scene_fields[]{
  field<&Scene::name>(titled("name", "Name", "What the scene is called"), name),
  part<&Scene::streams>(stream_list, titled("streams", "Streams", "The streams in this scene"), {.most = limits::streams, .presence = Presence::required}),
};
constexpr Type scene_type = record_of<Scene>(scene_fields);
constexpr Type scene_list = list_of<Scene>(scene_type);

constexpr Field travel_fields[]{
  field<&Range::low>({"0", "From", "", any, 0, {0, 1}, linear, 0, "The value with the controller at 0"}),
  field<&Range::high>({"1", "To", "", any, 1, {0, 1}, linear, 0, "The value with the controller at 127"}),
};
constexpr Type travel_type = record_of<Range>(travel_fields, Form::pair);

constexpr Field binding_fields[]{
  field<&MidiBinding::controller>({"controller", "Controller", "", {0, 127}, 0, {0, 127}, whole, 1, "The MIDI controller's number"}, required),
  field<&MidiBinding::channel>({"channel", "MIDI channel", "", {0, 16}, 0, {0, 16}, whole, 1, "The controller's channel; 0 takes any"}),
  field<&MidiBinding::target>(titled("target", "Target", "An address, morph, freeze or scenes/N"), {.most = limits::name_bytes, .presence = Presence::required}),
  part<&MidiBinding::range>(travel_type, titled("range", "Range", "What the controller's travel spans")),
};
constexpr Type binding_type = record_of<MidiBinding>(binding_fields);
constexpr Type binding_list = list_of<MidiBinding>(binding_type);

constexpr Field patch_fields[]{
  field<&Patch::name>(titled("name", "Name", "What the piece is called"), name),
  field<&Patch::seed>({"seed", "Seed", "", {0, two_to_32 - 1}, 1, {0, 1000}, whole, 1, "Seeds every draw that has no LCG"}),
  field<&Patch::tempo>({"tempo", "Tempo", "BPM", {30, 300}, 120, {30, 300}, linear, 1, "Beats a minute; a beat has 32 ticks"}),
  field<&Patch::speakers>({"speakers", "Speakers", "", {1, limits::speakers}, 2, {1, limits::speakers}, whole, 1, "Mono, stereo, or a ring of speakers"}),
  part<&Patch::master>(master_type, titled("master", "Master", "What is done to the sum of the grains")),
  part<&Patch::live>(live_type, titled("live", "Live", "How live input is mixed")),
  part<&Patch::timeline>(timeline_type, titled("timeline", "Timeline", "The time that keyframes and streams are placed in")),
  part<&Patch::sources>(source_list, titled("sources", "Sources", "What grains read"), {.most = limits::sources, .presence = Presence::required}),
  part<&Patch::envelopes>(envelope_list, titled("envelopes", "Envelopes", "What shapes grains"), {.most = limits::envelopes}),
  part<&Patch::streams>(stream_list, titled("streams", "Streams", "What makes grains"), {.most = limits::streams, .presence = Presence::required}),
  part<&Patch::scenes>(scene_list, titled("scenes", "Scenes", "Named states of the streams"), {.most = limits::scenes}),
  part<&Patch::midi>(binding_list, titled("midi", "MIDI", "Controllers tied to controls"), {.most = limits::midi_bindings}),
};
constexpr Type patch_type = record_of<Patch>(patch_fields);
// clang-format on

constexpr Field whole_patch{.type = &patch_type};

}  // namespace

const Field& patch_field() { return whole_patch; }
const Field& lane_field(LaneId lane) { return lanes_fields[static_cast<std::size_t>(lane)]; }

}  // namespace quern::schema
