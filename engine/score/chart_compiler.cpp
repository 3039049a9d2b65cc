#include "engine/score/chart_compiler.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <queue>

#include "engine/base/numbers.h"
#include "engine/base/text.h"
#include "engine/dsp/math.h"
#include "engine/score/image.h"

namespace quern {
namespace {

namespace image = score_image;

/// 300 ms and 3 × 0.1 s are the same moment to the chart's writer, though not as doubles.
constexpr double same_moment_seconds = 1e-10;
/// How loud the loudest grain of a live note is where the chart never plays the instrument.
constexpr double unplayed_gain_db = -18;
constexpr double silent_db = -1000;

/// A short comment on the first line, that is no sentence, is the chart's title.
std::string title_of(std::string_view text) {
  constexpr std::size_t longest_title = 48;
  const std::string_view line = trim(text.substr(0, text.find_first_of("\r\n")));
  const std::string_view title =
      trim(line.substr(std::min(line.find_first_not_of(';'), line.size())));
  const bool fits = line.starts_with(';') && !title.ends_with('.') && !title.ends_with(',') &&
                    title.size() <= longest_title && is_utf8(title) &&
                    title.find('\0') == std::string_view::npos;
  return std::string(fits ? title : "");
}

Envelope envelope_of(const Chart& chart) {
  if (chart.envelope.empty()) {
    return {};
  }
  double peak = 0;
  for (const Point& point : chart.envelope) {
    peak = std::max(peak, std::abs(point.y));
  }
  Envelope envelope{.shape = {.kind = EnvelopeKind::points}};
  for (const Point& point : chart.envelope) {
    envelope.points.push_back({point.x / chart_envelope_span, point.y / peak});
  }
  return envelope;
}

Source wave_of(const Chart& chart, double sign) {
  Source source{.wave = chart.spectrum.empty() ? Wave::sine : Wave::harmonics};
  for (const Chart::Partial& partial : chart.spectrum) {
    const auto order = static_cast<std::size_t>(partial.order);
    source.harmonics.resize(std::max(source.harmonics.size(), order));
    source.harmonics[order - 1] += partial.amplitude;
  }
  double largest = 0;
  for (const double amplitude : source.harmonics) {
    largest = std::max(largest, std::abs(amplitude));
  }
  for (double& amplitude : source.harmonics) {
    amplitude = sign * amplitude / largest;
  }
  return source;
}

class Compiler {
 public:
  explicit Compiler(const Chart& chart) : chart_(chart) {}

  std::optional<ChartRemark> run() {
    for (const Chart::Instrument& instrument : chart_.instruments) {
      add_instrument(instrument);
    }
    for (const Chart::Block& block : chart_.blocks) {
      if (auto error = add_block(block)) {
        return error;
      }
    }
    std::sort(notes_.begin(), notes_.end(), [](const PlacedNote& a, const PlacedNote& b) {
      return a.note.first_onset != b.note.first_onset ? a.note.first_onset < b.note.first_onset
                                                      : a.order < b.order;
    });
    return check_open_notes();
  }

  Piece piece(std::string_view text) {
    Patch patch = plain_score_patch();
    patch.name = title_of(text);
    patch.envelopes = {envelope_of(chart_)};
    patch.sources = {wave_of(chart_, 1)};
    if (inverts_ && !chart_.spectrum.empty()) {
      patch.sources.push_back(wave_of(chart_, -1));
    }
    const double seconds = std::max(blocks_end_, last_end_);
    Score score{.kind = ScoreKind::chart,
                .seconds = seconds,
                .loop_seconds = last_onset_ < blocks_end_ ? blocks_end_ : seconds,
                .rate = chart_.rate,
                .grains = grain_count_,
                .text = std::string(text)};
    for (const Chart::Instrument& instrument : chart_.instruments) {
      score.instruments.push_back(instrument.name);
    }
    write_image(score, static_cast<std::uint32_t>(patch.sources.size() - 1));
    return {std::move(patch), std::make_shared<const Score>(std::move(score))};
  }

 private:
  /// What an instrument's grains amount to, up to and including one of them.
  struct SoFar {
    double end = 0;
    double loudest_db = silent_db;
  };

  struct PlacedNote {
    image::Note note;  ///< `reach` is still this note's own last onset.
    std::size_t order = 0;
    const Chart::Note* written = nullptr;
  };

  void add_instrument(const Chart::Instrument& instrument) {
    const auto first = static_cast<std::uint32_t>(grains_.size());
    double onset_ms = 0;
    SoFar so_far{.end = -image::furthest_seconds};
    for (const Chart::InstrumentGrain& grain : instrument.grains) {
      onset_ms += grain.wait_ms;
      if (grain.intensity == 0 || grain.duration_ms == 0) {
        continue;  // A rest.
      }
      grains_.push_back({.onset = onset_ms / 1000,
                         .frequency_ratio = grain.frequency_ratio,
                         .gain_db = math::gain_to_db(std::abs(grain.intensity)),
                         .duration_ms = grain.duration_ms,
                         .phase_degrees = std::fmod(grain.phase_degrees, 360),
                         .pan = 2 * grain.balance - 1,
                         .inverted = grain.intensity < 0});
      so_far = {std::max(so_far.end, (onset_ms + grain.duration_ms) / 1000),
                std::max(so_far.loudest_db, grains_.back().gain_db)};
      so_far_.push_back(so_far);
      longest_ms_ = std::max(longest_ms_, grain.duration_ms);
      inverts_ = inverts_ || grain.intensity < 0;
    }
    instruments_.push_back({first, static_cast<std::uint32_t>(grains_.size()) - first,
                            unplayed_gain_db - so_far.loudest_db});
    played_.push_back(false);
  }

  std::optional<ChartRemark> add_block(const Chart::Block& block) {
    const double from = std::max(chart_.from, block.from);
    const double to = std::min(chart_.to, block.to);
    const double origin = blocks_end_;
    blocks_end_ += std::max(0.0, to - from) * chart_.time_scale;
    if (blocks_end_ > image::furthest_seconds) {
      return ChartRemark{block.place, 3, too_long()};
    }
    for (const Chart::Note& note : block.notes) {
      if (note.start >= from && note.start <= to) {
        const Status added = add_note(note, origin + (note.start - from) * chart_.time_scale);
        if (!added) {
          return remark(note, added.error().message);
        }
      }
    }
    return std::nullopt;
  }

  Status add_note(const Chart::Note& written, double start) {
    image::Instrument& instrument = instruments_[written.instrument];
    const double length = written.duration * chart_.time_scale - same_moment_seconds;
    const std::uint32_t count = image::bisect(0, instrument.grains, [&](std::uint32_t grain) {
      return grains_[instrument.first_grain + grain].onset < length;
    });
    const double amplitude = written.amplitude * chart_.amplitude_scale / chart_full_scale;
    if (count == 0 || amplitude == 0) {
      return {};
    }
    const std::uint32_t last = instrument.first_grain + count - 1;
    const image::Note note{.start = start,
                           .first_onset = start + grains_[instrument.first_grain].onset,
                           .reach = start + grains_[last].onset,
                           .hertz = written.hertz * chart_.transposition,
                           .gain_db = math::gain_to_db(std::abs(amplitude)),
                           .first_grain = instrument.first_grain,
                           .grains = count,
                           .inverted = amplitude < 0};
    grain_count_ += count;
    if (grain_count_ > limits::grains_in_score) {
      return Error{"with this note the chart passes the limit of 100 million grains"};
    }
    if (std::max(note.reach, -note.first_onset) > image::furthest_seconds) {
      return Error{too_long()};
    }
    const double most_db = parameter(LaneId::gain).allowed.high;
    if (note.gain_db + so_far_[last].loudest_db > most_db) {
      return Error{"this note is more than " + print_number(most_db) +
                   " dB past full scale, where I × amplitude × N is 32768"};
    }
    if (!played_[written.instrument] || note.gain_db > instrument.keyboard_gain_db) {
      instrument.keyboard_gain_db = note.gain_db;
    }
    played_[written.instrument] = true;
    last_onset_ = std::max(last_onset_, note.reach);
    last_end_ = std::max(last_end_, start + so_far_[last].end);
    inverts_ = inverts_ || amplitude < 0;
    notes_.push_back({note, notes_.size(), &written});
    return {};
  }

  [[nodiscard]] std::optional<ChartRemark> check_open_notes() const {
    std::priority_queue<double, std::vector<double>, std::greater<>> last_onsets;
    for (const PlacedNote& placed : notes_) {
      while (!last_onsets.empty() && last_onsets.top() <= placed.note.first_onset) {
        last_onsets.pop();
      }
      if (last_onsets.size() == image::open_notes) {
        return remark(*placed.written, "with this note the chart passes the limit of " +
                                           std::to_string(image::open_notes) + " notes at once");
      }
      last_onsets.push(placed.note.reach);
    }
    return std::nullopt;
  }

  void write_image(Score& score, std::uint32_t inverted_source) const {
    const image::Header header{.kind = ScoreKind::chart,
                               .entries = static_cast<std::uint32_t>(notes_.size()),
                               .instruments = static_cast<std::uint32_t>(instruments_.size()),
                               .instrument_grains = static_cast<std::uint32_t>(grains_.size()),
                               .inverted_source = inverted_source,
                               .seconds = score.seconds,
                               .longest_grain_seconds = longest_ms_ / 1000,
                               .constants = default_grain().values};
    score.image.reserve(sizeof header + instruments_.size() * sizeof(image::Instrument) +
                        grains_.size() * sizeof(image::InstrumentGrain) +
                        notes_.size() * sizeof(image::Note));
    image::append<image::Header>(score.image, {&header, 1});
    image::append<image::Instrument>(score.image, instruments_);
    image::append<image::InstrumentGrain>(score.image, grains_);
    double reach = -image::furthest_seconds;
    for (const PlacedNote& placed : notes_) {
      image::Note note = placed.note;
      note.reach = reach = std::max(reach, note.reach);
      image::append<image::Note>(score.image, {&note, 1});
    }
  }

  [[nodiscard]] ChartRemark remark(const Chart::Note& note, std::string message) const {
    const std::size_t length = chart_.instruments[note.instrument].name.size();
    return {note.place, static_cast<std::uint32_t>(length), std::move(message)};
  }

  static std::string too_long() {
    return "here the chart passes the limit of " + print_number(image::furthest_seconds) +
           " seconds";
  }

  const Chart& chart_;
  std::vector<image::Instrument> instruments_;
  std::vector<bool> played_;
  std::vector<image::InstrumentGrain> grains_;
  std::vector<SoFar> so_far_;
  std::vector<PlacedNote> notes_;
  std::uint64_t grain_count_ = 0;
  double blocks_end_ = 0;
  double last_onset_ = 0;
  double last_end_ = 0;
  double longest_ms_ = 0;
  bool inverts_ = false;
};

}  // namespace

void compile_chart(ChartReading& reading, std::string_view text) {
  Compiler compiler(reading.chart);
  reading.error = compiler.run();
  if (reading.error) {
    return;
  }
  reading.piece = compiler.piece(text);
  if (reading.piece->score->grains == 0) {
    reading.warnings.push_back({reading.chart.blocks.front().place, 3,
                                "the chart is silent: no note sounds within both [t1, t2] and "
                                "[ta, tb]"});
  }
}

}  // namespace quern
