// What the studio needs from the desktop or the browser. Everything here is called on the UI
// thread. A callback comes exactly once, on that thread, during the call or later; none may come
// after the studio is gone.
//
// Events go the other way by calling the studio: Studio::start, Files::open for a dropped file,
// Sharing::navigate for Back, and Autosave::flush before closing.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "app/jobs/job.h"
#include "engine/base/result.h"
#include "engine/player/connection.h"

namespace quern {

template <typename T>
using Callback = std::function<void(T)>;

struct InputDevice {
  std::string id;
  std::string name;
};

/// An engine on an output device, and the input that feeds it.
class AudioDevice {
 public:
  struct State {
    /// Counts the engines made so far, so 0 before the first. A new one gets the piece again.
    int engine = 0;
    double rate = 0;
    double latency_seconds = 0;  ///< From the engine to the ear.
    bool suspended = false;      ///< The system has paused or lost the device; `start` may mend it.
    bool input_open = false;     ///< False again once the input is unplugged.
  };

  virtual ~AudioDevice() = default;
  /// Opens or resumes the device. It fails, within a few seconds, if none starts.
  virtual void start(Callback<Status> done) = 0;
  [[nodiscard]] virtual State state() const = 0;
  /// Only while there is an engine.
  virtual Connection& connection() = 0;

  /// After `start`. An empty id is the default input. It replaces an input that is open.
  virtual void open_input(const std::string& id, Callback<Status> done) = 0;
  virtual void close_input() = 0;
  /// A browser names them only once an input has been open.
  virtual std::vector<InputDevice> inputs() = 0;
};

/// Outlives the program: IndexedDB, or the user's data folder. A key is "folder/name" in lower-case
/// letters, digits and hyphens. Requests take effect in the order they are made.
class Storage {
 public:
  virtual ~Storage() = default;
  /// Whole or not at all. The error says when the storage is full.
  virtual void write(const std::string& key, Blob bytes, Callback<Status> done) = 0;
  /// The blob can only be handed on. A key that is not there is an error.
  virtual void read(const std::string& key, Callback<Result<Blob>> done) = 0;
  virtual void read_text(const std::string& key, Callback<Result<std::string>> done) = 0;
  /// The whole keys in a folder, in any order.
  virtual void list(const std::string& folder, Callback<std::vector<std::string>> done) = 0;
  virtual void remove(const std::string& key) = 0;
};

struct NamedBlob {
  std::string name;  ///< Without a folder.
  Blob bytes;
};

class Platform {
 public:
  virtual ~Platform() = default;

  virtual JobRunner& jobs() = 0;
  virtual AudioDevice& audio() = 0;
  virtual Storage& storage() = 0;

  /// Seconds on a clock that never goes back.
  virtual double now() = 0;
  /// Seconds since 1970.
  virtual double calendar_time() = 0;
  virtual std::uint32_t random_seed() = 0;

  /// The file of a factory sound.
  virtual void fetch_sound(const std::string& name, Callback<Result<Blob>> done) = 0;
  /// Decodes a format that only the platform knows, such as M4A, into a float WAV file.
  virtual void convert_sound(const Blob& /*file*/, const Callback<Result<Blob>>& done) {
    done(Error{"only the browser reads this format: convert it to WAV or FLAC"});
  }
  /// Moves bytes out of the program's own memory, where the platform has a better place.
  virtual Blob set_aside(Blob bytes) { return bytes; }

  /// Lets the user choose files. None if they cancel.
  virtual void pick_files(Callback<std::vector<NamedBlob>> done) = 0;
  /// Saves the pieces, joined, under a suggested name. The answer is the name or path to tell the
  /// user. It never replaces a file unasked.
  virtual void save_file(const std::string& name, Blobs pieces,
                         Callback<Result<std::string>> done) = 0;
  virtual void copy_text(const std::string& text, Callback<Status> done) = 0;
  virtual void paste_text(Callback<Result<std::string>> done) = 0;

  /// What precedes "#" in a link. It may be empty.
  virtual std::string link_base() { return {}; }
  /// Puts a fragment, from "#" on, in the address bar. Back returns from a `new_entry`.
  virtual void show_link(const std::string& /*fragment*/, bool /*new_entry*/) {}
  /// Says a message to screen readers.
  virtual void announce(const std::string& /*text*/, bool /*urgent*/) {}

  /// Listens to every MIDI input, also those plugged in later. `receive` gets whole messages.
  virtual void open_midi(Callback<std::span<const std::uint8_t>> receive,
                         Callback<Status> done) = 0;
  /// The names of the inputs that are connected now.
  virtual std::vector<std::string> midi_inputs() = 0;
};

}  // namespace quern
