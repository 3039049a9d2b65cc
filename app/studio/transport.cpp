#include "app/studio/transport.h"

#include <algorithm>
#include <utility>

namespace quern {
namespace {

/// How long the engine's clock may stand still before a start counts as failed.
constexpr double patience_seconds = 15;
/// So that a pause of the whole program does not count as one of the engine.
constexpr int patience_updates = 10;

}  // namespace

Transport::Transport(Platform& platform, Document& document, Sounds& sounds, Messages& messages)
    : platform_(platform), document_(document), sounds_(sounds), messages_(messages) {}

void Transport::play(Callback<Status> done) {
  end_preview();
  has_played_ = true;
  if (done) {
    waiting_.push_back(std::move(done));
  }
  if (starting()) {
    return;
  }
  phase_ = Phase::opening_device;
  wake([this](const Status& status) {
    if (phase_ == Phase::opening_device && status) {
      phase_ = Phase::awaiting_sounds;
    } else if (phase_ == Phase::opening_device) {
      finish_start(status);
    }
  });
}

void Transport::stop() {
  end_preview();
  client_.stop();
  cue_ = 0;
  finish_start(Error{"Playing was stopped before it began."});
}

void Transport::toggle() {
  if (playing()) {
    stop();
  } else {
    play();
  }
}

void Transport::seek(double seconds) {
  sync();
  cue_ = std::max(seconds, 0.0);
  client_.seek(cue_);
}

void Transport::loop(double from_seconds, double to_seconds) {
  sync();
  loop_ = to_seconds > from_seconds ? Range{from_seconds, to_seconds} : Range{0, 0};
  client_.loop(loop_.low, loop_.high);
}

double Transport::position() const {
  if (!client_.playing() || meters().playing == 0) {
    return cue_;
  }
  return std::max(0.0, meters().position - platform_.audio().state().latency_seconds);
}

void Transport::audition(std::optional<int> source) {
  end_preview();
  auditioned_ = source;
  if (!source) {
    client_.audition(source);
    return;
  }
  wake([this](const Status& status) {
    if (status) {
      sync();
      client_.audition(auditioned_);
    }
  });
}

std::optional<int> Transport::auditioned() const {
  return meters().auditioning != 0 ? auditioned_ : std::nullopt;
}

void Transport::preview(const Piece& piece, const SourceFeeds& sources, double length,
                        double from) {
  if (!previewing_) {
    stop();
    sync();
  }
  previewing_ = has_played_ = true;
  client_.load(piece, sources);
  client_.loop(0, length);
  cue_ = from;
  client_.seek(from);
  if (!client_.playing()) {
    client_.play();
  }
}

void Transport::end_preview() {
  if (std::exchange(previewing_, false)) {
    client_.stop();
    identity_ = 0;
    sync();
  }
}

void Transport::inject(const Grain& grain, LaneMask own) {
  wake([this, grain, own](const Status& status) {
    if (status) {
      sync();
      client_.inject(grain, own);
    }
  });
}

void Transport::wake(Callback<Status> done) {
  const AudioDevice::State device = platform_.audio().state();
  const auto woken = [this, done = std::move(done)](const Status& status) {
    if (messages_.check(status)) {
      watch_device();
    }
    if (done) {
      done(status);
    }
  };
  if (device.engine != 0 && !device.suspended) {
    woken({});
  } else {
    platform_.audio().start(woken);
  }
}

void Transport::sync(When when) {
  sounds_.update();
  if (previewing_) {
    if (document_.revision() != revision_) {
      end_preview();
    }
    return;
  }
  if (document_.identity() == identity_) {
    if (document_.revision() != revision_ || sounds_.revision() != sounds_revision_) {
      client_.edit(document_.piece(), sounds_.feeds(), when);
    }
  } else if (client_.playing() && sounds_.loading()) {
    return;  // The old piece plays on until the new one can sound from its first grain.
  } else {
    client_.load(document_.piece(), sounds_.feeds());
    client_.loop(0, 0);
    loop_ = {0, 0};
    cue_ = 0;
  }
  identity_ = document_.identity();
  revision_ = document_.revision();
  sounds_revision_ = sounds_.revision();
}

void Transport::update() {
  watch_device();
  sync();
  exchange();
  advance_start();
}

void Transport::exchange() {
  if (engine_ != 0) {
    client_.exchange(platform_.audio().connection());
    messages_.warn(client_.take_warnings());
  }
}

void Transport::advance_start() {
  const bool ticked = std::exchange(last_clock_, meters().clock) != meters().clock;
  if (ticked || phase_ == Phase::idle || phase_ == Phase::opening_device) {
    stalled_updates_ = 0;
    ticked_at_ = platform_.now();
  }
  if (phase_ == Phase::awaiting_sounds && !sounds_.loading() &&
      (client_.playing() || !client_.busy())) {
    if (!client_.playing()) {
      client_.play();
      exchange();
    }
    phase_ = Phase::awaiting_engine;
  } else if (phase_ == Phase::awaiting_engine && (meters().playing != 0 || !client_.playing())) {
    // A very short piece can end before any report shows it playing.
    finish_start({});
  } else if (++stalled_updates_ > patience_updates &&
             platform_.now() - ticked_at_ > patience_seconds) {
    const Error error{"The audio device does not run. Check the sound output, then press Play."};
    messages_.fail(error.message);
    client_.stop();
    finish_start(error);
  }
}

void Transport::finish_start(const Status& status) {
  phase_ = Phase::idle;
  for (const auto& done : std::exchange(waiting_, {})) {
    done(status);
  }
}

void Transport::watch_device() {
  const AudioDevice::State device = platform_.audio().state();
  if (device.engine != engine_) {
    engine_ = device.engine;
    client_.connect(device.rate);
  }
  if (!device.suspended || !client_.playing()) {
    messages_.dismiss(std::exchange(suspension_message_, 0));
  } else if (suspension_message_ == 0) {
    suspension_message_ =
        messages_.warn("The system has paused the sound.", {"Resume", [this] { wake(); }});
    messages_.pin(suspension_message_);
  }
}

}  // namespace quern
