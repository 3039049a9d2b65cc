#include "app/studio/chart_desk.h"

#include <algorithm>
#include <utility>

#include "app/jobs/packing.h"
#include "app/jobs/parcels.h"
#include "engine/base/text.h"
#include "engine/score/chart_reader.h"

namespace quern {
namespace {

/// The keyboard keeps its instrument through an edit, wherever that now stands.
Piece with_instrument_of(const Piece& piece, const Score& earlier) {
  const std::vector<std::string>& names = piece.score->instruments;
  const auto same =
      std::find(names.begin(), names.end(), earlier.instruments[earlier.keyboard_instrument]);
  return with_keyboard_instrument(piece, static_cast<int>(same - names.begin()));
}

}  // namespace

bool ChartDesk::update() {
  const Document& document = studio_.document();
  if (std::exchange(revision_, document.revision()) != document.revision()) {
    // Another piece wins over the last keys, but a controller that moves meanwhile does not.
    const bool other_piece = std::exchange(identity_, document.identity()) != document.identity();
    if (document.chart_text() != text_ && (!pending() || other_piece)) {
      text_ = document.chart_text();
      typed_at_.reset();
      ++replacements_;
      read();
      return true;
    }
  }
  if (pending() && studio_.platform().now() - *typed_at_ >= pause_seconds) {
    commit();
    return true;
  }
  return export_.running();
}

void ChartDesk::type(std::string text) {
  text_ = std::move(text);
  typed_at_ = studio_.platform().now();
}

void ChartDesk::read() {
  ChartReading reading = trim(text_).empty() ? ChartReading{} : read_chart(text_);
  piece_ = std::move(reading.piece);
  error_ = std::move(reading.error);
  warnings_ = std::move(reading.warnings);
}

void ChartDesk::commit() {
  if (!std::exchange(typed_at_, std::nullopt)) {
    return;
  }
  const bool had_error = error_.has_value();
  read();
  if (error_ || (had_error && piece_)) {
    studio_.platform().announce(error_ ? error_->text() : "The chart has no mistake now.", false);
  }

  Document& document = studio_.document();
  Transport& transport = studio_.transport();
  const bool revising = piece_ && chart_plays();
  const bool looped_whole =
      revising && transport.loop() == Range{0, document.score()->loop_seconds};
  if (revising) {
    piece_ = with_instrument_of(*piece_, *document.score());
  }
  studio_.messages().check(document.edit_chart(text_, piece_));
  identity_ = document.identity();
  if (looped_whole) {
    transport.loop(0, document.score()->loop_seconds);
  }
}

bool ChartDesk::chart_plays() const {
  const Score* score = studio_.document().score();
  return score != nullptr && score->kind == ScoreKind::chart;
}

const Piece* ChartDesk::shown() const {
  const Piece& piece = studio_.document().piece();
  return piece.score ? &piece : piece_ ? &*piece_ : nullptr;
}

bool ChartDesk::set_aside() const { return piece_ && !chart_plays(); }

void ChartDesk::open(const std::string& label, std::string_view text) {
  commit();
  Result<Piece> piece = piece_from_chart(text);
  if (studio_.messages().check(piece)) {
    studio_.messages().check(studio_.document().replace(label, *std::move(piece)));
  }
}

void ChartDesk::save() {
  commit();
  const Piece unnamed{.patch = {.name = "Chart"}};
  studio_.files().save(file_name_for(piece_.value_or(unnamed), ".somg"), {Blob::of(text_)});
}

void ChartDesk::share() {
  commit();
  if (error_) {
    studio_.messages().fail("Mend the chart before you share it: " + error_->text());
    return;
  }
  if (set_aside()) {
    open("Open the chart", text_);
  }
  studio_.sharing().share();
}

void ChartDesk::choose_instrument(int instrument) {
  Document& document = studio_.document();
  studio_.messages().check(document.revise("Keyboard instrument",
                                           with_keyboard_instrument(document.piece(), instrument)));
}

void ChartDesk::convert_piece(double seconds) {
  const std::uint64_t identity = studio_.document().identity();
  export_.start("piece_as_chart",
                {pack_piece(studio_.document().piece()), Packer().value(seconds).finish()},
                [this, identity](const Result<Blobs>& chart) {
                  if (!chart) {
                    studio_.messages().fail("This piece stays as it is: " + chart.error().message +
                                            ". Its grains can go out as CSV.");
                  } else if (studio_.document().identity() == identity) {
                    open("Write as a chart", chart->front().text());
                  }
                });
}

}  // namespace quern
