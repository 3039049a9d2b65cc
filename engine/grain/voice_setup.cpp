#include "engine/grain/voice_setup.h"

#include <algorithm>
#include <cmath>

#include "engine/base/bits.h"
#include "engine/dsp/random.h"
#include "engine/dsp/whole_number.h"
#include "engine/grain/filter_setup.h"
#include "engine/grain/head_setup.h"
#include "engine/grain/live_placement.h"
#include "engine/grain/space.h"

namespace quern {
namespace {

using enum LaneId;

/// A stretched grain is made of overlapping pieces twice this long, or less in a short grain.
constexpr double stretch_hop_seconds = 0.02;
/// Up to this index, FM by a sine is played as the PM that equals it. Past it, a float could not
/// hold the phase finely enough, and the frequency is summed.
constexpr double largest_closed_index = 64;

/// Rounds to 2^−20 of a frame. A time such as 0.1 s then falls on its frame and not a hair after.
double snapped(double frames) {
  constexpr double shifter = 0x1.8p32;
  return (frames + shifter) - shifter;
}

/// FM and PM move a recording as they would a sine at `frequency`, and a recording that modulates
/// plays at its own speed there.
double samples_per_cycle(const SourceShape& shape, const Grain& grain) {
  return shape.rate / std::max(grain[frequency], 1.0);
}

bool is_wave(SourceForm form) { return form == SourceForm::sine || form == SourceForm::wave_table; }

/// Sets a head off from `start`, and takes it to the voice's first frame.
[[gnu::always_inline]] inline void launch(Head& head, HeadExtras& extras, const Voice& voice,
                                          double start, double fixed_speed, double gliding_speed,
                                          double lead) {
  double distance = gliding_speed * lead;
  if ((voice.features & feature::glide) != 0) {
    distance = gliding_speed * glided(voice.glide, lead);
    gliding_speed *= math::exp(voice.glide * lead);
    extras.fixed_speed = fixed_speed;
    extras.gliding_speed = gliding_speed;
  }
  head.position = 0;
  shift(head, start + distance + fixed_speed * lead);
  set_speed(head, fixed_speed + gliding_speed);
  if (head.form == HeadForm::sine) {
    head.recurrence = sinusoid_recurrence(fixed_speed + gliding_speed);
  }
}

}  // namespace

/// What the steps of one set-up hand on to each other.
struct VoiceSetup::Plan {
  const Grain& grain;
  const Material& material;
  double ratio;           ///< Of the transposition.
  double duration;        ///< In frames.
  double lead = 0;        ///< Frames from the onset to the first frame.
  double growth = 0;      ///< The speed grows by e^growth over the grain.
  double top_growth = 1;  ///< The highest speed, against the first.
  double start = 0;       ///< In samples of the source.
  double scale = 1;       ///< Samples of the octave that is read, for one of the source's.

  [[nodiscard]] const SourceShape& shape() const { return material.source->shape; }
  [[nodiscard]] double direction() const { return grain[reverse] != 0 ? -1 : 1; }
  [[nodiscard]] double hz() const { return grain[frequency] * ratio; }
  [[nodiscard]] double modulator_hz() const { return grain[mod_ratio] * hz() + grain[mod_hz]; }
  [[nodiscard]] double stretch_hop(double rate) const {
    return std::clamp(duration / 4, 1.0, stretch_hop_seconds * rate);
  }
};

bool VoiceSetup::set_up(Voice& voice, const Grain& grain, double onset, const Material& material,
                        int speakers) {
  Plan plan{grain, material, transposer_.ratio(grain[pitch]), grain.seconds() * rate_};
  const SourceForm form = plan.shape().form;
  onset = snapped(onset);
  voice.features = 0;
  if (grain[glide] != 0) {
    voice.features = feature::glide;
    plan.growth = grain[glide] * (std::numbers::ln2 / 12);
    plan.top_growth = math::exp(std::max(plan.growth, 0.0));
  }
  if (form == SourceForm::live) {
    plan.start = place_in_loop(voice, plan, onset);
  }
  const double first = std::max(std::ceil(onset), 0.0);
  const double frames = std::ceil(snapped(onset + plan.duration)) - first;
  if (!(frames >= 1 && frames < 0x1p31 && first <= quantum_frames) || form == SourceForm::silence) {
    return false;
  }
  plan.lead = first - onset;
  voice.frames = whole_number(frames);
  voice.wait = static_cast<std::uint8_t>(whole_number(first));
  voice.done = 0;
  voice.over = false;
  voice.group = static_cast<std::uint16_t>(material.group & (group_count - 1));
  set_timing(voice, plan);

  if (!is_wave(form)) {
    set_sampled_carrier(voice, plan);
  } else if (!set_wave_carrier(voice, plan)) {
    return false;
  }
  set_extras(voice, plan);

  if (grain[gain] != gain_db_) {
    gain_db_ = grain[gain];
    amplitude_ = static_cast<float>(math::db_to_gain(gain_db_));
  }
  voice.amplitude = amplitude_;
  voice.pan = static_cast<float>(grain[pan]);
  voice.distance = static_cast<float>(grain[distance]);
  place_in_room(voice, speakers);
  return true;
}

void VoiceSetup::set_timing(Voice& voice, const Plan& plan) {
  if (plan.duration != duration_) {
    duration_ = plan.duration;
    dt_ = 1 / duration_;
    hann_step_ = fixed_cycles(dt_);
    hann_recurrence_ = sinusoid_recurrence(dt_);
  }
  const EnvelopeView& shape = *plan.material.envelope;
  voice.envelope_kind = shape.shape.kind;
  const double t = plan.lead * dt_;
  if (voice.envelope_kind == EnvelopeKind::hann) {
    voice.hann = {fixed_cycles(t - 0.25), hann_step_, hann_recurrence_};
  } else {
    const bool backward =
        (plan.grain[envelope_reverse] != 0) != (voice.envelope_kind == EnvelopeKind::rexpodec);
    voice.features |= feature::drawn;
    voice.envelope = shape;
    voice.duration_ms = 1000 * duration_ * period_;
    voice.t = backward ? 1 - t : t;
    voice.dt = backward ? -dt_ : dt_;
  }
  if ((voice.features & feature::glide) != 0) {
    voice.glide = plan.growth * dt_;
  }
}

bool VoiceSetup::set_wave_carrier(Voice& voice, const Plan& plan) const {
  const double speed = plan.hz() * period_;
  const Modulation modulation = plan.material.voicing->modulation;
  const double deviation_hz =
      plan.grain[mod_amount] * (modulation == Modulation::fm   ? 1
                                : modulation == Modulation::pm ? std::abs(plan.modulator_hz())
                                                               : 0);
  const bool past_nyquist = speed >= 0.5 && speed * math::exp(plan.growth) >= 0.5;
  if (past_nyquist || !aim_at_wave(voice.carrier, *plan.material.source,
                                   speed * plan.top_growth + deviation_hz * period_)) {
    return false;
  }
  launch(voice.carrier, voice.carrier_extras, voice, plan.grain[phase] * (1.0 / 360), 0,
         speed * plan.direction(), plan.lead);
  return true;
}

void VoiceSetup::set_sampled_carrier(Voice& voice, Plan& plan) const {
  const Grain& grain = plan.grain;
  const SourceShape& shape = plan.shape();
  // Exactly 1 at the source's own rate, which a product with the period would miss.
  const double speed = shape.rate == rate_ ? plan.ratio : plan.ratio * shape.rate * period_;
  plan.scale = aim_at_samples(voice.carrier, voice.carrier_extras, *plan.material.source,
                              whole_number(grain[channel]), plan.material.voicing->interpolation,
                              speed * plan.top_growth);
  const auto frames = static_cast<double>(static_cast<std::int32_t>(shape.frames));
  if (shape.form != SourceForm::live) {
    plan.start = grain[position] * frames + grain[offset] * 0.001 * shape.rate;
  }
  if (shape.form == SourceForm::noise) {
    // By the microsecond, which a grain list keeps, and by what tells copies apart.
    const auto key = static_cast<std::uint64_t>(std::llround(grain.time * 1e6));
    const std::uint64_t copy = bits_as<std::uint64_t>(grain[pan] + grain[pitch]);
    plan.start += std::floor(frames * unit_interval(random_bits(key, copy + grain.stream)));
  }
  const double step = speed * plan.scale * plan.direction();
  launch(voice.carrier, voice.carrier_extras, voice, plan.start * plan.scale, 0, step, plan.lead);
  if (grain[stretch] != 1) {
    voice.features |= feature::stretch;
    voice.lead = plan.lead;
    voice.stretch_hop = plan.stretch_hop(rate_);
    voice.stretch_slip =
        (1 - 1 / grain[stretch]) * voice.stretch_hop * step * glided(plan.growth, 1);
  }
}

double VoiceSetup::place_in_loop(Voice& voice, Plan& plan, double onset) const {
  const Grain& grain = plan.grain;
  const layout::LiveState state = layout::live_state(plan.material.source->block);
  const bool frozen = state.frozen != 0;
  const auto loop = static_cast<double>(plan.shape().frames);
  const double speed = plan.ratio * plan.direction();
  double sway = 0;
  if (grain[stretch] != 1) {
    // The pieces follow the stretched line only on average, and less closely under a glide.
    const double slip = plan.ratio * plan.top_growth * std::abs(1 - 1 / grain[stretch]);
    sway += slip * (plan.stretch_hop(rate_) + (plan.growth != 0 ? plan.duration : 0));
  }
  const Modulation modulation = plan.material.voicing->modulation;
  if (modulation == Modulation::pm || modulation == Modulation::fm) {
    const double per_hz = modulation == Modulation::fm ? std::abs(plan.modulator_hz()) + 1e-3 : 1;
    sway +=
        grain[mod_amount] / per_hz * samples_per_cycle(plan.shape(), plan.grain) / (2 * math::pi);
  }
  const double back_ms = grain[offset] + (frozen ? 0 : grain[delay]);
  const LiveReading reading = clear_of_head(
      {.back = grain[position] * (loop - layout::live_spare) + back_ms * 0.001 * rate_,
       .duration = plan.duration,
       .speed = speed / grain[stretch],
       .growth = plan.growth,
       .sway = sway},
      loop, frozen);
  plan.duration = reading.duration;
  voice.features |= feature::live;
  voice.live_block = plan.material.source->block;
  // A grain placed for a resting head is safe when that rest ends too.
  const bool on_its_way = frozen && state.blend < layout::live_seam_quanta;
  voice.live_freezes = state.freezes + (on_its_way ? 1 : 0);
  return state.head + onset - reading.back;
}

void VoiceSetup::set_extras(Voice& voice, const Plan& plan) const {
  const Grain& grain = plan.grain;
  const Voicing& voicing = *plan.material.voicing;
  if (voicing.modulation != Modulation::none || voicing.shaper_terms > 0) {
    voice.voicing = voicing;
    voice.voicing.shaper_terms =
        std::min<std::uint32_t>(voicing.shaper_terms, voicing.shaper.size());
    voice.drive = static_cast<float>(grain[drive]);
    voice.features |= voicing.shaper_terms > 0 ? feature::shaper : 0;
    voice.features |=
        voicing.envelope_scales_mod || voicing.envelope_scales_drive ? feature::drawn : 0;
    if (voicing.modulation != Modulation::none) {
      set_modulation(voice, plan);
    }
  }
  if (grain[bandwidth] > 0) {
    voice.features |= feature::damping | feature::drawn;
    voice.lead = plan.lead;
    voice.damping = -math::pi * std::numbers::log2e * grain[bandwidth] * period_;
  }
  if (grain[lowpass] > 0 || grain[highpass] > 0) {
    voice.features |= feature::filter;
    voice.filter = design_filter(grain, rate_);
  }
}

void VoiceSetup::set_modulation(Voice& voice, const Plan& plan) const {
  const double hz = plan.modulator_hz();
  const double unit =
      voice.carrier.on_wave() ? 1 : samples_per_cycle(plan.shape(), plan.grain) * plan.scale;
  double depth = plan.grain[mod_amount];
  if (!set_modulator(voice, plan)) {
    // A silent modulator: a sine that stands at 0.
    voice.modulator = {.recurrence = 2, .form = HeadForm::sine, .channels = 1};
    voice.modulator_extras = {};
    depth = 0;
  }
  Modulation& modulation = voice.voicing.modulation;
  if (modulation == Modulation::fm && voice.modulator.form == HeadForm::sine &&
      !voice.voicing.envelope_scales_mod && (voice.features & feature::glide) == 0 &&
      depth < largest_closed_index * std::abs(hz)) {
    modulation = Modulation::pm;
    depth /= hz;
  }
  if (modulation == Modulation::pm) {
    depth *= unit / (2 * math::pi);
  } else if (modulation == Modulation::fm) {
    depth *= unit * period_;
    if (voice.modulator.on_wave()) {
      // A cosine, read half-way to the next frame and scaled so that its sum is its integral.
      const auto sinc = [](double turns) {
        return turns == 0 ? 1 : math::sin_turns(turns) / (2 * math::pi * turns);
      };
      const double speed = hz * period_;
      shift(voice.carrier, depth * plan.lead * sinc(speed * plan.lead));
      shift(voice.modulator, 0.25 + speed / 2);
      depth *= sinc(speed / 2);
    }
  }
  voice.mod_depth = static_cast<float>(depth);
  voice.features |= feature::modulation;
  if (modulation == Modulation::pm && voice.carrier.form == HeadForm::sine &&
      voice.modulator.form == HeadForm::sine && !voice.voicing.envelope_scales_mod &&
      (voice.features & (feature::glide | feature::shaper)) == 0) {
    voice.features |= feature::two_sines;
  }
}

bool VoiceSetup::set_modulator(Voice& voice, const Plan& plan) const {
  static constexpr SourceView sine{{.form = SourceForm::sine}};
  const SourceView& source = plan.material.modulator != nullptr ? *plan.material.modulator : sine;
  const Grain& grain = plan.grain;
  double fixed = grain[mod_hz] * period_;
  double gliding = grain[mod_ratio] * plan.hz() * period_;
  const double fastest =
      std::max(std::abs(fixed + gliding), std::abs(fixed + gliding * plan.top_growth));
  double start = 0;
  if (is_wave(source.shape.form)) {
    if (!aim_at_wave(voice.modulator, source, fastest)) {
      return false;
    }
  } else if (source.shape.form == SourceForm::silence) {
    return false;
  } else {
    const double per_cycle = samples_per_cycle(source.shape, grain);
    const double scale = aim_at_samples(voice.modulator, voice.modulator_extras, source, 1,
                                        Interpolation::cubic, fastest * per_cycle);
    const auto frames = static_cast<double>(source.shape.frames);
    fixed *= per_cycle * scale;
    gliding *= per_cycle * scale;
    start = grain[position] * frames * scale;
    if (source.shape.form == SourceForm::live) {
      const layout::LiveState state = layout::live_state(source.block);
      const LiveReading wish{.duration = plan.duration, .speed = fixed + gliding};
      start = state.head - clear_of_head(wish, frames, state.frozen != 0).back;
    }
  }
  launch(voice.modulator, voice.modulator_extras, voice, start, fixed, gliding, plan.lead);
  return true;
}

void place_in_room(Voice& voice, int speakers) {
  const auto gains = std::span(voice.gains).first(speakers);
  if (speakers != 2) {
    speaker_gains(voice.pan, voice.distance, gains);
    for (float& gain : gains) {
      gain *= voice.amplitude;
    }
    return;
  }
  auto pair = stereo_gains(voice.pan, voice.distance);
  if (voice.carrier.channels != 1) {
    // The sides of a stereo source are left as they are in the middle.
    const float middle = stereo_gains(0, 0)[0];
    pair = {std::min(pair[0] / middle, 1.0F), std::min(pair[1] / middle, 1.0F)};
  }
  gains[0] = pair[0] * voice.amplitude;
  gains[1] = pair[1] * voice.amplitude;
}

}  // namespace quern
