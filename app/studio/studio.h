#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "app/document/document.h"
#include "app/studio/autosave.h"
#include "app/studio/exporter.h"
#include "app/studio/files.h"
#include "app/studio/grain_feed.h"
#include "app/studio/live_input.h"
#include "app/studio/messages.h"
#include "app/studio/midi_control.h"
#include "app/studio/overload.h"
#include "app/studio/pieces.h"
#include "app/studio/platform.h"
#include "app/studio/recorder.h"
#include "app/studio/scenes.h"
#include "app/studio/sharing.h"
#include "app/studio/shelf.h"
#include "app/studio/sounds.h"
#include "app/studio/transport.h"

namespace quern {

/// The whole workstation without its pictures. It only holds the parts and keeps them going. One
/// thread uses it, and the platform outlives it.
class Studio {
 public:
  explicit Studio(Platform& platform);
  Studio(const Studio&) = delete;
  Studio& operator=(const Studio&) = delete;

  /// Opens `text` (a link, `seed:N`, JSON …), or the last piece where it is empty. Call it once.
  void start(const std::string& text = {}, std::function<void()> done = {});
  /// Call it before each frame, and at least once a second while nothing is drawn.
  void update();
  /// Grows in `update` whenever something may look different, so an idle UI need not draw.
  [[nodiscard]] std::uint64_t changes() const { return changes_; }

  Platform& platform() { return platform_; }
  Document& document() { return document_; }
  [[nodiscard]] const Patch& patch() const { return document_.patch(); }
  Messages& messages() { return messages_; }
  Sounds& sounds() { return sounds_; }
  Transport& transport() { return transport_; }
  GrainFeed& grains() { return grains_; }
  Pieces& pieces() { return pieces_; }
  Sharing& sharing() { return sharing_; }
  Files& files() { return files_; }
  Shelf& shelf() { return shelf_; }
  Autosave& autosave() { return autosave_; }
  Exporter& exporter() { return exporter_; }
  Recorder& recorder() { return recorder_; }
  LiveInput& live() { return live_; }
  Scenes& scenes() { return scenes_; }
  MidiControl& midi() { return midi_; }
  [[nodiscard]] bool overloaded() const { return overload_.overloaded(); }

 private:
  [[nodiscard]] bool moving() const;

  Platform& platform_;
  Document document_;
  Messages messages_;
  Sounds sounds_;
  Transport transport_;
  GrainFeed grains_;
  Pieces pieces_;
  Sharing sharing_;
  Files files_;
  Shelf shelf_;
  Autosave autosave_;
  Exporter exporter_;
  Recorder recorder_;
  LiveInput live_;
  Scenes scenes_;
  MidiControl midi_;
  OverloadWatch overload_;

  bool started_ = false;
  bool was_moving_ = false;
  std::uint64_t revisions_ = 0;
  std::uint64_t changes_ = 1;
};

}  // namespace quern
