#include "app/studio/sharing.h"

#include <algorithm>

#include "engine/link/open.h"
#include "engine/patch/json.h"

namespace quern {
namespace {

/// Safari refuses more than 100 changes to the address in 30 seconds.
constexpr double address_interval_seconds = 0.4;

bool has_own_sound(const Patch& patch) {
  return std::any_of(patch.sources.begin(), patch.sources.end(),
                     [](const Source& source) { return source.kind == SourceKind::file; });
}

}  // namespace

Result<std::string> Sharing::link() const {
  const auto fragment = link_of(document_.piece());
  QUERN_TRY(fragment);
  return platform_.link_base() + *fragment;
}

void Sharing::share() {
  const auto url = link();
  if (!messages_.check(url)) {
    return;
  }
  flush();
  platform_.copy_text(*url, [this, own = has_own_sound(document_.patch())](const Status& status) {
    if (!status) {
      messages_.warn("The link was not copied: " + status.error().message);
    } else if (own) {
      messages_.note("Link copied. It only names your own sounds: send them too, or a project.");
    } else {
      messages_.note("Link copied.");
    }
  });
}

void Sharing::copy_patch() {
  const Score* score = document_.score();
  const bool chart = score != nullptr && score->kind == ScoreKind::chart;
  platform_.copy_text(chart ? score->text : write_patch(document_.patch()),
                      [this, chart](const Status& status) {
                        if (messages_.check(status)) {
                          messages_.note(chart ? "Chart copied." : "Patch copied.");
                        }
                      });
}

void Sharing::paste() {
  platform_.paste_text([this](const Result<std::string>& text) {
    if (messages_.check(text)) {
      (void)pieces_.open(*text, "The clipboard");
    }
  });
}

void Sharing::navigate(const std::string& fragment) {
  if (fragment.size() > 1) {
    (void)pieces_.open(fragment);
  }
  // The browser has made the entry. After a broken link it gets the piece that plays on.
  begin();
}

void Sharing::begin() {
  latest_ = document_.snapshot();
  identity_ = document_.identity();
  show(*latest_, false);
}

void Sharing::flush() {
  update();
  if (stale_) {
    show(*latest_, false);
  }
}

void Sharing::update() {
  if (!latest_) {
    return;
  }
  if (document_.identity() != identity_) {
    // Back must find the old piece as it was left.
    if (stale_) {
      show(*latest_, false);
    }
    latest_ = document_.snapshot();
    identity_ = document_.identity();
    show(*latest_, true);
  } else if (document_.snapshot() != latest_) {
    latest_ = document_.snapshot();
    stale_ = true;
  }
  if (stale_ && platform_.now() - shown_at_ >= address_interval_seconds) {
    show(*latest_, false);
  }
}

void Sharing::show(const Piece& piece, bool new_entry) {
  const auto fragment = link_of(piece);
  platform_.show_link(fragment ? *fragment : std::string(), new_entry);
  stale_ = false;
  shown_at_ = platform_.now();
}

}  // namespace quern
