#include "engine/player/offline.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/dsp/resampler.h"
#include "engine/player/controllers.h"
#include "engine/player/parts.h"
#include "engine/player/performer.h"
#include "engine/sequence/listing.h"

namespace quern {
namespace {

/// Holds the parts of setups where they already are, for as long as a performer needs them.
class Store {
 public:
  std::unique_ptr<Setup> set_up(const Parts& parts) {
    auto setup = std::make_unique<Setup>();
    setup->settings = parts.settings;
    setup->image = keep<std::byte>(parts.image);
    setup->resting_image = keep<std::byte>(parts.resting_image);
    setup->score = keep<std::byte>(parts.score);
    for (std::size_t index = 0; index < parts.sources.size(); ++index) {
      const SourcePart& source = parts.sources[index];
      setup->source_slots[index] = {source.shape, keep<float>(source.block).data()};
    }
    for (std::size_t index = 0; index < parts.envelopes.size(); ++index) {
      const EnvelopePart& envelope = parts.envelopes[index];
      setup->envelope_slots[index] = {envelope.shape, keep<Point>(envelope.points)};
    }
    return setup;
  }

  void drop_unused(const Performer& performer) {
    for (auto entry = kept_.begin(); entry != kept_.end();) {
      const auto memory = memory_of(entry->second);
      const bool needed = performer.uses(memory) || performer.grains_read(memory);
      entry = needed ? std::next(entry) : kept_.erase(entry);
    }
  }

 private:
  static std::span<const std::byte> memory_of(const Part& part) {
    return {part.data.get(), static_cast<std::size_t>(part.size)};
  }

  template <typename T>
  std::span<const T> keep(const Part& part) {
    if (part.size == 0) {
      return {};
    }
    Part& kept = kept_.try_emplace(part.key, part).first->second;
    if (!kept.data) {
      const auto zeros =
          std::make_shared<std::vector<float>>(memory_of(part).size() / sizeof(float));
      kept.data = {zeros, reinterpret_cast<const std::byte*>(zeros->data())};
    }
    return {reinterpret_cast<const T*>(kept.data.get()), memory_of(kept).size() / sizeof(T)};
  }

  std::map<std::string, Part> kept_;
};

/// A performer with the live input and the MIDI that a render gives it.
struct Session {
  Session(const Piece& to_play, const Sources& sources, const RenderOptions& how,
          GrainWatcher* watcher = nullptr)
      : piece(to_play),
        recordings(recordings_of(sources)),
        options(how),
        speakers(to_play.patch.speakers),
        resampler(how.input ? how.input->rate : how.rate, how.rate),
        performer(how.rate, watcher) {
    performer.load(*set_up());
    performer.play();
    make_quantum();  // The master's delay.
  }

  std::unique_ptr<Setup> set_up() {
    return store.set_up(maker.take_apart(piece, recordings, options.rate));
  }

  void play_midi() {
    const double now = static_cast<double>(frames_made) / options.rate;
    const double end = static_cast<double>(frames_made + quantum_frames) / options.rate;
    std::size_t count = 0;
    while (count < options.midi.size() && options.midi[count].time < end) {
      ++count;
    }
    const std::span<const MidiEvent> events = options.midi.first(count);
    options.midi = options.midi.subspan(count);

    // Edits come first, so that a note finds the scene that was chosen with it.
    bool edited = false;
    for (const MidiEvent& event : events) {
      const ControllerEffect effect = apply_controller(piece.patch, event.message);
      edited |= effect.edited;
      if (effect.freeze) {
        performer.freeze(*effect.freeze);
      }
    }
    if (edited) {
      performer.edit(*set_up(), When::now);
      store.drop_unused(performer);
    }
    for (const MidiEvent& event : events) {
      performer.midi(event.message, std::max(0.0, event.time - now));
    }
  }

  void make_quantum() {
    play_midi();
    StereoTrack input{};
    if (options.input && !options.input->channels.empty()) {
      const auto& channels = options.input->channels;
      resampler.read(channels[0], frames_made, input[0]);
      input[1] = input[0];
      if (channels.size() > 1) {
        resampler.read(channels[1], frames_made, input[1]);
      }
    }
    output = performer.render(input);
    frames_made += quantum_frames;
  }

  Piece piece;
  Recordings recordings;
  RenderOptions options;  ///< Its MIDI events are those still to come.
  int speakers;
  Resampler resampler;
  PartMaker maker;
  Store store;
  Performer performer;

  ConstBus output;
  std::size_t frame = quantum_frames;  ///< The next one of `output`.
  std::uint64_t frames_made = 0;
};

struct GrainCollector : GrainWatcher {
  void on_grain(const Grain& grain, const PerLane<std::uint8_t>*, double) override {
    grains.push_back(grain);
  }

  std::vector<Grain> grains;
};

std::uint64_t list_performed_grains(const Piece& piece, const Sources& sources, double seconds,
                                    const std::function<bool(const Grain&)>& visit,
                                    const RenderOptions& options) {
  constexpr double patience_seconds = 60;
  double last_event = std::max(options.input ? options.input->seconds() : 0,
                               options.midi.empty() ? 0 : options.midi.back().time);
  GrainCollector collector;
  const auto session = std::make_unique<Session>(piece, sources, options, &collector);
  for (;; session->make_quantum()) {
    // A chart's notes and the keys that play beside them arrive one after the other.
    std::stable_sort(collector.grains.begin(), collector.grains.end(),
                     [](const Grain& a, const Grain& b) { return a.time < b.time; });
    for (const Grain& grain : collector.grains) {
      if (grain.time >= seconds || !visit(grain)) {
        return session->performer.skipped();
      }
      last_event = std::max(last_event, grain.time);
    }
    collector.grains.clear();
    const double end = std::isinf(seconds) ? last_event + patience_seconds : seconds;
    if (!session->performer.playing() ||
        static_cast<double>(session->frames_made) / options.rate >= end) {
      return session->performer.skipped();
    }
  }
}

}  // namespace

struct OfflineRenderer::State : Session {
  using Session::Session;
};

OfflineRenderer::OfflineRenderer(const Piece& piece, const Sources& sources,
                                 const RenderOptions& options)
    : state_(std::make_unique<State>(piece, sources, options)) {}

OfflineRenderer::~OfflineRenderer() = default;

int OfflineRenderer::speakers() const { return state_->speakers; }
std::uint64_t OfflineRenderer::started() const { return state_->performer.started(); }
std::uint64_t OfflineRenderer::skipped() const { return state_->performer.skipped(); }

void OfflineRenderer::render(std::span<float* const> speakers, std::size_t frames) {
  State& state = *state_;
  for (std::size_t done = 0; done < frames;) {
    if (state.frame == quantum_frames) {
      state.make_quantum();
      state.frame = 0;
    }
    const std::size_t count = std::min(frames - done, quantum_frames - state.frame);
    for (std::size_t speaker = 0; speaker < speakers.size(); ++speaker) {
      if (speaker < state.output.size()) {
        std::copy_n(state.output[speaker].data() + state.frame, count, speakers[speaker] + done);
      } else {
        std::fill_n(speakers[speaker] + done, count, 0.0F);
      }
    }
    state.frame += count;
    done += count;
  }
}

Audio render_audio(const Piece& piece, const Sources& sources, double seconds,
                   const RenderOptions& options) {
  OfflineRenderer renderer(piece, sources, options);
  const auto frames = static_cast<std::size_t>(std::round(seconds * options.rate));
  Audio audio{options.rate};
  audio.channels.resize(renderer.speakers());
  std::vector<float*> buffers;
  for (std::vector<float>& channel : audio.channels) {
    channel.resize(frames);
    buffers.push_back(channel.data());
  }
  renderer.render(buffers, frames);
  return audio;
}

std::uint64_t list_grains(const Piece& piece, const Sources& sources, double seconds,
                          const std::function<bool(const Grain&)>& visit,
                          const RenderOptions& options) {
  if (options.input || !options.midi.empty()) {
    return list_performed_grains(piece, sources, seconds, visit, options);
  }
  if (piece.score) {
    return for_each_score_grain(piece, seconds, visit);
  }
  Store store;
  const auto setup =
      store.set_up(PartMaker().take_apart(piece, recordings_of(sources), options.rate));
  return for_each_grain(piece.patch, {.seconds = seconds}, setup->sources(),
                        [&](const SequencedGrain& next) { return visit(next.grain); });
}

}  // namespace quern
