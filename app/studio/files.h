#pragma once

#include <deque>
#include <optional>
#include <string>

#include "app/studio/pieces.h"
#include "app/studio/transport.h"

namespace quern {

/// What to do with a sound that is opened. One that a source is missing relinks it instead.
struct SoundUse {
  enum class Kind : std::uint8_t {
    granulate,  ///< A new piece that plays it at once. Further sounds become its sources.
    add,        ///< One more source.
    replace,    ///< In place of the source `index`.
  };
  Kind kind = Kind::granulate;
  int index = 0;
};

/// Opens and saves files. The content decides what a file is: a sound, a patch, a project, a chart,
/// a grain list, a link or a Scala scale. Results and errors are shown as messages.
class Files {
 public:
  Files(Platform& platform, Document& document, Sounds& sounds, Transport& transport,
        Pieces& pieces, Messages& messages);

  /// For dropped files. They are opened in turn.
  void open(std::vector<NamedBlob> files, SoundUse use = {});
  /// Lets the user choose them.
  void pick(SoundUse use = {});
  [[nodiscard]] bool busy() const { return opening_ || !queue_.empty(); }
  [[nodiscard]] const std::string& busy_with() const { return current_; }
  [[nodiscard]] double progress() const;
  void cancel();
  /// The lane that a Scala file tunes. The UI keeps it at the selection; any lane but `frequency`
  /// means the stream's `pitch`.
  void aim_scales_at(int stream, LaneId lane);

  /// A .json file, or the .somg of a chart.
  void save_patch();
  /// A .quern file, with the user's sounds.
  void save_project();
  /// A failure offers to try again. For the `only_copy` of something, that offer does not go away.
  void save(const std::string& name, const Blobs& pieces, bool only_copy = false);

  void update();

 private:
  struct Waiting {
    NamedBlob file;
    SoundUse use;
    std::string list_patch;  ///< JSON of the patch that a grain list is to play on.
  };

  Status open_identified(const Waiting& waiting, const Blobs& found);
  Status open_piece(const Waiting& waiting, Piece piece);
  void open_sound(const Waiting& waiting, const std::string& link);
  Status use_sound(const Source& source, SoundUse use);
  bool relink(const Source& source);
  Status open_scale(const std::string& name, const std::string& text);

  Platform& platform_;
  Document& document_;
  Sounds& sounds_;
  Transport& transport_;
  Pieces& pieces_;
  Messages& messages_;
  std::deque<Waiting> queue_;
  std::string current_;
  bool opening_ = false;
  Job reading_;
  Job packing_;
  bool granulated_ = false;  ///< A sound of those now being opened has made a new piece.
  int scale_stream_ = 0;
  LaneId scale_lane_ = LaneId::pitch;
};

}  // namespace quern
