#include "engine/score/chart_export.h"

#include <algorithm>
#include <cmath>

#include "engine/base/numbers.h"
#include "engine/dsp/math.h"
#include "engine/patch/names.h"
#include "engine/score/chart_shapes.h"
#include "engine/score/cursor.h"
#include "engine/score/image.h"
#include "engine/sequence/listing.h"

namespace quern {
namespace {

/// More might not fit in a chart's 256 MiB.
constexpr std::size_t most_grains = 3'000'000;
/// A patch that no chart can hold is read only this far, to find its other obstacles.
constexpr std::size_t grains_to_explain = 20'000;
constexpr std::size_t grains_between_reports = 4096;
constexpr double steps_in_ms = 1e8;

bool is_symmetric(EnvelopeKind kind) {
  using enum EnvelopeKind;
  return kind == hann || kind == rectangle || kind == gaussian || kind == triangle || kind == tukey;
}

bool has_times(EnvelopeKind kind) { return kind == EnvelopeKind::asd || kind == EnvelopeKind::fof; }

/// Takes grains in time order. The chart is one note of 1 Hz and amplitude 1, so that each grain of
/// its instrument reads as plain Hz and sample values.
class Exporter {
 public:
  explicit Exporter(const Patch& patch) : patch_(patch) {
    refuse(patch.speakers != 2, "any number of speakers but 2");
  }

  /// Returns whether more grains are of any use.
  bool add(const Grain& grain) {
    ++seen_;
    if (grain[LaneId::source] >= static_cast<double>(patch_.sources.size()) ||
        grain[LaneId::envelope] >= static_cast<double>(patch_.envelopes.size())) {
      refuse(true, "grains without a source or an envelope");
      return false;
    }
    if (!first_) {
      first_ = grain;
      envelope_ = chart_envelope(envelope_of(grain), flipped(grain), grain.seconds() * 1000);
    }
    check_sound(grain);
    check_treatment(grain);
    refuse(seen_ > most_grains, "more than 3 million grains written out one by one");
    if (obstacles_.empty()) {
      write(grain);
    }
    return obstacles_.empty() || seen_ < grains_to_explain;
  }

  void refuse(bool condition, std::string_view obstacle) {
    if (condition &&
        std::find(obstacles_.begin(), obstacles_.end(), obstacle) == obstacles_.end()) {
      obstacles_.emplace_back(obstacle);
    }
  }

  [[nodiscard]] std::size_t seen() const { return seen_; }

  Result<std::string> finish(double seconds, int rate) {
    refuse(!(seconds <= score_image::furthest_seconds), "so long a time");
    if (!obstacles_.empty()) {
      std::string message = "a chart cannot hold " + obstacles_.front();
      for (std::size_t i = 1; i < obstacles_.size(); ++i) {
        message += (i + 1 < obstacles_.size() ? ", " : " or ") + obstacles_[i];
      }
      return Error{message};
    }
    if (grains_.empty()) {
      grains_.push_back({.intensity = 0});  // An instrument needs a grain, if only a rest.
    }
    seconds = std::max(seconds, 0.0);
    const double note_seconds = std::floor(std::max(last_steps_, 0.0) / steps_in_ms / 1000) + 1;
    Chart chart{.to = seconds,
                .rate = rate,
                .amplitude_scale = round_to_digits(math::db_to_gain(patch_.master.gain), 9),
                .envelope = envelope_.points};
    chart.instruments.push_back({"GRAINS", std::move(grains_)});
    chart.blocks.push_back({0, seconds, {{.duration = note_seconds, .hertz = 1, .amplitude = 1}}});
    if (first_ && !give_wave(chart, source_of(*first_), most_grains)) {
      return Error{"a chart cannot hold so many harmonics of the " +
                   std::string(name_of(source_of(*first_).wave)) + " wave"};
    }
    const std::string title = patch_.name.substr(0, patch_.name.find_first_of("\r\n"));
    return (title.empty() ? "" : "; " + title + "\n") +
           "; Each grain: wait (ms), frequency (Hz), level (of 32768), length (ms), phase, "
           "place.\n" +
           print_chart(chart);
  }

 private:
  [[nodiscard]] const Source& source_of(const Grain& grain) const {
    return patch_.sources[static_cast<std::size_t>(grain[LaneId::source])];
  }

  [[nodiscard]] const Envelope& envelope_of(const Grain& grain) const {
    return patch_.envelopes[static_cast<std::size_t>(grain[LaneId::envelope])];
  }

  [[nodiscard]] bool flipped(const Grain& grain) const {
    return grain[LaneId::envelope_reverse] != 0 && !is_symmetric(envelope_of(grain).shape.kind);
  }

  void check_sound(const Grain& grain) {
    const Source& source = source_of(grain);
    const Source& first_source = source_of(*first_);
    if (source.kind != SourceKind::wave) {
      refuse(true, source.kind == SourceKind::live ? "live input" : "recordings");
    } else if (source != first_source) {
      refuse(first_source.kind == SourceKind::wave, "more than one wave");
    } else {
      refuse(source.wave == Wave::noise, "noise");
    }
    const Envelope& envelope = envelope_of(grain);
    refuse((&envelope != &envelope_of(*first_) && envelope != envelope_of(*first_)) ||
               flipped(grain) != flipped(*first_),
           "more than one envelope");
    refuse(has_times(envelope.shape.kind) && grain.seconds() != first_->seconds(),
           "an attack and a decay of fixed times on grains of different lengths");
    refuse(grain.seconds() * 1000 > parameter(LaneId::duration).allowed.high,
           "grains longer than 30 seconds");
  }

  void check_treatment(const Grain& grain) {
    refuse(grain[LaneId::glide] != 0, "glides");
    refuse(grain[LaneId::lowpass] != 0 || grain[LaneId::highpass] != 0, "filters");
    refuse(grain[LaneId::bandwidth] != 0, "damping by bandwidth");
    if (grain.stream < patch_.streams.size()) {
      const Stream& stream = patch_.streams[grain.stream];
      refuse(stream.modulation == Modulation::rm ||
                 (stream.modulation != Modulation::none && grain[LaneId::mod_amount] != 0),
             "modulation");
      refuse(stream.shaper.has_value(), "waveshaping");
    }
  }

  void write(const Grain& grain) {
    // Waits are differences of rounded times, so that their errors do not add up.
    const double steps = std::round(grain.time * 1000 * steps_in_ms);
    // A sum of sines read backward is the same sum, inverted, from the opposite phase.
    const double direction = grain[LaneId::reverse] != 0 ? -1 : 1;
    const double hertz = grain[LaneId::frequency] * math::semitones_to_ratio(grain[LaneId::pitch]);
    const double level = math::db_to_gain(grain[LaneId::gain]) * envelope_.gain;
    refuse(level * math::db_to_gain(patch_.master.gain) >
               math::db_to_gain(parameter(LaneId::gain).allowed.high - 0.001),
           "grains 48 dB past full scale");
    grains_.push_back({
        .wait_ms = (steps - last_steps_) / steps_in_ms,
        .frequency_ratio = round_to_digits(hertz, 12),
        .intensity = round_to_digits(direction * level * chart_full_scale, 7),
        .duration_ms = std::max(round_to_digits(grain.seconds() * 1000, 9),
                                parameter(LaneId::duration).allowed.low),
        .phase_degrees = round_to_digits(direction * grain[LaneId::phase], 8),
        .balance = round_to_digits((grain[LaneId::pan] * grain[LaneId::distance] + 1) / 2, 7),
    });
    last_steps_ = steps;
  }

  const Patch& patch_;
  std::optional<Grain> first_;
  ChartEnvelope envelope_;
  std::vector<Chart::InstrumentGrain> grains_;
  std::vector<std::string> obstacles_;
  std::size_t seen_ = 0;
  double last_steps_ = 0;
};

/// Visits a patch's grains. Its waves are made only where a trigger listens to them.
void for_each_patch_grain(const Patch& patch, double seconds, Exporter& exporter,
                          const std::function<bool(const Grain&)>& visit) {
  std::vector<PreparedSource> prepared(patch.sources.size());
  for (const Stream& stream : patch.streams) {
    exporter.refuse(stream.notes.has_value() && !stream.mute, "streams that wait for notes");
    if (stream.trigger != Trigger::crossings) {
      continue;
    }
    const auto signal = static_cast<std::size_t>(stream.signal);
    const Source& source = patch.sources[signal];
    exporter.refuse(source.kind != SourceKind::wave, "triggers that follow a sound");
    if (source.kind == SourceKind::wave) {
      prepared[signal] = prepare_wave(source.wave, source.harmonics);
    }
  }
  std::vector<SourceView> views;
  for (const PreparedSource& source : prepared) {
    views.push_back(source.view());
  }
  for_each_grain(patch, {.seconds = seconds}, views,
                 [&](const SequencedGrain& next) { return visit(next.grain); });
}

}  // namespace

Result<std::string> chart_from_grains(std::span<const Grain> grains, const Patch& patch,
                                      double seconds, int rate) {
  const Result<Piece> piece = piece_from_grains(grains, patch, seconds, rate);
  QUERN_TRY(piece);
  Exporter exporter(piece->patch);
  for_each_score_grain(*piece, 2 * score_image::furthest_seconds,
                       [&](const Grain& grain) { return exporter.add(grain); });
  return exporter.finish(seconds, rate);
}

Result<std::string> chart_from_piece(const Piece& piece, double seconds, int rate,
                                     const Progress& progress) {
  Exporter exporter(piece.patch);
  bool cancelled = false;
  const auto visit = [&](const Grain& grain) {
    cancelled = exporter.seen() % grains_between_reports == 0 &&
                !carry_on(progress, std::max(0.0, grain.time / seconds));
    return !cancelled && exporter.add(grain);
  };
  if (piece.score) {
    for_each_score_grain(piece, seconds, visit);
  } else {
    for_each_patch_grain(piece.patch, seconds, exporter, visit);
  }
  if (cancelled) {
    return Error{"cancelled"};
  }
  return exporter.finish(seconds, rate);
}

}  // namespace quern
