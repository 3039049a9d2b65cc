#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "app/jobs/job.h"
#include "app/jobs/waveform.h"
#include "app/studio/atom_player.h"
#include "app/studio/studio.h"
#include "engine/analysis/atom_edits.h"
#include "engine/analysis/pursuit.h"

namespace quern {

/// One sound and its atoms. They lie beside the document, which changes only when a texture is made
/// or the atoms are opened as a piece. Errors are shown as messages.
class Analyser {
 public:
  explicit Analyser(Studio& studio);

  /// The sound that `start` analyses. Until the user chooses, it is the piece's first recording,
  /// and a sound that is dropped on the window is chosen too.
  [[nodiscard]] const NamedBlob& chosen() const { return chosen_; }
  void choose(NamedBlob sound);
  void choose_source(int source);
  void choose_factory_sound(const std::string& name);
  void choose_file();

  void start(const PursuitOptions& options);
  /// Keeps the atoms found so far.
  void cancel();
  [[nodiscard]] bool running() const { return pursuit_.running(); }
  [[nodiscard]] double progress() const { return pursuit_.progress(); }

  /// It grows while the pursuit runs.
  [[nodiscard]] const Analysis& analysis() const { return analysis_; }
  [[nodiscard]] const NamedBlob& analysed() const { return analysed_; }
  [[nodiscard]] const Waveform& waveform() const { return waveform_; }

  /// How many of the atoms are used, from the first found, and their SRR before any edit.
  [[nodiscard]] std::size_t count() const;
  [[nodiscard]] double srr_db() const;
  void set_count(std::size_t count);
  void edit(const AtomEdit& edit);
  void undo_edit();
  [[nodiscard]] const std::vector<AtomEdit>& edits() const { return edits_; }
  /// The atoms in use, edited, and how long they last.
  [[nodiscard]] const std::vector<Atom>& atoms() const { return atoms_; }
  [[nodiscard]] double seconds() const { return seconds_; }

  AtomPlayer& player() { return player_; }

  /// Replaces the piece, in one undo step, and plays it.
  void make_texture();
  /// Whether the piece is the texture that was made last.
  [[nodiscard]] bool texture_is_open() const;
  /// Its streams' densities, against those that it was made with.
  [[nodiscard]] double texture_density() const;
  void set_texture_density(double factor);
  void open_as_piece();
  void save_list();
  void save_chart();
  /// Whether a texture, a piece or a file is under way.
  [[nodiscard]] bool exporting() const { return export_.running(); }

  /// Call it before each frame. Returns whether anything may look different.
  bool update();

 private:
  void watch_sources();
  void receive(const Blobs& parts);
  void reshape();
  [[nodiscard]] Blobs job_input(Hearing of) const;
  void open(std::string_view job, std::string label);
  void save(std::string_view job, std::string_view extension);
  [[nodiscard]] std::string title() const;

  Studio& studio_;
  NamedBlob chosen_;
  NamedBlob analysed_;
  std::optional<Source> first_recording_;
  bool chosen_by_user_ = false;
  int requests_ = 0;  ///< Tells the latest fetch from those it replaces.

  Job pursuit_;
  Job export_;
  Analysis analysis_;
  Waveform waveform_;
  std::size_t most_used_ = most_atoms;
  std::vector<AtomEdit> edits_;
  std::vector<Atom> atoms_;
  double seconds_ = 0;
  std::uint64_t texture_identity_ = 0;
  double made_density_ = 0;
  AtomPlayer player_;
  bool changed_ = false;
};

}  // namespace quern
