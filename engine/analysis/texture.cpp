#include "engine/analysis/texture.h"

#include <algorithm>
#include <array>

#include "engine/analysis/level_fit.h"
#include "engine/analysis/spectrum_fit.h"
#include "engine/analysis/stream_laws.h"
#include "engine/base/numbers.h"
#include "engine/link/link.h"
#include "engine/patch/validate.h"

namespace quern {
namespace {

/// From the finest to the coarsest.
constexpr std::array<Detail, 10> details{{{32, 24, 32},
                                          {24, 20, 32},
                                          {16, 20, 28},
                                          {12, 16, 24},
                                          {10, 16, 24},
                                          {8, 16, 24},
                                          {6, 14, 20},
                                          {4, 12, 16},
                                          {2, 10, 12},
                                          {1, 6, 8}}};

/// Leaves room for the site's address before the fragment.
constexpr std::size_t fragment_characters = texture_link_characters - 100;
constexpr double shortest_loop_seconds = 0.1;

Patch texture_in(const Detail& detail, std::span<const Atom> atoms, double seconds) {
  Patch patch{.name = "Texture", .timeline = {.length = seconds}, .sources = {Source{}}};
  for (const EventGroup& group : group_atoms(atoms, seconds, detail.partials)) {
    Stream stream = stream_like(group, seconds, detail);
    fit_levels(stream, group, patch);
    patch.streams.push_back(std::move(stream));
  }
  return patch;
}

bool fits_a_link(const Patch& patch) {
  const Result<std::string> link = make_link(patch);
  return link && link->size() <= fragment_characters;
}

}  // namespace

Result<Patch> make_texture(std::span<const Atom> atoms, double seconds) {
  const double loop_seconds = round_to_digits(std::max(seconds, shortest_loop_seconds), 3);
  const Result<BandEnergies> wanted = band_energies(atoms);
  QUERN_TRY(wanted);
  for (const Detail& detail : details) {
    Patch patch = texture_in(detail, atoms, loop_seconds);
    if (patch.streams.empty()) {
      return Error{"there are no audible atoms to make a texture from"};
    }
    QUERN_TRY(validate(patch));
    if (!fits_a_link(patch)) {
      continue;
    }
    fit_spectrum(patch, *wanted);
    if (fits_a_link(patch)) {
      return patch;
    }
  }
  return Error{"the texture does not fit in a link"};
}

}  // namespace quern
