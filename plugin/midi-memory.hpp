// What the DAW's MIDI has set on each channel, so that an engine that is started again can be told.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace soundpost {

// The status byte, and above it the two data bytes.
using MidiMessage = std::uint32_t;

class MidiMemory {
 public:
  void clear() { channels = {}; }

  void hear(MidiMessage message) {
    Channel& channel = channels[message & 0x0F];
    const std::uint32_t controller = (message >> 8) & 0x7F;
    if ((message & 0xF0) == kBend) channel.bend = message;
    if ((message & 0xF0) != kController) return;
    for (std::size_t place = 0; place < kKept.size(); place++) {
      if (controller == kKept[place]) channel.kept[place] = message;
    }
    if (controller == kRegisteredFine) channel.fine = message >> 16;
    if (controller == kRegistered) channel.selected = message >> 16 == 0;
    if (controller == kUnregistered || controller == kResetAll) channel.selected = false;
    for (std::size_t place = 0; place < kRegisteredKept.size(); place++) {
      if (controller == kDataEntry && channel.selected && channel.fine == kRegisteredKept[place])
        channel.entries[place] = message;
    }
    if (controller != kResetAll) return;
    std::fill(channel.kept.begin() + kKeptThroughReset, channel.kept.end(), 0);
    channel.bend = 0;
  }

  template <typename Send>
  void replay(Send send) const {
    // An MPE zone comes first on every channel, since it sets the bend ranges back.
    for (std::size_t place = 0; place < kRegisteredKept.size(); place++) {
      for (const Channel& channel : channels) {
        const MidiMessage entry = channel.entries[place];
        if (entry == 0) continue;
        send((entry & 0xFF) | kRegistered << 8);
        send((entry & 0xFF) | kRegisteredFine << 8 | kRegisteredKept[place] << 16);
        send(entry);
      }
    }
    for (const Channel& channel : channels) {
      for (const MidiMessage message : channel.kept) {
        if (message != 0) send(message);
      }
      if (channel.bend != 0) send(channel.bend);
    }
  }

 private:
  static constexpr std::uint32_t kController = 0xB0, kBend = 0xE0;
  static constexpr std::uint32_t kDataEntry = 6, kUnregistered = 99, kRegisteredFine = 100, kRegistered = 101;
  static constexpr std::uint32_t kResetAll = 121;
  // Volume and pan, and then the wheel, breath, foot, expression, the pedals and the position.
  static constexpr std::array<std::uint32_t, 9> kKept{7, 10, 1, 2, 4, 11, 64, 68, 74};
  static constexpr int kKeptThroughReset = 2;
  // The MPE zone, the bend range, and fine and coarse tuning.
  static constexpr std::array<std::uint32_t, 4> kRegisteredKept{6, 0, 1, 2};

  // A message of 0 is none.
  struct Channel {
    std::array<MidiMessage, kKept.size()> kept;
    std::array<MidiMessage, kRegisteredKept.size()> entries;
    MidiMessage bend;
    bool selected;
    std::uint32_t fine;
  };

  std::array<Channel, 16> channels{};
};

}  // namespace soundpost
