#include "app/ui/timbre/shaper_editor.h"

#include <algorithm>
#include <cmath>

#include "app/ui/kit/fields.h"
#include "app/ui/kit/frame.h"
#include "app/ui/kit/plots.h"
#include "app/ui/timbre/harmonic_bars.h"
#include "engine/analysis/polynomial_text.h"
#include "engine/analysis/timbre.h"
#include "engine/base/numbers.h"
#include "engine/patch/voicing.h"

namespace quern::ui {
namespace {

void transfer_function(Box box, const Voicing& voicing, double drive) {
  fill(box, colour::well);
  name_widget("timbre/transfer", box);
  const Box plot = box.inset(8);
  double top = 1e-9;
  for (int i = -64; i <= 64; ++i) {
    top = std::max(top, std::abs(shaped(voicing, i / 64.0)));
  }
  fill(plot.centred(plot.width * static_cast<float>(drive), plot.height), colour::vacant, 0);
  fill(plot.centred(plot.width, 1), colour::line, 0);
  fill(plot.centred(1, plot.height), colour::line, 0);
  plot_line(
      plot, [&](double across) { return 0.5 + shaped(voicing, 2 * across - 1) / top / 2; },
      colour::accent);
  text(Box(plot).cut_top(12), "±" + print_number(round_to_digits(top < 1e-6 ? 0 : top, 2)),
       {Face::small, colour::faint});
}

}  // namespace

void shaper_editor(Context& context, Column& column, const Shaper& shaper, double drive) {
  const bool typed = shaper.form == ShaperForm::polynomial;
  // Term 0 is DC.
  std::vector<double> chebyshev = typed ? chebyshev_from_polynomial(shaper.terms) : shaper.terms;
  if (!typed) {
    chebyshev.insert(chebyshev.begin(), 0);
  }

  Box plots = column.row(112);
  transfer_function(plots.cut_right(std::min(112.F, std::floor(plots.width / 3)), 4),
                    voicing_of({.shaper = shaper}), drive);
  if (const auto drawn =
          harmonic_bars("timbre/shaper/harmonics", plots, {chebyshev.begin() + 1, chebyshev.end()},
                        {.help = "Draw the harmonics that a full sine should get",
                         .most = limits::shaper_degree,
                         .negative = true})) {
    context.edit_stream("Shaper", [&](Stream& stream) {
      stream.shaper = {ShaperForm::harmonics, *drawn};
    });
  }

  Box row = column.row(size::control);
  text(row.cut_left(28), "y =", {.colour = colour::muted});
  const std::string shown =
      print_polynomial(typed ? shaper.terms : polynomial_from_chebyshev(chebyshev));
  if (const auto words = text_field("timbre/shaper/polynomial", row, shown,
                                    {.help = "Type a polynomial, such as x + 0.5x^2 - x^5"})) {
    if (const Result<std::vector<double>> terms = parse_polynomial(*words)) {
      context.edit_stream("Shaper", [&](Stream& stream) {
        stream.shaper = {ShaperForm::polynomial, *terms};
      });
    } else {
      complain(row, terms.error().message);
    }
  }
}

}  // namespace quern::ui
