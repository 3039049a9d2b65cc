#include "app/studio/files.h"

#include <algorithm>

#include "app/document/edits.h"
#include "app/jobs/parcels.h"
#include "engine/base/text.h"
#include "engine/patch/json.h"
#include "engine/patch/scales.h"

namespace quern {

Files::Files(Platform& platform, Document& document, Sounds& sounds, Transport& transport,
             Pieces& pieces, Messages& messages)
    : platform_(platform),
      document_(document),
      sounds_(sounds),
      transport_(transport),
      pieces_(pieces),
      messages_(messages),
      reading_(platform.jobs()),
      packing_(platform.jobs()) {}

void Files::open(std::vector<NamedBlob> files, SoundUse use) {
  if (!busy()) {
    granulated_ = false;
  }
  // A patch that is dropped together with its sounds goes first, so that they relink.
  for (const bool patches : {true, false}) {
    for (const NamedBlob& file : files) {
      if (lower_case(file.name).ends_with(".json") == patches) {
        queue_.push_back({file, use});
        use.kind = use.kind == SoundUse::Kind::replace ? SoundUse::Kind::add : use.kind;
      }
    }
  }
}

void Files::pick(SoundUse use) {
  platform_.pick_files([this, use](std::vector<NamedBlob> files) { open(std::move(files), use); });
}

double Files::progress() const { return sounds_.import_progress(); }

void Files::cancel() {
  queue_.clear();
  reading_.cancel();
  sounds_.cancel_import();
  opening_ = false;
}

void Files::aim_scales_at(int stream, LaneId lane) {
  scale_stream_ = stream;
  scale_lane_ = lane == LaneId::frequency ? lane : LaneId::pitch;
}

void Files::save_patch() {
  const Piece& piece = document_.piece();
  if (!piece.score) {
    save(file_name_for(piece, ".json"), {Blob::of(write_patch(piece.patch))});
  } else if (piece.score->kind == ScoreKind::chart) {
    save(file_name_for(piece, ".somg"), {Blob::of(piece.score->text)});
  } else {
    messages_.note("A grain list is no patch. Export its grains as CSV instead.");
  }
}

void Files::save_project() {
  sounds_.when_loaded([this] {
    const Piece& piece = document_.piece();
    if (piece.score && piece.score->kind == ScoreKind::list) {
      messages_.note("A project holds no grain list. Export its grains as CSV instead.");
      return;
    }
    FileContent content{.text = document_.chart_text(), .piece = pack_piece(piece)};
    int index = 0;
    for (const Source& source : piece.patch.sources) {
      const Sound& sound = sounds_.at(index++);
      if (source.kind != SourceKind::file ||
          std::count(content.hashes.begin(), content.hashes.end(), source.hash) > 0) {
        continue;
      }
      if (sound.state == SoundState::ready) {
        content.hashes.push_back(source.hash);
        content.sounds.push_back(sound.file);
      } else {
        messages_.warn(in_quotes(source.name) + " is missing, so the project only names it.");
      }
    }
    packing_.start("pack_project", content.pack(),
                   [this, name = file_name_for(piece, ".quern")](const Result<Blobs>& zip) {
                     if (messages_.check(zip)) {
                       save(name, *zip);
                     }
                   });
  });
}

void Files::save(const std::string& name, const Blobs& pieces, bool only_copy) {
  const auto again = [this, name, pieces, only_copy] { save(name, pieces, only_copy); };
  platform_.save_file(name, pieces, [this, name, again, only_copy](const auto& saved) {
    if (saved) {
      messages_.note("Saved " + *saved + ".");
      return;
    }
    const int message = messages_.fail(in_quotes(name) + " is not saved: " + saved.error().message,
                                       {"Try again", again});
    if (only_copy) {
      messages_.pin(message);
    }
  });
}

void Files::update() {
  if (opening_ || queue_.empty()) {
    return;
  }
  const Waiting waiting = std::move(queue_.front());
  queue_.pop_front();
  opening_ = true;
  current_ = waiting.file.name;
  const UnknownFile file{waiting.file.name, waiting.file.bytes, waiting.list_patch,
                         write_patch(document_.patch())};
  reading_.start("identify_file", file.pack(), [this, waiting](const Result<Blobs>& found) {
    opening_ = false;
    if (const Status status = found ? open_identified(waiting, *found) : found.error(); !status) {
      messages_.fail(status.error().in(waiting.file.name).message);
    }
  });
}

Status Files::open_identified(const Waiting& waiting, const Blobs& found) {
  const FileContent content = FileContent::unpack(found);
  messages_.warn(content.warnings, waiting.file.name);
  if (content.kind == FileContent::Kind::sound) {
    open_sound(waiting, content.text);
    return {};
  }
  if (content.kind == FileContent::Kind::scale) {
    return open_scale(waiting.file.name, content.text);
  }
  auto piece = unpack_piece(content.piece);
  QUERN_TRY(piece);
  if (content.kind == FileContent::Kind::piece) {
    return open_piece(waiting, *std::move(piece));
  }
  QUERN_TRY(document_.replace("Open " + waiting.file.name, *std::move(piece), false, content.text));
  for (std::size_t i = 0; i < content.sounds.size(); ++i) {
    sounds_.keep(content.hashes[i], content.sounds[i]);
  }
  return {};
}

Status Files::open_piece(const Waiting& waiting, Piece piece) {
  const bool offer_patch = piece.score && piece.score->kind == ScoreKind::list &&
                           piece.patch == plain_score_patch() && document_.score() == nullptr &&
                           waiting.list_patch.empty();
  const Waiting again{waiting.file, waiting.use, offer_patch ? write_patch(document_.patch()) : ""};
  QUERN_TRY(document_.replace("Open " + waiting.file.name, std::move(piece)));
  if (offer_patch) {
    messages_.note(in_quotes(waiting.file.name) + " plays as sine grains.",
                   {"Use the last patch's sounds", [this, again] { queue_.push_back(again); }});
  }
  return {};
}

void Files::open_sound(const Waiting& waiting, const std::string& link) {
  opening_ = true;
  sounds_.import(waiting.file, [this, use = waiting.use, link](const Result<Source>& source) {
    opening_ = false;
    if (!messages_.check(source) || relink(*source) || !messages_.check(use_sound(*source, use))) {
      return;
    }
    if (!link.empty()) {
      messages_.note(in_quotes(source->name) + " was made in Quern.",
                     {"Restore its patch", [this, link] { (void)pieces_.open(link); }});
    }
  });
}

Status Files::use_sound(const Source& source, SoundUse use) {
  if (use.kind == SoundUse::Kind::granulate && !granulated_) {
    QUERN_TRY(document_.replace("Granulate " + source.name,
                                {.patch = granulate(source, sounds_.seconds_of(source))}, true));
    granulated_ = true;
    transport_.play();
    return {};
  }
  return document_.try_edit("Add " + source.name, [&](Patch& patch) -> Status {
    if (use.kind == SoundUse::Kind::replace && use.index >= 0 &&
        use.index < static_cast<int>(patch.sources.size())) {
      patch.sources[use.index] = source;
      return {};
    }
    const auto index = add_source(patch, source);
    QUERN_TRY(index);
    if (use.kind == SoundUse::Kind::granulate && !patch.streams.empty()) {
      patch.streams[0].lanes[LaneId::source] =
          drawn_lane({.range = {0, static_cast<double>(patch.sources.size() - 1)}, .quantize = 1});
    }
    return {};
  });
}

bool Files::relink(const Source& source) {
  bool found = false;
  bool differs = false;
  const Status status = document_.edit("Relink " + source.name, [&](Patch& patch) {
    int index = 0;
    for (Source& wanted : patch.sources) {
      const bool absent = sounds_.at(index++).state != SoundState::ready;
      if (absent && wanted.kind == SourceKind::file &&
          (wanted.hash == source.hash || source_label(wanted) == source.name)) {
        found = true;
        differs = differs || (!wanted.hash.empty() && wanted.hash != source.hash);
        wanted.hash = source.hash;
      }
    }
  });
  if (found && messages_.check(status)) {
    if (differs) {
      messages_.warn("Relinked " + in_quotes(source.name) + " by name. Its content has changed.");
    } else {
      messages_.note("Relinked " + in_quotes(source.name) + ".");
    }
  }
  return found;
}

Status Files::open_scale(const std::string& name, const std::string& text) {
  Warnings warnings;
  auto tuning = read_scala(text, &warnings);
  QUERN_TRY(tuning);
  QUERN_TRY(document_.try_edit("Tune to " + name, [&](Patch& patch) -> Status {
    if (scale_stream_ < 0 || scale_stream_ >= static_cast<int>(patch.streams.size())) {
      return Error{"select a stream for the scale to tune"};
    }
    std::optional<Lane>& lane = patch.streams[scale_stream_].lanes[scale_lane_];
    if (!lane) {
      lane = fixed_lane(parameter(scale_lane_).default_value);
    }
    tuning->root = lane->tuning ? lane->tuning->root : 0;
    lane->tuning = *tuning;
    return {};
  }));
  messages_.warn(warnings, name);
  messages_.note(std::string(parameter(scale_lane_).label) + " now snaps to " + in_quotes(name) +
                 ".");
  return {};
}

}  // namespace quern
