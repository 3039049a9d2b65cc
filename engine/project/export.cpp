#include "engine/project/export.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "engine/base/limits.h"
#include "engine/base/text.h"
#include "engine/link/open.h"
#include "engine/project/loop_seam.h"
#include "engine/project/paths.h"
#include "engine/sequence/listing.h"

namespace quern {
namespace {

constexpr std::size_t least_chunk_frames = 8192;
/// A longer chart cannot be packed into a link, and trying would take long.
constexpr std::size_t longest_linked_chart = 16 * limits::link_bytes;

std::uint64_t frames_in(double seconds, int rate) {
  return static_cast<std::uint64_t>(
      std::llround(std::clamp(seconds, 0.0, longest_export_seconds) * rate));
}

std::vector<std::size_t> audible_streams(const Patch& patch) {
  std::vector<std::size_t> audible;
  for (std::size_t i = 0; i < patch.streams.size(); ++i) {
    if (is_audible(patch.streams[i], patch.streams)) {
      audible.push_back(i);
    }
  }
  return audible;
}

/// Muting keeps every stream at its index, on which its random draws depend.
void keep_one_stream(Patch& patch, std::size_t kept) {
  const auto isolate = [&](std::vector<Stream>& streams) {
    for (std::size_t i = 0; i < streams.size(); ++i) {
      streams[i].mute = streams[i].mute || i != kept;
    }
  };
  isolate(patch.streams);
  for (Scene& scene : patch.scenes) {
    isolate(scene.streams);
  }
  patch.master.limiter = false;
  patch.live.dry = 0;
}

std::string stem_suffix(const Stream& stream, std::size_t index) {
  const std::string name(trim(first_bytes(stream.name, 64)));
  return "-" + std::to_string(index + 1) + (name.empty() ? "" : " " + portable_file_name(name));
}

std::string link_to_carry(const Piece& piece) {
  if (piece.score && piece.score->text.size() > longest_linked_chart) {
    return {};
  }
  const auto link = link_of(piece);
  return link ? *link : std::string();
}

bool ends_by(const Piece& piece, double seconds) {
  const std::optional<double> end =
      piece.score ? piece.score->loop_seconds : end_seconds(piece.patch);
  return end && *end <= seconds;
}

/// Renders one file.
class Take {
 public:
  Take(const Piece& piece, const Sources& sources, const ExportSettings& settings,
       const RenderOptions& options, Progress progress)
      : piece_(piece),
        sources_(sources),
        settings_(settings),
        options_(options),
        progress_(std::move(progress)),
        first_(frames_in(settings.start, settings.rate)),
        length_(frames_in(settings.seconds, settings.rate)) {}

  Status write_to(WavWriter& writer) {
    std::optional<LoopSeam> seam;
    work_ = first_ + length_;
    if (settings_.loop) {
      seam.emplace(length_, settings_.rate, ends_by(piece_, settings_.start + settings_.seconds),
                   piece_.patch.master.limiter);
      work_ = 2 * work_ + seam->frames();
      QUERN_TRY(study(*seam));
    }
    OfflineRenderer renderer(piece_, sources_, options_);
    QUERN_TRY(play(renderer, first_, {}));
    QUERN_TRY(play(renderer, length_, [&](Channels channels, std::size_t frames) {
      if (seam) {
        seam->join(channels, frames);
      }
      const std::vector<const float*> samples(channels.begin(), channels.end());
      return writer.write(samples, frames);
    }));
    skipped_grains_ = renderer.skipped();
    return writer.finish();
  }

  [[nodiscard]] std::uint64_t skipped_grains() const { return skipped_grains_; }

 private:
  using Channels = std::span<float* const>;
  using Listener = std::function<Status(Channels, std::size_t frames)>;

  /// The file's start depends on what follows its end, so a loop is rendered twice.
  Status study(LoopSeam& seam) {
    OfflineRenderer renderer(piece_, sources_, options_);
    const auto keep_in = [](Audio& audio) {
      return [&audio](Channels channels, std::size_t frames) {
        audio.channels.resize(channels.size());
        for (std::size_t c = 0; c < channels.size(); ++c) {
          audio.channels[c].insert(audio.channels[c].end(), channels[c], channels[c] + frames);
        }
        return Status{};
      };
    };
    Audio head;
    Audio tail;
    QUERN_TRY(play(renderer, first_, {}));
    QUERN_TRY(play(renderer, seam.frames(), keep_in(head)));
    QUERN_TRY(play(renderer, length_ - seam.frames(), {}));
    QUERN_TRY(play(renderer, seam.frames(), keep_in(tail)));
    seam.prepare(head, std::move(tail));
    return {};
  }

  Status play(OfflineRenderer& renderer, std::uint64_t frames, const Listener& listener) {
    const auto block = static_cast<std::size_t>(settings_.block);
    const std::size_t chunk = (least_chunk_frames + block - 1) / block * block;
    const auto speakers = static_cast<std::size_t>(renderer.speakers());
    std::vector<float> buffer(chunk * speakers);
    std::vector<float*> channels(speakers);
    const auto point_at = [&](std::size_t frame) {
      for (std::size_t c = 0; c < speakers; ++c) {
        channels[c] = &buffer[c * chunk + frame];
      }
      return Channels(channels);
    };
    while (frames > 0) {
      const auto count = static_cast<std::size_t>(std::min<std::uint64_t>(frames, chunk));
      for (std::size_t at = 0; at < count; at += block) {
        renderer.render(point_at(at), std::min(block, count - at));
      }
      if (listener) {
        QUERN_TRY(listener(point_at(0), count));
      }
      frames -= count;
      done_ += count;
      if (!progress_(static_cast<double>(done_) / static_cast<double>(work_))) {
        return Error{"cancelled"};
      }
    }
    return {};
  }

  const Piece& piece_;
  const Sources& sources_;
  const ExportSettings& settings_;
  const RenderOptions& options_;
  Progress progress_;
  std::uint64_t first_;
  std::uint64_t length_;
  std::uint64_t work_ = 0;
  std::uint64_t done_ = 0;
  std::uint64_t skipped_grains_ = 0;
};

}  // namespace

Status check_export(const Piece& piece, const ExportSettings& settings) {
  const auto is_length = [](double s) { return s >= 0 && s <= longest_export_seconds; };
  if (!is_length(settings.seconds) || !is_length(settings.start)) {
    return Error{"the length of a render has a limit of " +
                 std::to_string(static_cast<int>(longest_export_seconds)) + " seconds"};
  }
  if (settings.rate < limits::lowest_rate || settings.rate > limits::highest_rate ||
      settings.speakers < 1 || settings.speakers > limits::speakers || settings.block < 1 ||
      settings.block > largest_export_block) {
    return Error{"the rate, the number of speakers or the block size is out of range"};
  }
  if (settings.stems && piece.score) {
    return Error{"stems need a patch: a chart or a grain list has no streams to take apart"};
  }
  if (settings.stems && audible_streams(piece.patch).empty()) {
    return Error{"there are no stems, because no stream can be heard"};
  }
  return {};
}

std::vector<std::string> export_suffixes(const Piece& piece, const ExportSettings& settings) {
  if (!settings.stems || piece.score) {
    return {""};
  }
  std::vector<std::string> suffixes;
  for (const std::size_t index : audible_streams(piece.patch)) {
    suffixes.push_back(stem_suffix(piece.patch.streams[index], index));
  }
  return suffixes;
}

std::uint64_t export_file_bytes(const ExportSettings& settings) {
  return wav_file_bytes({settings.rate, settings.speakers, settings.format},
                        frames_in(settings.seconds, settings.rate));
}

Status export_wav(const Piece& piece, const Sources& sources, const ExportSettings& settings,
                  const OpenExport& open, Warnings& warnings, const Progress& progress,
                  const RenderOptions& inputs) {
  QUERN_TRY(check_export(piece, settings));
  const std::vector<std::string> suffixes = export_suffixes(piece, settings);
  const WavSpec spec{settings.rate, settings.speakers, settings.format, link_to_carry(piece)};
  RenderOptions options = inputs;
  options.rate = settings.rate;
  std::uint64_t clipped = 0;
  std::uint64_t skipped = 0;
  for (std::size_t i = 0; i < suffixes.size(); ++i) {
    Piece part = piece;
    part.patch.speakers = settings.speakers;
    if (settings.stems) {
      keep_one_stream(part.patch, audible_streams(piece.patch)[i]);
    }
    auto sink = open(suffixes[i]);
    QUERN_TRY(sink);
    WavWriter writer(spec, frames_in(settings.seconds, settings.rate), *std::move(sink));
    Take take(part, sources, settings, options, [&](double done) {
      return carry_on(progress,
                      (static_cast<double>(i) + done) / static_cast<double>(suffixes.size()));
    });
    QUERN_TRY(take.write_to(writer));
    clipped += writer.clipped_samples();
    skipped += take.skipped_grains();
  }
  if (skipped > 0) {
    warnings.push_back(skipped_grains_warning(skipped));
  }
  if (clipped > 0) {
    warnings.push_back(std::to_string(clipped) +
                       " samples were clipped at full scale: lower the gain, or use float samples");
  }
  return {};
}

std::string skipped_grains_warning(std::uint64_t count) {
  return std::to_string(count) + " grains were skipped at the cap on grains at once";
}

}  // namespace quern
