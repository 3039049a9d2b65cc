#include "app/studio/studio.h"

#include <algorithm>

#include "engine/compose/generator.h"

namespace quern {

Studio::Studio(Platform& platform)
    : platform_(platform),
      document_({.patch = generate(opening_seed)}),
      messages_(platform),
      sounds_(platform, document_, messages_),
      transport_(platform, document_, sounds_, messages_),
      grains_(platform, document_, sounds_, transport_),
      pieces_(platform, document_, messages_),
      sharing_(platform, document_, pieces_, messages_),
      files_(platform, document_, sounds_, transport_, pieces_, messages_),
      shelf_(platform, document_, messages_),
      autosave_(platform, document_, shelf_, pieces_, messages_),
      exporter_(platform, document_, sounds_, files_, messages_),
      recorder_(platform, document_, transport_, sharing_, files_, messages_),
      live_(platform, document_, sounds_, transport_, messages_),
      scenes_(document_, transport_, messages_),
      midi_(platform, document_, transport_, scenes_, live_, messages_),
      overload_(platform, document_, messages_) {
  document_.set_guard([this](const Patch& patch) { return sounds_.check_limit(patch); });
  sounds_.on_storage_full(shelf_.make_room());
}

void Studio::start(const std::string& text, std::function<void()> done) {
  autosave_.begin(text, [this, done = std::move(done)] {
    started_ = true;
    sharing_.begin();
    if (done) {
      done();
    }
  });
  shelf_.load();
}

void Studio::update() {
  // Until then the piece is a placeholder, whose sounds should not be fetched.
  if (!started_) {
    return;
  }
  document_.collect();
  files_.update();
  transport_.update();
  grains_.update();
  recorder_.update();
  live_.update();
  midi_.update();
  overload_.update(transport_.meters());
  sharing_.update();
  autosave_.update();
  shelf_.update();
  messages_.update();

  const std::uint64_t revisions = document_.revision() + messages_.revision() + sounds_.revision() +
                                  grains_.revision() + shelf_.revision() + midi_.revision();
  const bool is_moving = moving();
  const bool was_moving = std::exchange(was_moving_, is_moving);
  if (std::exchange(revisions_, revisions) != revisions || is_moving || was_moving) {
    ++changes_;
  }
}

bool Studio::moving() const {
  constexpr float faintest_shown = 0.001F;
  const Meters& meters = transport_.meters();
  const bool ringing = !platform_.audio().state().suspended &&
                       (meters.auditioning != 0 ||
                        *std::max_element(meters.peak.begin(), meters.peak.end()) > faintest_shown);
  return ringing || transport_.playing() || !grains_.previewing() || sounds_.loading() ||
         sounds_.importing() || files_.busy() || exporter_.running() || recorder_.recording() ||
         live_.state() != MicrophoneState::off;
}

}  // namespace quern
