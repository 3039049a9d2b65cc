#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "app/studio/files.h"
#include "engine/project/export_settings.h"

namespace quern {

/// Renders the document to WAV files in a job, so that playing goes on undisturbed.
class Exporter {
 public:
  Exporter(Platform& platform, const Document& document, Sounds& sounds, Files& files,
           Messages& messages);

  /// The piece's own length, rate and speakers, where it has them.
  [[nodiscard]] ExportSettings suggested() const;
  /// The size of all the files.
  [[nodiscard]] std::uint64_t bytes(const ExportSettings& settings) const;

  void start(const ExportSettings& settings);
  /// Saves the grains of the first `seconds` as a CSV file.
  void start_grain_list(double seconds);
  void cancel();
  [[nodiscard]] bool running() const { return waiting_.has_value() || job_.running(); }
  [[nodiscard]] double progress() const { return job_.running() ? job_.progress() : 0; }

 private:
  struct Order {
    std::string_view job;
    ExportSettings settings;
    std::string_view extension;
  };

  void place(const Order& order);
  void run(const Order& order);
  void take(const Blobs& partial);

  Platform& platform_;
  const Document& document_;
  Sounds& sounds_;
  Files& files_;
  Messages& messages_;
  Job job_;
  std::optional<Order> waiting_;                     ///< For the sounds.
  std::vector<std::pair<std::string, Blobs>> made_;  ///< Each file's suffix, and its pieces.
};

}  // namespace quern
