#pragma once

#include <optional>
#include <string>

#include "app/studio/files.h"
#include "app/studio/sharing.h"
#include "engine/audio_file/wav_writer.h"

namespace quern {

/// Records what is played to a float WAV file, which is saved when the recording stops.
class Recorder {
 public:
  Recorder(Platform& platform, const Document& document, Transport& transport,
           const Sharing& sharing, Files& files, Messages& messages);

  /// While stopped it also plays, and the recording begins with the piece's first frame.
  void start();
  void stop();
  void toggle();
  [[nodiscard]] bool recording() const { return recording_; }
  /// Until the last frames have arrived and the file has been handed over to be saved.
  [[nodiscard]] bool busy() const { return recording_ || stopping_; }
  [[nodiscard]] double seconds() const;

  void update();

 private:
  void write(const Audio& audio);
  void set_aside();
  void finish();

  Platform& platform_;
  const Document& document_;
  Transport& transport_;
  const Sharing& sharing_;
  Files& files_;
  Messages& messages_;
  bool recording_ = false;
  bool stopping_ = false;
  double rate_ = 0;
  std::optional<WavWriter> writer_;
  std::string buffer_;
  std::string first_piece_;  ///< Kept at hand, because its header changes at the end.
  Blobs pieces_;
};

}  // namespace quern
