#include "app/studio/pieces.h"

#include "engine/base/text.h"
#include "engine/compose/generator.h"
#include "engine/link/open.h"
#include "engine/project/paths.h"

namespace quern {

Status Pieces::open(std::string_view text, const std::string& origin) {
  Warnings warnings;
  auto piece = open_text(text, &warnings);
  Status status = piece ? Status{} : piece.error();
  if (piece) {
    const std::string label = "Open " + title_of(*piece);
    status = document_.replace(label, *std::move(piece));
  }
  if (!status && !origin.empty()) {
    status = status.error().in(origin);
  }
  if (messages_.check(status)) {
    messages_.warn(warnings, origin);
  }
  return status;
}

void Pieces::open_preset(const std::string& name) { (void)open("preset:" + name); }

void Pieces::roll_dice() {
  // Five digits are easy to read out and to remember. Any larger seed can still be typed.
  constexpr std::uint32_t seeds = 100'000;
  std::uint32_t seed = platform_.random_seed() % seeds;
  if (seed == document_.patch().seed) {
    ++seed;
  }
  generate("New seed", seed);
}

void Pieces::open_seed(std::string_view text) { generate("Seed", seed_from_text(text)); }

void Pieces::mutate(double amount) {
  if (document_.score() != nullptr) {
    messages_.note("Mutate varies streams, and a score has none.");
    return;
  }
  const std::uint64_t before = document_.revision();
  const Status status = document_.edit("Mutate", [&](Patch& patch) {
    patch = quern::mutate(patch, amount, platform_.random_seed());
  });
  if (messages_.check(status) && document_.revision() == before) {
    messages_.note("Nothing changed. Unlock a lane or raise the amount.");
  }
}

std::string Pieces::title() const { return title_of(document_.piece()); }

void Pieces::generate(std::string_view label, std::uint32_t seed) {
  Piece piece{.patch = document_.score() != nullptr
                           ? quern::generate(seed)
                           : generate_keeping_locks(seed, document_.patch())};
  messages_.check(document_.replace(label, std::move(piece)));
}

std::string title_of(const Piece& piece) {
  if (!piece.patch.name.empty()) {
    return piece.patch.name;
  }
  if (piece.score) {
    return piece.score->kind == ScoreKind::chart ? "Chart" : "Grain list";
  }
  return "Untitled";
}

std::string file_name_for(const Piece& piece, std::string_view extension) {
  constexpr std::size_t longest_title = 80;
  const std::string name = portable_file_name(
      std::string(trim(first_bytes(title_of(piece), longest_title))) + std::string(extension));
  return name.starts_with('.') ? "Quern" + name : name;
}

}  // namespace quern
