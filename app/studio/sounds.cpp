#include "app/studio/sounds.h"

#include <algorithm>
#include <list>

#include "app/studio/sound_cache.h"
#include "engine/base/text.h"
#include "engine/patch/factory_sounds.h"
#include "engine/patch/names.h"
#include "engine/project/paths.h"

namespace quern {
namespace {

const Error too_much_sound{
    "A patch's sounds hold at most 2^28 samples together, about 46 minutes of stereo. Remove one "
    "first."};

struct Import {
  Import(JobRunner& runner, std::string file_name, Callback<Result<Source>> callback)
      : job(runner), name(std::move(file_name)), done(std::move(callback)) {}
  Job job;
  std::string name;
  Callback<Result<Source>> done;
};

}  // namespace

struct Sounds::State {
  Platform& platform;
  Document& document;
  Messages& messages;
  SoundCache cache{platform, messages};

  /// One for each possible source and an empty one, so that references stay valid.
  std::vector<Sound> shown = std::vector<Sound>(limits::sources + 1);
  SourceFeeds feeds;
  std::vector<Source> sources;  ///< What `shown` and `feeds` describe.
  std::uint64_t cache_revision = 0;
  std::uint64_t revision = 0;
  std::map<std::string, int> missing_messages;  ///< By the source's name.
  std::vector<std::function<void()>> waiting;
  std::list<std::shared_ptr<Import>> imports;

  [[nodiscard]] bool stale() const {
    return sources != document.patch().sources || cache_revision != cache.revision();
  }

  [[nodiscard]] std::uint64_t samples_of(const Patch& patch) const {
    std::set<std::string> counted;
    std::uint64_t samples = 0;
    for (const Source& source : patch.sources) {
      samples += counted.insert(sound_key(source)).second ? cache.samples(source) : 0;
    }
    return samples;
  }

  Sound resolve(const Source& source, std::set<std::string>& wanted) {
    if (sound_key(source).empty()) {
      return {};
    }
    wanted.insert(sound_key(source));
    Sound sound = cache.want(source);
    if (sound.state == SoundState::missing) {
      sound = resolve({.kind = SourceKind::factory, .name = stand_in_sound().name}, wanted);
      if (sound.state != SoundState::loading) {
        sound.state = SoundState::missing;
      }
    }
    return sound;
  }

  void rebuild() {
    sources = document.patch().sources;
    cache_revision = cache.revision();
    std::set<std::string> wanted;
    std::uint64_t samples = 0;
    feeds.clear();
    std::fill(shown.begin(), shown.end(), Sound{});
    for (const Source& source : sources) {
      // The lengths of stored sounds are known only once they are decoded, after the patch opened.
      const std::uint64_t more = wanted.contains(sound_key(source)) ? 0 : cache.samples(source);
      Sound& sound = shown[feeds.size()];
      if (samples + more > limits::samples_in_patch) {
        sound.state = SoundState::failed;
        messages.fail(too_much_sound.in(source_label(source)).message);
      } else {
        samples += more;
        sound = resolve(source, wanted);
      }
      feeds.push_back(sound.feed);
    }
    cache.trim(wanted);
    tell_what_is_missing();
    ++revision;
  }

  void tell_what_is_missing() {
    std::map<std::string, int> told;
    for (std::size_t i = 0; i < sources.size(); ++i) {
      const std::string& name = sources[i].name;
      if (shown[i].state != SoundState::missing || told.contains(name)) {
        continue;
      }
      const auto earlier = missing_messages.extract(name);
      told[name] = earlier ? earlier.mapped()
                           : messages.warn(in_quotes(name) + " is not on this machine, so " +
                                           stand_in_sound().label +
                                           " stands in. Drop the file here to relink it.");
    }
    for (const auto& [name, message] : missing_messages) {
      messages.dismiss(message);
    }
    missing_messages = std::move(told);
  }

  void decode(const std::shared_ptr<Import>& import, const Blob& file, bool converted) {
    const auto decoded = [this, weak = std::weak_ptr(import), file,
                          converted](const Result<Blobs>& result) {
      const auto import = weak.lock();
      if (!result) {
        finish(import, result.error());
        return;
      }
      PreparedSound prepared = PreparedSound::unpack(*result);
      if (prepared.unknown_format.empty()) {
        accept(import, file, std::move(prepared));
      } else if (converted) {
        finish(import, Error{prepared.unknown_format});
      } else {
        convert(import, file, {prepared.unknown_format});
      }
    };
    import->job.start("prepare_sound", {file}, decoded);
  }

  void convert(const std::shared_ptr<Import>& import, const Blob& file, const Error& refusal) {
    platform.convert_sound(file,
                           [this, weak = std::weak_ptr(import), refusal](const Result<Blob>& wav) {
                             const auto import = weak.lock();
                             if (import && wav) {
                               decode(import, *wav, true);
                             } else if (import) {
                               finish(import, refusal);
                             }
                           });
  }

  void accept(const std::shared_ptr<Import>& import, const Blob& file, PreparedSound prepared) {
    const Source source{.kind = SourceKind::file,
                        .name = std::string(first_bytes(import->name, limits::name_bytes)),
                        .hash = prepared.hash};
    messages.warn(prepared.warnings, import->name);
    cache.insert(file, std::move(prepared));
    cache.keep(source.hash, file);
    finish(import, source);
  }

  void finish(const std::shared_ptr<Import>& import, const Result<Source>& outcome) {
    imports.remove(import);
    import->done(outcome ? outcome : outcome.error().in(import->name));
  }
};

Sounds::Sounds(Platform& platform, Document& document, Messages& messages)
    : state_(new State{platform, document, messages}) {}

Sounds::~Sounds() = default;

const Sound& Sounds::at(int source) const {
  return state_->shown[source >= 0 && source < limits::sources ? source : limits::sources];
}

bool Sounds::loading() const {
  const auto first = state_->shown.begin();
  return state_->stale() ||
         std::any_of(first, first + static_cast<int>(state_->sources.size()),
                     [](const Sound& sound) { return sound.state == SoundState::loading; });
}

const SourceFeeds& Sounds::feeds() const { return state_->feeds; }

void Sounds::when_loaded(std::function<void()> then) { state_->waiting.push_back(std::move(then)); }

void Sounds::import(NamedBlob file, Callback<Result<Source>> done) {
  state_->imports.push_back(
      std::make_shared<Import>(state_->platform.jobs(), file.name, std::move(done)));
  state_->decode(state_->imports.back(), file.bytes, false);
}

bool Sounds::importing() const { return !state_->imports.empty(); }

double Sounds::import_progress() const {
  return importing() ? state_->imports.front()->job.progress() : 0;
}

void Sounds::cancel_import() { state_->imports.clear(); }

void Sounds::keep(const std::string& hash, const Blob& file) { state_->cache.keep(hash, file); }

double Sounds::seconds_of(const Source& source) const {
  const Sound* sound = state_->cache.find(sound_key(source));
  return sound != nullptr ? sound->seconds : 0;
}

void Sounds::retry() { state_->cache.forget_failures(); }

Status Sounds::check_limit(const Patch& patch) const {
  if (patch.sources == state_->document.patch().sources) {
    return {};
  }
  // A patch can turn out to be past the limit after it has opened, and must then be able to shrink.
  const std::uint64_t allowed =
      std::max(limits::samples_in_patch, state_->samples_of(state_->document.patch()));
  return state_->samples_of(patch) > allowed ? too_much_sound : Status{};
}

void Sounds::on_storage_full(Action action) { state_->cache.make_room = std::move(action); }

void Sounds::update() {
  State& state = *state_;
  if (state.stale()) {
    state.rebuild();
  }
  state.cache.update();
  for (std::size_t i = 0; i < state.sources.size(); ++i) {
    if (state.shown[i].state == SoundState::loading) {
      const Sound* sound = state.cache.find(sound_key(state.sources[i]));
      state.shown[i].progress = sound != nullptr ? sound->progress : 0;
    }
  }
  if (!state.waiting.empty() && !loading()) {
    for (const auto& then : std::exchange(state.waiting, {})) {
      then();
    }
  }
}

std::uint64_t Sounds::revision() const { return state_->revision; }

std::string source_label(const Source& source) {
  switch (source.kind) {
    case SourceKind::factory: {
      const FactorySound* sound = find_factory_sound(source.name);
      return sound != nullptr ? sound->label : source.name;
    }
    case SourceKind::file:
      return file_name_of(source.name);
    case SourceKind::wave: {
      std::string name(name_of(source.wave));
      name[0] = static_cast<char>(name[0] - 'a' + 'A');
      return name;
    }
    case SourceKind::live:
      break;
  }
  return "Live input";
}

}  // namespace quern
