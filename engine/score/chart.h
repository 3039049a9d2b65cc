// A chart in the SOM-G language (Gonçalves and Arcela, 2001), as plain values.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/grain/envelope.h"

namespace quern {

inline constexpr double chart_full_scale = 32768;
/// The x of an FRM point at the grain's end.
inline constexpr double chart_envelope_span = 720;

/// Both from 1. Columns count characters, not bytes.
struct TextPlace {
  std::uint32_t line = 1;
  std::uint32_t column = 1;
  bool operator==(const TextPlace&) const = default;
};

struct Chart {
  /// One harmonic of ESP.
  struct Partial {
    int order = 1;
    double amplitude = 1;
  };

  /// (td fb I d fi o)
  struct InstrumentGrain {
    double wait_ms = 0;  ///< Since the previous grain's start. Only the first may be negative.
    double frequency_ratio = 1;
    double intensity = 1;
    double duration_ms = 0;
    double phase_degrees = 0;
    double balance = 0.5;  ///< 0 is left and 1 is right.
  };

  struct Instrument {
    std::string name;
    std::vector<InstrumentGrain> grains;
  };

  struct Note {
    std::uint32_t instrument = 0;
    double start = 0;
    double duration = 0;
    double hertz = 0;
    double amplitude = 0;
    TextPlace place;
  };

  /// (EXE ta tb) … (STP)
  struct Block {
    double from = 0;
    double to = 0;
    std::vector<Note> notes;
    TextPlace place;
  };

  // (VAL t1 t2 rate T Tr N)
  double from = 0;
  double to = 0;
  int rate = 48000;
  double time_scale = 1;
  double transposition = 1;
  double amplitude_scale = 1;

  std::vector<Point> envelope;    ///< FRM, as written. Empty: Hann.
  std::vector<Partial> spectrum;  ///< ESP. Empty: a sine.
  std::vector<Instrument> instruments;
  std::vector<Block> blocks;
};

/// Something to tell the chart's writer, and where.
struct ChartRemark {
  TextPlace place;
  std::uint32_t length = 1;  ///< Characters to mark.
  std::string message;

  /// "line 3, column 14: …"
  [[nodiscard]] std::string text() const;
};

/// Text that reads back as the same chart.
std::string print_chart(const Chart& chart);

}  // namespace quern
