// Whatever reads as a chart must print as the same chart, and give its grains in time order.
#include <cstdint>
#include <cstdlib>

#include "engine/base/text.h"
#include "engine/patch/validate.h"
#include "engine/score/chart_reader.h"
#include "engine/score/cursor.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace quern;
  const auto text = decode_text({reinterpret_cast<const char*>(data), size});
  const ChartReading reading = text ? read_chart(*text) : ChartReading{};
  const std::optional<Piece>& piece = reading.piece;
  if (!piece) {
    return 0;
  }
  const ChartReading again = read_chart(print_chart(reading.chart));
  if (!validate(piece->patch) || !is_valid_score_image(piece->score->image) || !again.piece ||
      again.piece->score->image != piece->score->image) {
    std::abort();
  }
  int left = 2000;
  double last = -1e9;
  for_each_score_grain(*piece, 1e9, [&](const Grain& grain) {
    if (grain.time < last) {
      std::abort();
    }
    last = grain.time;
    return --left > 0;
  });
  return 0;
}
