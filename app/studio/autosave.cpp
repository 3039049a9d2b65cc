#include "app/studio/autosave.h"

#include "engine/base/text.h"
#include "engine/link/open.h"

namespace quern {
namespace {

constexpr const char* last_key = "work/last";
constexpr double save_delay_seconds = 1;

/// Whether the text opens the very piece that was saved, as after a reload.
bool opens(const std::string& text, const SavedWork& work) {
  const auto piece = open_text(text);
  const auto opened = piece ? saved_work(*piece, {}, 0) : piece.error();
  return opened && opened->piece == work.piece;
}

}  // namespace

void Autosave::begin(const std::string& text, std::function<void()> done) {
  platform_.storage().read_text(
      last_key, [this, text, done = std::move(done)](const Result<std::string>& stored) {
        open_first(text, stored ? read_saved_work(*stored) : stored.error());
        document_.forget_history();
        look();
        done();
      });
}

void Autosave::open_first(const std::string& text, const Result<SavedWork>& last) {
  if (!text.empty() && !(last && opens(text, *last)) && pieces_.open(text)) {
    if (last && !last->draft.empty()) {
      messages_.note("Your work on " + in_quotes(last->name) + " is safe on the shelf.",
                     {"Go back to it", [this, work = *last] { resume(work); }});
    }
    return;
  }
  if (last) {
    resume(*last);
  }
}

void Autosave::resume(const SavedWork& work) {
  if (messages_.check(restore(document_, work)) && !work.draft.empty()) {
    drafts_[document_.identity()] = shelf_.take_over(work);
  }
}

void Autosave::flush() {
  update();
  if (unsaved_) {
    save();
  }
}

bool Autosave::settled() const {
  return seen_.revision == document_.revision() && !unsaved_ && writing_ == 0;
}

void Autosave::update() {
  if (!seen_.piece) {
    return;
  }
  if (seen_.revision != document_.revision()) {
    if (unsaved_ && seen_.edited && seen_.identity != document_.identity()) {
      save();
    }
    warn_of_change_under_chart();
    look();
  }
  if (unsaved_ && platform_.now() - unsaved_since_ >= save_delay_seconds) {
    save();
  }
}

void Autosave::warn_of_change_under_chart() {
  const Score* score = document_.score();
  if (score != nullptr && score->kind == ScoreKind::chart && score == seen_.piece->score.get() &&
      document_.patch() != seen_.piece->patch &&
      std::exchange(warned_about_, document_.identity()) != document_.identity()) {
    messages_.warn("A chart keeps only its text. This change lasts until you edit or reopen it.");
  }
}

void Autosave::look() {
  seen_ = {document_.snapshot(), document_.chart_text(), document_.identity(), document_.revision(),
           document_.edited()};
  if (!std::exchange(unsaved_, true)) {
    unsaved_since_ = platform_.now();
  }
}

void Autosave::save() {
  unsaved_ = false;
  auto work = saved_work(*seen_.piece, seen_.chart_text, platform_.calendar_time());
  if (!work) {
    // An untouched list is still in the file that it came from.
    if (seen_.edited && std::exchange(warned_about_, seen_.identity) != seen_.identity) {
      messages_.warn("Autosave holds no grain list. To keep this one, export its grains as CSV.");
    }
    return;
  }
  const auto written = [this](const Status&) { --writing_; };
  if (seen_.edited) {
    std::string& key = drafts_[seen_.identity];
    if (key.empty()) {
      key = shelf_.new_key(true);
    }
    ++writing_;
    shelf_.put({key, true, *work}, written);
    work->draft = key;
  }
  ++writing_;
  platform_.storage().write(last_key, Blob::of(write_saved_work(*work)), written);
}

}  // namespace quern
