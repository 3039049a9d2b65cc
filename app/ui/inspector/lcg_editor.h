#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/ui/context.h"
#include "app/ui/kit/box.h"
#include "engine/sequence/lcg.h"

namespace quern::ui {

/// The selected step's LCG: its orbit, its constants, and what its period is and why.
class LcgEditor {
 public:
  /// `address` is the step's.
  void draw(Context& context, const Draw& draw, const std::string& address, Column& column,
            float orbit_height);

 private:
  void study(const Draw& draw);
  void follow_grains(Context& context);
  void draw_orbit(Box box) const;
  void draw_verdict(Column& column) const;
  void draw_finder(Context& context, Box box);

  std::optional<Draw> studied_;
  Orbit orbit_;
  std::vector<std::string> failures_;
  std::vector<std::uint64_t> path_;  ///< The first values, and one more to close the loop.
  std::vector<double> values_;       ///< What the lane gets for each.
  std::optional<std::size_t> here_;  ///< The place on the path of the latest grain.
  double followed_until_ = 0;
  double wanted_period_ = 12;
  std::uint32_t variant_ = 0;
};

}  // namespace quern::ui
