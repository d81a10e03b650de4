#include "block-link.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace soundpost {
namespace {

// No format tells every plugin of a bounce, so each block is waited for. Only an engine that hangs takes this long.
constexpr std::chrono::seconds kStall{3};
constexpr std::size_t kWordBytes = sizeof(std::uint32_t);

}  // namespace

bool BlockLink::prime(Process& engine, bool resumes, Clock::time_point deadline) {
  replaying = resumes;
  if (resumes) {
    controls.repeatMoves();
  } else {
    memory.clear();
  }
  const std::array<std::uint32_t, wire::kHeaderWords> header{0, wire::kClearFlag};
  restartQueue(latency);
  awaiting = true;
  awaitedFrames = 0;
  return engine.write(Channel::blocks, header.data(), sizeof header, deadline) && settle(engine, deadline);
}

bool BlockLink::settle(Process& engine, Clock::time_point deadline) {
  if (!std::exchange(awaiting, false)) return true;
  const std::size_t samples = std::size_t{wire::kChannels} * awaitedFrames;
  for (std::size_t read = 0, wanted = kWordBytes; read < wanted;) {
    const auto count =
        engine.read(Channel::blocks, reinterpret_cast<char*>(reply.data()) + read, sizeof reply - read, deadline);
    if (count <= 0) return false;
    read += static_cast<std::size_t>(count);
    if (read < kWordBytes) continue;
    if (reply[0] > wire::kMaxMoves) return false;
    wanted = kWordBytes * (1 + samples + 2 * std::size_t{reply[0]});
  }
  std::memcpy(&queue[wire::kChannels * queuedFrames], &reply[1], kWordBytes * samples);
  queuedFrames += awaitedFrames;
  for (std::size_t index = 0; index < reply[0]; index++) {
    Move move{};
    std::memcpy(&move, &reply[1 + samples + 2 * index], sizeof move);
    controls.follow(move);
  }
  return true;
}

bool BlockLink::exchange(Process& engine, const Block& block) {
  const bool clears = (block.flags & wire::kClearFlag) != 0;
  if (clears) memory.clear();
  // Without this, a second bounce would begin with the controllers as the first had left them.
  const bool forgets = (block.flags & wire::kRewindFlag) != 0 && memory.forgetFrom(block.position);
  replaying = replaying || forgets;
  for (std::uint32_t start = 0; start < block.frames; start += wire::kMaxFrames) {
    const auto deadline = Clock::now() + kStall;
    const std::uint32_t frames = std::min(block.frames - start, wire::kMaxFrames);
    if (!settle(engine, deadline)) return false;
    if (start == 0 && (clears || block.latency != latency)) restartQueue(block.latency);
    if (!send(engine, block, start, frames, deadline)) return false;
    // With a block of latency the queue has enough, and the engine renders while the DAW does other work.
    if (queuedFrames < frames && !settle(engine, deadline)) return false;
    deliver(block, start, frames);
  }
  return true;
}

void BlockLink::skip(const Block& block) {
  std::for_each_n(block.events, block.eventCount,
                  [&](Event event) { memory.hear(event.message, block.positionOf(event)); });
}

void BlockLink::restartQueue(std::uint32_t frames) {
  queuedFrames = latency = frames;
  std::fill_n(queue.begin(), wire::kChannels * queuedFrames, 0.0F);
}

bool BlockLink::send(Process& engine, const Block& block, std::uint32_t start, std::uint32_t frames,
                     Clock::time_point deadline) {
  const std::uint32_t moveCount = controls.takeMoves(moves.data(), start, frames);
  std::memcpy(&request[wire::kHeaderWords], moves.data(), moveCount * sizeof(Move));
  std::size_t words = wire::kHeaderWords + 2 * std::size_t{moveCount};

  std::uint32_t eventCount = 0;
  const auto add = [&](std::uint32_t frame, MidiMessage message) {
    if (eventCount == wire::kMaxEvents) return;
    eventCount++;
    request[words++] = frame;
    request[words++] = message;
  };
  const bool replays = std::exchange(replaying, false);
  if (replays) memory.replay([&](MidiMessage message) { add(0, message); });
  for (std::uint32_t index = 0; index < block.eventCount; index++) {
    const auto [frame, message] = block.events[index];
    if (frame < start || frame >= start + frames) continue;
    memory.hear(message, block.positionOf(block.events[index]));
    add(frame - start, message);
  }

  for (std::uint32_t frame = start; frame < start + frames; frame++) {
    for (std::uint32_t channel = 0; channel < wire::kChannels; channel++) {
      const float sample = block.inputs[channel] != nullptr ? block.inputs[channel][frame] : 0;
      std::memcpy(&request[words++], &sample, kWordBytes);
    }
  }

  request[0] = frames;
  request[1] = (start == 0 ? block.flags : 0) | (replays ? wire::kRestoreFlag : 0);
  request[2] = moveCount;
  request[3] = eventCount;
  request[4] = block.position == kStopped ? 0 : static_cast<std::uint32_t>(block.position);
  awaiting = true;
  awaitedFrames = frames;
  return engine.write(Channel::blocks, request.data(), kWordBytes * words, deadline);
}

void BlockLink::deliver(const Block& block, std::uint32_t start, std::uint32_t frames) {
  const float* sample = queue.data();
  for (std::uint32_t frame = start; frame < start + frames; frame++) {
    for (std::uint32_t channel = 0; channel < wire::kChannels; channel++) block.outputs[channel][frame] = *sample++;
  }
  queuedFrames -= frames;
  std::memmove(queue.data(), sample, sizeof(float) * wire::kChannels * queuedFrames);
}

}  // namespace soundpost
