#include "app/studio/exporter.h"

#include <algorithm>

#include "app/jobs/packing.h"
#include "app/jobs/parcels.h"

namespace quern {

Exporter::Exporter(Platform& platform, const Document& document, Sounds& sounds, Files& files,
                   Messages& messages)
    : platform_(platform),
      document_(document),
      sounds_(sounds),
      files_(files),
      messages_(messages),
      job_(platform.jobs()) {}

ExportSettings Exporter::suggested() const {
  const Patch& patch = document_.patch();
  ExportSettings settings{.speakers = patch.speakers};
  if (const Score* score = document_.score()) {
    settings.seconds = score->seconds;
    settings.rate = score->rate;
  } else if (patch.timeline.length > 0 && patch.timeline.speed > 0) {
    settings.seconds = patch.timeline.length / patch.timeline.speed;
  }
  return settings;
}

std::uint64_t Exporter::bytes(const ExportSettings& settings) const {
  const std::vector<Stream>& streams = document_.patch().streams;
  const auto heard = std::count_if(streams.begin(), streams.end(), [&](const Stream& stream) {
    return is_audible(stream, streams);
  });
  const double seconds =
      settings.seconds > 0 ? std::min(settings.seconds, longest_export_seconds) : 0;
  return (settings.stems ? heard : 1) *
         wav_file_bytes({settings.rate, settings.speakers, settings.format},
                        static_cast<std::uint64_t>(seconds * settings.rate));
}

void Exporter::start(const ExportSettings& settings) {
  // The files are held until they are complete. The command line writes as it goes.
  constexpr std::uint64_t most_bytes = std::uint64_t{8} << 30;
  if (bytes(settings) > most_bytes) {
    messages_.fail("That is more than 8 GiB. Export less, or use quern render.");
    return;
  }
  place({"export_sound", settings, ".wav"});
}

void Exporter::start_grain_list(double seconds) {
  place({"export_grains", {.seconds = seconds}, ".csv"});
}

void Exporter::cancel() {
  waiting_.reset();
  job_.cancel();
  made_.clear();
}

void Exporter::place(const Order& order) {
  if (running()) {
    return;
  }
  waiting_ = order;
  sounds_.when_loaded([this] {
    if (const auto latest = std::exchange(waiting_, std::nullopt)) {
      run(*latest);
    }
  });
}

void Exporter::run(const Order& order) {
  ExportRequest request{order.settings, pack_piece(document_.piece())};
  for (const Source& source : document_.patch().sources) {
    const Sound& sound = sounds_.at(static_cast<int>(request.sounds.size()));
    request.sounds.push_back(sound.file);
    if (sound.state == SoundState::missing || sound.state == SoundState::failed) {
      messages_.warn("The export lacks the sound " + source_label(source) + ".");
    } else if (source.kind == SourceKind::live) {
      messages_.warn("Live input is silent in an export. Record it, or keep the buffer first.");
    }
  }
  const auto finish = [this, piece = document_.snapshot(), order](const Result<Blobs>& done) {
    auto made = std::exchange(made_, {});
    if (!done) {
      messages_.fail(done.error().in("Export").message);
      return;
    }
    messages_.warn(Unpacker(done->front()).texts(), "Export");
    for (const auto& [suffix, pieces] : made) {
      files_.save(file_name_for(*piece, suffix + std::string(order.extension)), pieces);
    }
  };
  job_.start(order.job, request.pack(), finish, [this](const Blobs& partial) { take(partial); });
}

void Exporter::take(const Blobs& partial) {
  if (const std::string suffix = partial[0].text(); made_.empty() || made_.back().first != suffix) {
    made_.emplace_back(suffix, Blobs{});
  }
  made_.back().second.push_back(platform_.set_aside(partial[1]));
}

}  // namespace quern
