#include "app/desktop/sdl_audio.h"

#include <SDL.h>

#include <algorithm>
#include <chrono>
#include <utility>

#include "engine/base/limits.h"

namespace quern {
namespace {

constexpr int usual_rate = 48000;
constexpr std::uint16_t device_frames = 512;
using StereoFrame = std::array<float, 2>;

Error sdl_error(const std::string& what) { return {what + " (" + SDL_GetError() + ")."}; }

/// SDL stops a device that has been unplugged.
bool runs(SDL_AudioDeviceID device) {
  return device != 0 && SDL_GetAudioDeviceStatus(device) == SDL_AUDIO_PLAYING;
}

void close_device(SDL_AudioDeviceID& device) {
  if (device != 0) {
    SDL_CloseAudioDevice(std::exchange(device, 0));
  }
}

/// The default output's own rate and channels, where SDL can tell.
SDL_AudioSpec native_output() {
  SDL_AudioSpec spec{};
#if SDL_VERSION_ATLEAST(2, 24, 0)
  SDL_GetDefaultAudioInfo(nullptr, &spec, 0);
#endif
  const bool usable = spec.freq >= limits::lowest_rate && spec.freq <= limits::highest_rate;
  return {.freq = usable ? spec.freq : usual_rate,
          .format = AUDIO_F32SYS,
          .channels = spec.channels > 0 ? spec.channels : Uint8{2},
          .samples = device_frames};
}

}  // namespace

SdlAudio::~SdlAudio() {
  close_device(input_device_);
  close_device(output_device_);
  if (sdl_started_) {
    SDL_QuitSubSystem(SDL_INIT_AUDIO);
  }
}

Status SdlAudio::start_sdl() {
  if (!sdl_started_ && SDL_InitSubSystem(SDL_INIT_AUDIO) != 0) {
    return sdl_error("There is no sound system");
  }
  sdl_started_ = true;
  return {};
}

Status SdlAudio::open_output() {
  if (runs(output_device_)) {
    return {};
  }
  QUERN_TRY(start_sdl());
  close_device(output_device_);

  SDL_AudioSpec spec = native_output();
  // SDL converts to whatever the device needs, so an engine can move to another device unchanged.
  spec.freq = engine_ ? static_cast<int>(state_.rate) : spec.freq;
  output_count_ =
      std::min<std::size_t>(wanted_outputs_ > 0 ? wanted_outputs_ : spec.channels, most_outputs);
  spec.channels = static_cast<Uint8>(output_count_);
  spec.userdata = this;
  spec.callback = [](void* audio, Uint8* bytes, int size) {
    static_cast<SdlAudio*>(audio)->play({reinterpret_cast<float*>(bytes), size / sizeof(float)});
  };
  output_device_ = SDL_OpenAudioDevice(nullptr, 0, &spec, nullptr, 0);
  if (output_device_ == 0) {
    return sdl_error("The sound output did not open");
  }
  if (!engine_) {
    engine_ = std::make_unique<Engine>(spec.freq);
    state_ = {.engine = 1,
              .rate = static_cast<double>(spec.freq),
              .latency_seconds = 2.0 * device_frames / spec.freq};
  }
  SDL_PauseAudioDevice(output_device_, 0);
  return {};
}

AudioDevice::State SdlAudio::state() const {
  State state = state_;
  state.suspended = engine_ && !runs(output_device_);
  state.input_open = runs(input_device_);
  return state;
}

void SdlAudio::open_input(const std::string& id, Callback<Status> done) {
  close_input();
  SDL_AudioSpec spec{.freq = static_cast<int>(state_.rate),
                     .format = AUDIO_F32SYS,
                     .channels = 2,
                     .samples = device_frames,
                     .userdata = &captured_};
  spec.callback = [](void* captured, Uint8* bytes, int size) {
    Ring& ring = *static_cast<Ring*>(captured);
    const std::span block(bytes, static_cast<std::size_t>(size));
    if (ring.room() >= block.size()) {
      ring.write(std::as_bytes(block));
    }
  };
  input_device_ = SDL_OpenAudioDevice(id.empty() ? nullptr : id.c_str(), 1, &spec, nullptr, 0);
  if (input_device_ == 0) {
    done(sdl_error("The input did not open. Plug one in or choose another"));
    return;
  }
  SDL_PauseAudioDevice(input_device_, 0);
  done({});
}

void SdlAudio::close_input() { close_device(input_device_); }

std::vector<InputDevice> SdlAudio::inputs() {
  std::vector<InputDevice> devices;
  const int count = start_sdl() ? SDL_GetNumAudioDevices(1) : 0;
  for (int index = 0; index < count; ++index) {
    if (const char* name = SDL_GetAudioDeviceName(index, 1)) {
      devices.push_back({name, name});
    }
  }
  return devices;
}

void SdlAudio::play(std::span<float> interleaved) {
  const auto began = std::chrono::steady_clock::now();
  const std::array<const float*, 2> inputs{input_[0].data(), input_[1].data()};
  std::array<float*, most_outputs> outputs{};
  std::transform(output_.begin(), output_.end(), outputs.begin(),
                 [](Track& track) { return track.data(); });

  const std::size_t frames = interleaved.size() / output_count_;
  for (std::size_t done = 0; done < frames; done += track_frames) {
    const std::size_t count = std::min<std::size_t>(frames - done, track_frames);
    take_captured(count, frames);
    engine_->process(inputs, {outputs.data(), output_count_}, count);
    for (std::size_t frame = 0; frame < count; ++frame) {
      for (std::size_t channel = 0; channel < output_count_; ++channel) {
        interleaved[(done + frame) * output_count_ + channel] = output_[channel][frame];
      }
    }
  }

  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - began;
  engine_->note_time_spent(spent.count(), frames);
  if (spent.count() * state_.rate > static_cast<double>(frames)) {
    engine_->note_underrun();
  }
}

// The two devices have their own clocks. Input flows once two blocks are in hand, waits again if it
// runs dry, and drops its backlog if it gets far ahead.
void SdlAudio::take_captured(std::size_t frames, std::size_t block_frames) {
  const std::size_t waiting = captured_.waiting() / sizeof(StereoFrame);
  capture_flows_ = waiting >= (capture_flows_ ? frames : 2 * block_frames);
  if (waiting > 8 * block_frames) {
    captured_.skip((waiting - 2 * block_frames) * sizeof(StereoFrame));
  }
  std::array<StereoFrame, track_frames> pairs{};
  if (capture_flows_) {
    captured_.read(std::as_writable_bytes(std::span(pairs).first(frames)));
  }
  for (std::size_t frame = 0; frame < frames; ++frame) {
    input_[0][frame] = pairs[frame][0];
    input_[1][frame] = pairs[frame][1];
  }
}

}  // namespace quern
