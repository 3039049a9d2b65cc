// Elementary functions built from +, −, × and ÷ alone, so that they give the same bits on every
// platform. Anything that reaches the output or a saved format uses these and not libm. The exact
// operations of <cmath> (sqrt, floor, ceil, round, abs, fmod, ldexp) are fine.
#pragma once

#include <numbers>

namespace quern::math {

inline constexpr double pi = std::numbers::pi;
inline constexpr double concert_a_hz = 440;
inline constexpr double concert_a_note = 69;
inline constexpr double middle_c_note = 60;
inline constexpr double middle_c_hz = 261.6255653005986;

/// Exact at whole numbers. The argument is held within ±1000.
double exp2(double x);
/// Exact at powers of two. Gives −1074 for anything that is not positive.
double log2(double x);
/// Sine and cosine of an angle in whole turns. Exact at quarter turns.
double sin_turns(double turns);
double cos_turns(double turns);
/// The angle of the point (x, y) in turns, from −0.5 to 0.5.
double atan2_turns(double y, double x);

inline double exp(double x) { return exp2(x * std::numbers::log2e); }
inline double log(double x) { return log2(x) * std::numbers::ln2; }
inline double log10(double x) { return log(x) * std::numbers::log10e; }
/// For a positive base.
inline double pow(double base, double exponent) { return exp2(exponent * log2(base)); }
inline double sin(double radians) { return sin_turns(radians / (2 * pi)); }
inline double cos(double radians) { return cos_turns(radians / (2 * pi)); }

inline constexpr double octaves_per_db = 0.16609640474436813;  // log2(10) / 20
inline double db_to_gain(double db) { return exp2(db * octaves_per_db); }
inline double gain_to_db(double gain) { return log2(gain) / octaves_per_db; }
inline double semitones_to_ratio(double semitones) { return exp2(semitones / 12); }
inline double ratio_to_semitones(double ratio) { return 12 * log2(ratio); }
inline double note_to_hz(double note) {
  return concert_a_hz * semitones_to_ratio(note - concert_a_note);
}
inline double hz_to_note(double hz) {
  return concert_a_note + ratio_to_semitones(hz / concert_a_hz);
}

}  // namespace quern::math
