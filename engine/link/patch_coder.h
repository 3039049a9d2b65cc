// A patch as its differences from a base.
#pragma once

#include "engine/link/value_coder.h"
#include "engine/patch/patch.h"

namespace quern::links {

/// How much of the patch is expected to differ from its base.
enum class Likeness : std::uint8_t {
  none,   ///< The base is blank.
  rough,  ///< The base is a stream like this one.
  close,  ///< The base is the seed's patch, and there are a few edits.
};

/// Changes `patch` from the base into what is coded: `goal` when writing, and with no goal whatever
/// is read. The coder fails on values past their limits and on patches of over a million values,
/// but what it reads may still be invalid.
void code_patch(ValueCoder& coder, Patch& patch, const Patch* goal, Likeness likeness, int version);

}  // namespace quern::links
