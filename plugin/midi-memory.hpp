// What the DAW's MIDI has set on each channel, and where in the song. An engine that has been started again is told it
// all, and one whose song has gone back is told what still holds.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>

namespace soundpost {

// The status byte, and above it the two data bytes.
using MidiMessage = std::uint32_t;

// A frame of the song.
using Position = std::int64_t;
constexpr Position kStopped = std::numeric_limits<Position>::min();

class MidiMemory {
 public:
  void clear() { channels = {}; }

  void hear(MidiMessage message, Position position) {
    Channel& channel = channels[message & 0x0F];
    const std::uint32_t status = message & 0xF0;
    const std::uint32_t controller = (message >> 8) & 0x7F;
    if (status == kBend) channel.kept[kBendPlace] = {message, position};
    if (status == kPressure) channel.kept[kPressurePlace] = {message, position};
    if (status != kController) return;
    for (std::size_t place = 0; place < kKept.size(); place++) {
      if (controller == kKept[place]) channel.kept[place] = {message, position};
    }
    if (controller == kRegisteredFine) channel.fine = message >> 16;
    if (controller == kRegistered) channel.selected = message >> 16 == 0;
    if (controller == kUnregistered || controller == kResetAll) channel.selected = false;
    for (std::size_t place = 0; place < kRegisteredKept.size(); place++) {
      if (controller == kDataEntry && channel.selected && channel.fine == kRegisteredKept[place])
        channel.entries[place] = {message, position};
    }
    if (controller == kResetAll) std::fill(channel.kept.begin() + kKeptThroughReset, channel.kept.end(), Heard{});
  }

  // Forgets what the song set there or later, and says whether there was any.
  bool forgetFrom(Position position) {
    bool any = false;
    const auto forget = [&](Heard& heard) {
      if (heard.message == 0 || heard.position < position) return;
      heard = {};
      any = true;
    };
    for (Channel& channel : channels) {
      std::for_each(channel.kept.begin(), channel.kept.end(), forget);
      std::for_each(channel.entries.begin(), channel.entries.end(), forget);
    }
    return any;
  }

  template <typename Send>
  void replay(Send send) const {
    // An MPE zone comes first on every channel, since it sets the bend ranges back.
    for (std::size_t place = 0; place < kRegisteredKept.size(); place++) {
      for (const Channel& channel : channels) {
        const MidiMessage entry = channel.entries[place].message;
        if (entry == 0) continue;
        send((entry & 0xFF) | kRegistered << 8);
        send((entry & 0xFF) | kRegisteredFine << 8 | kRegisteredKept[place] << 16);
        send(entry);
      }
    }
    for (const Channel& channel : channels) {
      for (const Heard& heard : channel.kept) {
        if (heard.message != 0) send(heard.message);
      }
    }
  }

 private:
  static constexpr std::uint32_t kController = 0xB0, kPressure = 0xD0, kBend = 0xE0;
  static constexpr std::uint32_t kDataEntry = 6, kUnregistered = 99, kRegisteredFine = 100, kRegistered = 101;
  static constexpr std::uint32_t kResetAll = 121;
  // Volume and pan, and then the wheel, breath, foot, expression, the pedals and the position.
  static constexpr std::array<std::uint32_t, 10> kKept{7, 10, 1, 2, 4, 11, 64, 66, 68, 74};
  static constexpr int kKeptThroughReset = 2;
  static constexpr std::size_t kBendPlace = kKept.size(), kPressurePlace = kBendPlace + 1;
  // The MPE zone, the bend range, and fine and coarse tuning.
  static constexpr std::array<std::uint32_t, 4> kRegisteredKept{6, 0, 1, 2};

  // A message of 0 is none.
  struct Heard {
    MidiMessage message;
    Position position;
  };

  struct Channel {
    std::array<Heard, kPressurePlace + 1> kept;
    std::array<Heard, kRegisteredKept.size()> entries;
    bool selected;
    std::uint32_t fine;
  };

  std::array<Channel, 16> channels{};
};

}  // namespace soundpost
