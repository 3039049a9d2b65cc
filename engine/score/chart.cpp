#include "engine/score/chart.h"

#include <initializer_list>

#include "engine/base/numbers.h"

namespace quern {
namespace {

constexpr std::size_t pairs_in_line = 8;

void append_numbers(std::string& text, std::initializer_list<double> numbers) {
  for (const double number : numbers) {
    if (text.back() != '(') {
      text += ' ';
    }
    append_number(text, number);
  }
}

void append_pair(std::string& text, std::size_t index, double first, double second) {
  if (index > 0) {
    text += index % pairs_in_line == 0 ? "\n    " : " ";
  }
  append_numbers(text, {first, second});
}

void append_head(std::string& text, const Chart& chart) {
  text += "(VAL";
  append_numbers(text, {chart.from, chart.to, static_cast<double>(chart.rate)});
  if (chart.time_scale != 1 || chart.transposition != 1 || chart.amplitude_scale != 1) {
    append_numbers(text, {chart.time_scale, chart.transposition, chart.amplitude_scale});
  }
  text += ")\n";
  if (!chart.envelope.empty()) {
    text += "(FRM";
    for (std::size_t i = 0; i < chart.envelope.size(); ++i) {
      append_pair(text, i, chart.envelope[i].y, chart.envelope[i].x);
    }
    text += ")\n";
  }
  if (!chart.spectrum.empty()) {
    text += "(ESP";
    for (std::size_t i = 0; i < chart.spectrum.size(); ++i) {
      append_pair(text, i, chart.spectrum[i].order, chart.spectrum[i].amplitude);
    }
    text += ")\n";
  }
}

}  // namespace

std::string ChartRemark::text() const {
  return "line " + std::to_string(place.line) + ", column " + std::to_string(place.column) + ": " +
         message;
}

std::string print_chart(const Chart& chart) {
  std::string text;
  append_head(text, chart);
  for (const Chart::Instrument& instrument : chart.instruments) {
    text += "(INS " + instrument.name;
    for (const Chart::InstrumentGrain& grain : instrument.grains) {
      text += "\n  (";
      append_numbers(text, {grain.wait_ms, grain.frequency_ratio, grain.intensity,
                            grain.duration_ms, grain.phase_degrees, grain.balance});
      text += ')';
    }
    text += ")\n";
  }
  for (const Chart::Block& block : chart.blocks) {
    text += "(EXE";
    append_numbers(text, {block.from, block.to});
    text += ")\n";
    for (const Chart::Note& note : block.notes) {
      text += '(' + chart.instruments[note.instrument].name;
      append_numbers(text, {note.start, note.duration, note.hertz, note.amplitude});
      text += ")\n";
    }
    text += "(STP)\n";
  }
  return text + "(FIM)\n";
}

}  // namespace quern
