#include "app/studio/midi_control.h"

#include <algorithm>

#include "engine/base/numbers.h"
#include "engine/patch/address.h"

namespace quern {
namespace {

/// A controller that rests this long has finished its gesture.
constexpr double gesture_seconds = 1;
constexpr std::string_view scene_prefix = "scenes/";

Range travel_range(const Patch& patch, const std::string& target) {
  const auto control = describe(patch, target);
  if (!control || control->kind == ControlKind::toggle) {
    return {0, 1};
  }
  if (control->kind == ControlKind::choice) {
    return {0, static_cast<double>(control->choices.size() - 1)};
  }
  const Range usual = control->parameter.usual;
  return {std::min(usual.low, control->value), std::max(usual.high, control->value)};
}

}  // namespace

MidiControl::MidiControl(Platform& platform, Document& document, Transport& transport,
                         Scenes& scenes, LiveInput& live, Messages& messages)
    : platform_(platform),
      document_(document),
      transport_(transport),
      scenes_(scenes),
      live_(live),
      messages_(messages) {}

void MidiControl::enable() {
  if (std::exchange(enabled_, true)) {
    return;
  }
  transport_.wake();
  platform_.open_midi(
      [this](std::span<const std::uint8_t> bytes) {
        if (const auto message = parse_midi_message(bytes)) {
          receive(*message);
        }
      },
      [this](const Status& status) {
        enabled_ = messages_.check(status);
        if (!enabled_) {
          learn({});
        }
        ++revision_;
      });
}

void MidiControl::receive(const MidiMessage& message) {
  ++revision_;
  if (message.kind == MidiKind::controller) {
    control(message);
    return;
  }
  if (message.kind == MidiKind::program) {
    if (message.number < static_cast<int>(document_.patch().scenes.size())) {
      (void)scenes_.recall(message.number);
    }
    return;
  }
  if (message.kind != MidiKind::bend) {
    if (message.number < 0 || message.number >= static_cast<int>(held_.size())) {
      return;
    }
    held_[message.number] = message.kind == MidiKind::note_on;
  }
  if (message.kind == MidiKind::note_on) {
    transport_.wake();
    transport_.sync();
  }
  transport_.client().midi(message);
}

void MidiControl::note_on(int note, double velocity) {
  receive({.kind = MidiKind::note_on, .number = note, .value = velocity});
}

void MidiControl::note_off(int note) { receive({.kind = MidiKind::note_off, .number = note}); }

bool MidiControl::held(int note) const {
  return note >= 0 && note < static_cast<int>(held_.size()) && held_[note];
}

void MidiControl::panic() {
  held_.fill(false);
  transport_.panic();
  ++revision_;
}

void MidiControl::learn(std::string target) {
  learning_ = std::move(target);
  messages_.dismiss(learning_message_);
  if (!learning_.empty()) {
    learning_message_ =
        messages_.note("Move a MIDI controller.", {"Cancel", [this] { learn({}); }});
    enable();
  }
}

const MidiBinding* MidiControl::binding(std::string_view target) const {
  for (const MidiBinding& binding : document_.patch().midi) {
    if (binding.target == target) {
      return &binding;
    }
  }
  return nullptr;
}

void MidiControl::forget(const std::string& target) {
  messages_.check(document_.edit("Forget a controller", [&](Patch& patch) {
    std::erase_if(patch.midi, [&](const MidiBinding& binding) { return binding.target == target; });
  }));
}

void MidiControl::update() {
  if (platform_.now() - moved_at_ > gesture_seconds) {
    document_.hold_gesture(false, Document::Hand::controller);
  }
}

void MidiControl::control(const MidiMessage& message) {
  if (message.number >= all_sound_off_controller) {
    held_.fill(false);
  } else if (!learning_.empty()) {
    bind(message);
    return;
  }
  bool bound = false;
  for (const MidiBinding& binding : document_.patch().midi) {
    if (binding.controller == message.number &&
        (binding.channel == 0 || binding.channel == message.channel)) {
      apply(binding, message.value);
      bound = true;
    }
  }
  if (!bound) {
    transport_.client().midi(message);
  }
}

void MidiControl::bind(const MidiMessage& message) {
  const MidiBinding learned{.controller = message.number,
                            .channel = message.channel,
                            .target = learning_,
                            .range = travel_range(document_.patch(), learning_)};
  learn({});
  if (messages_.check(document_.edit("MIDI learn", [&](Patch& patch) {
        std::erase_if(patch.midi,
                      [&](const MidiBinding& old) { return old.target == learned.target; });
        patch.midi.push_back(learned);
      }))) {
    messages_.note("Learned controller " + std::to_string(message.number) + ".");
  }
}

void MidiControl::apply(const MidiBinding& binding, double travel) {
  document_.hold_gesture(true, Document::Hand::controller);
  moved_at_ = platform_.now();
  const double value = binding.range.low + travel * (binding.range.high - binding.range.low);
  if (binding.target == "morph") {
    (void)scenes_.morph(value);
  } else if (binding.target == "freeze") {
    live_.freeze(value >= 0.5);
  } else if (binding.target.starts_with(scene_prefix)) {
    const auto scene = parse_number(std::string_view(binding.target).substr(scene_prefix.size()));
    if (scene && *scene >= 0 && *scene < limits::scenes && travel >= 0.5) {
      (void)scenes_.recall(static_cast<int>(*scene));
    }
  } else if (const auto control = describe(document_.patch(), binding.target)) {
    const Parameter& parameter = control->parameter;
    messages_.check(document_.set(
        binding.target, snap_value(parameter, value_at_travel(parameter, binding.range, travel))));
  }
}

}  // namespace quern
