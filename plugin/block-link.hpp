// Exchanges blocks with the engine, in the layouts that main/shells/plugin/wire.ts draws. It allocates nothing.
#pragma once

#include <array>
#include <cstdint>

#include "controls.hpp"
#include "declarations.hpp"
#include "midi-memory.hpp"
#include "process.hpp"

namespace soundpost {

struct Event {
  std::uint32_t frame;
  MidiMessage message;
};

// One of the DAW's blocks, of any length. An input may be null, or the same memory as an output.
struct Block {
  const float* const* inputs;
  float* const* outputs;
  std::uint32_t frames;
  // In the order of their frames.
  const Event* events;
  std::uint32_t eventCount;
  std::uint32_t flags;
  // How many frames late the output is to be, up to wire::kMaxFrames.
  std::uint32_t latency;
  // Of its first frame, or kStopped.
  Position position;

  Position positionOf(Event event) const { return position == kStopped ? kStopped : position + event.frame; }
};

class BlockLink {
 public:
  explicit BlockLink(Controls& shared) : controls(shared) {}

  // Has an engine that has just loaded a state make ready to play. `resumes` is for one that replaces a dead one.
  bool prime(Process& engine, bool resumes, Clock::time_point deadline);

  // Takes the reply that is under way, if there is one.
  bool settle(Process& engine, Clock::time_point deadline);

  // False if the engine has died or stalled.
  bool exchange(Process& engine, const Block& block);

  // For a block that no engine hears.
  void skip(const Block& block);

 private:
  static constexpr std::size_t kSamples = std::size_t{wire::kChannels} * wire::kMaxFrames;

  Controls& controls;
  MidiMemory memory;
  bool replaying = false;
  std::array<Move, wire::kMaxMoves> moves{};
  std::array<std::uint32_t, wire::kHeaderWords + 2 * (std::size_t{wire::kMaxMoves} + wire::kMaxEvents) + kSamples>
      request{};
  std::array<std::uint32_t, 1 + kSamples + 2 * std::size_t{wire::kMaxMoves}> reply{};
  bool awaiting = false;
  std::uint32_t awaitedFrames = 0;
  // Interleaved output that the DAW has yet to take.
  std::array<float, 2 * kSamples> queue{};
  std::size_t queuedFrames = 0;
  std::uint32_t latency = 0;

  void restartQueue(std::uint32_t frames);
  bool send(Process& engine, const Block& block, std::uint32_t start, std::uint32_t frames, Clock::time_point deadline);
  void deliver(const Block& block, std::uint32_t start, std::uint32_t frames);
};

}  // namespace soundpost
