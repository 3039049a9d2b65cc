#include "app/document/document.h"

#include "engine/patch/address.h"
#include "engine/patch/json.h"
#include "engine/patch/validate.h"

namespace quern {
namespace {

/// Scores can be huge, so the history is bounded by their size as well as by its length.
constexpr std::size_t history_score_bytes = std::size_t{256} << 20;

bool is_chart(const Piece& piece) { return piece.score && piece.score->kind == ScoreKind::chart; }

bool same(const Piece& a, const Piece& b) { return a.score == b.score && a.patch == b.patch; }

}  // namespace

Document::Document(Piece piece) {
  now_.chart_text = std::make_shared<const std::string>(is_chart(piece) ? piece.score->text : "");
  now_.piece = std::make_shared<const Piece>(std::move(piece));
}

Status Document::edit(std::string_view label, const std::function<void(Patch&)>& change) {
  return try_edit(label, [&](Patch& patch) {
    change(patch);
    return Status{};
  });
}

Status Document::try_edit(std::string_view label, const std::function<Status(Patch&)>& change) {
  Piece next = piece();
  QUERN_TRY(change(next.patch));
  if (next.score && (next.patch.sources.size() < patch().sources.size() ||
                     next.patch.envelopes.size() < patch().envelopes.size() ||
                     next.patch.streams.size() < patch().streams.size())) {
    return Error{"The score's grains use these, so none can be removed while it plays."};
  }
  return revise(label, std::move(next));
}

Status Document::set(std::string_view address, double value) {
  const auto control = describe(patch(), address);
  return try_edit(control ? control->parameter.label : address,
                  [&](Patch& patch) { return set_value(patch, address, value); });
}

Status Document::replace(std::string_view label, Piece piece, bool edited, std::string chart_text) {
  QUERN_TRY(check(piece.patch));
  State next = with_piece(label, std::move(piece));
  next.identity = ++last_identity_;
  next.edited = edited;
  if (!chart_text.empty()) {
    next.chart_text = std::make_shared<const std::string>(std::move(chart_text));
  }
  step_open_ = false;
  commit(std::move(next));
  step_open_ = false;
  return {};
}

Status Document::revise(std::string_view label, Piece piece) {
  if (!same(piece, *now_.piece)) {
    QUERN_TRY(check(piece.patch));
    State next = with_piece(label, std::move(piece));
    next.chart_text = now_.chart_text;  // It may be in the middle of being mended.
    commit(std::move(next));
  }
  return {};
}

Status Document::edit_chart(std::string text, std::optional<Piece> piece) {
  if (!piece && text == chart_text()) {
    return {};
  }
  State next = now_;
  if (piece) {
    QUERN_TRY(check(piece->patch));
    next = with_piece({}, *std::move(piece));
    if (!is_chart(*now_.piece)) {
      next.identity = ++last_identity_;
    }
  }
  next.chart_text = std::make_shared<const std::string>(std::move(text));
  next.label = "Chart";
  next.edited = true;
  commit(std::move(next));
  return {};
}

bool Document::close_score() {
  return can_close_score() && replace("Close the score", *now_.patch_before_score);
}

void Document::hold_gesture(bool held, Hand hand) {
  const auto bit = static_cast<std::uint8_t>(hand);
  hands_ = held ? hands_ | bit : hands_ & ~bit;
  if (hands_ != 0 || !step_open_) {
    return;
  }
  step_open_ = false;
  // A drag that ends where it began leaves nothing to undo.
  if (can_undo() && same(*past_.back().piece, piece()) &&
      *past_.back().chart_text == chart_text()) {
    travel(past_, superseded_);
  }
}

bool Document::undo() { return travel(past_, future_); }

bool Document::redo() { return travel(future_, past_); }

std::string_view Document::undo_label() const {
  return can_undo() ? now_.label : std::string_view{};
}

std::string_view Document::redo_label() const {
  return can_redo() ? future_.back().label : std::string_view{};
}

void Document::forget_history() {
  past_.clear();
  future_.clear();
  step_open_ = false;
}

Status Document::check(const Patch& patch) const {
  QUERN_TRY(validate(patch));
  QUERN_TRY(check_file_size(patch));
  return guard_ ? guard_(patch) : Status{};
}

Document::State Document::with_piece(std::string_view label, Piece piece) const {
  State next = now_;
  if (is_chart(piece) && piece.score != now_.piece->score) {
    next.chart_text = std::make_shared<const std::string>(piece.score->text);
  }
  if (!piece.score) {
    next.patch_before_score = nullptr;
  } else if (score() == nullptr) {
    next.patch_before_score = now_.piece;
  }
  next.piece = std::make_shared<const Piece>(std::move(piece));
  next.label = label;
  next.edited = true;
  return next;
}

void Document::commit(State next) {
  superseded_.push_back(now_);
  if (step_open_) {
    next.label = now_.label;
  } else {
    past_.push_back(now_);
    trim_history();
  }
  future_.clear();
  now_ = std::move(next);
  step_open_ = in_gesture();
  ++revision_;
}

void Document::trim_history() {
  std::size_t kept = 0;
  std::size_t score_bytes = 0;
  const Score* counted = nullptr;
  for (auto state = past_.rbegin(); state != past_.rend(); ++state) {
    if (kept == undo_steps || score_bytes > history_score_bytes) {
      break;
    }
    if (const Score* score = state->piece->score.get(); score != nullptr && score != counted) {
      score_bytes += score->image.size() + score->text.size();
      counted = score;
    }
    ++kept;
  }
  while (past_.size() > kept) {
    past_.pop_front();
  }
}

bool Document::travel(std::deque<State>& from, std::deque<State>& to) {
  if (from.empty()) {
    return false;
  }
  superseded_.push_back(now_);
  to.push_back(std::move(now_));
  now_ = std::move(from.back());
  from.pop_back();
  step_open_ = false;
  ++revision_;
  return true;
}

}  // namespace quern
