#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "app/document/document.h"
#include "app/jobs/waveform.h"
#include "app/studio/messages.h"
#include "engine/player/sources.h"

namespace quern {

enum class SoundState : std::uint8_t {
  generated,  ///< A wave or live input. There is nothing to load.
  loading,
  ready,
  missing,  ///< A user's sound that is not here. The other fields describe its stand-in.
  failed,   ///< A factory sound that could not be fetched, or any past the limit. It is silent.
};

struct Sound {
  SoundState state = SoundState::generated;
  double progress = 0;  ///< While loading.
  Blob file;            ///< To hand to a job.
  double seconds = 0;
  double rate = 0;
  int channels = 0;
  Waveform waveform;
  std::shared_ptr<const SourceFeed> feed;
};

/// The recordings behind the document's sources. Factory sounds are fetched when a patch needs
/// them, and users' sounds are found by their hash.
class Sounds {
 public:
  Sounds(Platform& platform, Document& document, Messages& messages);
  ~Sounds();

  /// For any index. The reference lasts until the next `update`.
  [[nodiscard]] const Sound& at(int source) const;
  /// Whether any sound of the document is on its way.
  [[nodiscard]] bool loading() const;
  /// For the player.
  [[nodiscard]] const SourceFeeds& feeds() const;
  /// Calls back once no sound of the document is on its way.
  void when_loaded(std::function<void()> then);

  /// Decodes a user's sound and keeps it, also in storage, and gives the source that names it.
  /// `import_progress` and `cancel_import` concern all that are under way.
  void import(NamedBlob file, Callback<Result<Source>> done);
  [[nodiscard]] bool importing() const;
  [[nodiscard]] double import_progress() const;
  void cancel_import();
  /// Keeps a project's sound, to be decoded when a patch needs it.
  void keep(const std::string& hash, const Blob& file);
  /// The length of a sound that is loaded. Otherwise 0.
  [[nodiscard]] double seconds_of(const Source& source) const;
  /// Tries again for what is missing or failed.
  void retry();

  /// Refuses a patch whose sounds, as far as they are known, pass the limit and the document's.
  [[nodiscard]] Status check_limit(const Patch& patch) const;
  /// What a warning about full storage offers.
  void on_storage_full(Action action);

  void update();
  /// Grows when `feeds` changes.
  [[nodiscard]] std::uint64_t revision() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// "Tabla", "voice.wav", "Sine", "Live input".
std::string source_label(const Source& source);

}  // namespace quern
