#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>

#include "tests/engine/player/booth.h"
#include "tests/support/measure.h"
#include "tests/support/rig.h"

namespace quern::test {
namespace {

using Catch::Approx;

/// One rectangular grain of a second.
Piece one_grain(double hz, double gain_db, bool limiter) {
  Piece piece = piece_of(R"({"quern": 1, "speakers": 1, "sources": [{"wave": "sine"}],
    "envelopes": ["rectangle"],
    "streams": [{"lanes": {"density": 0.01, "duration": 1000, "phase": 90}}]})");
  piece.patch.master.limiter = limiter;
  piece.patch.streams[0].lanes[LaneId::frequency] = fixed_lane(hz);
  piece.patch.streams[0].lanes[LaneId::gain] = fixed_lane(gain_db);
  return piece;
}

TEST_CASE("with the limiter off, the output is exactly the sum of the grains") {
  Piece a = one_grain(0, 20, false);
  const Piece b = one_grain(777, 0, false);
  std::vector<float> sum = render_audio(a, {}, 0.05).channels[0];
  const std::vector<float> other = render_audio(b, {}, 0.05).channels[0];
  CHECK(sum[0] == Approx(10));
  std::transform(sum.begin(), sum.end(), other.begin(), sum.begin(), std::plus());
  a.patch.streams.push_back(b.patch.streams[0]);
  CHECK(largest_difference(render_audio(a, {}, 0.05).channels[0], sum) == 0);
}

TEST_CASE("with the limiter on, a render stays aligned, within full scale and free of DC") {
  const Audio plain = render_audio(one_grain(5000, -6, false), {}, 0.1);
  CHECK(error_db(render_audio(one_grain(5000, -6, true), {}, 0.1).channels[0], plain.channels[0]) <
        -60);

  const Audio loud = render_audio(one_grain(440, 40, true), {}, 0.1);
  CHECK(loud.channels[0][0] > 0.9);
  CHECK(peak(loud.channels[0]) <= 1);

  CHECK(peak(during(render_audio(one_grain(0, -6, true), {}, 0.9), 0.6, 0.9)) < 1e-4);
}

TEST_CASE("a device is guarded with the limiter off too") {
  Booth booth(Engine::Output::device, 1);
  Piece piece = one_grain(0, 12, false);
  piece.patch.streams.push_back(one_grain(1000, 12, false).patch.streams[0]);
  booth.client.load(piece, Sources{});
  booth.client.play();
  const Audio out = booth.run(0.9);
  CHECK(peak(out.channels[0]) <= 1);
  CHECK(amplitude_at(during(out, 0.7, 0.9), 0, rate) < 0.001);
  CHECK(amplitude_at(during(out, 0.7, 0.9), 1000, rate) > 0.95);
}

}  // namespace
}  // namespace quern::test
