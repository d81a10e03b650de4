// The DAW's controls. Only one that moves is passed to the engine, so a control at rest never overrides the patch.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <string>

#include "declarations.hpp"

namespace soundpost {

struct Move {
  std::uint16_t control;
  // In its block.
  std::uint16_t frame;
  float value;
};

class Controls {
 public:
  // `followEngine` is false where the DAW's controls cannot be moved from here.
  explicit Controls(bool followEngine);

  // The DAW may call these four on any thread.
  float get(std::uint32_t control) const { return controls[control].value; }
  void set(std::uint32_t control, float value) { controls[control].value = value; }
  // Where the controls stood when the engine last heard of them. A project that restores them there has moved none.
  std::string save() const;
  void restore(const std::string& saved);

  // The rest are for the audio thread. This is for a point of automation inside the next block. False if it has no
  // room.
  bool schedule(std::uint32_t control, std::uint32_t frame, float value);
  // For those frames of the block. Writes at most wire::kMaxMoves, and returns how many.
  std::uint32_t takeMoves(Move* moves, std::uint32_t start, std::uint32_t frames);
  void endBlock();
  // Whether it has moved since this was last asked.
  bool takeMove(std::uint32_t control);
  // For an engine that has been started again, from a state that may be older than the last moves.
  void repeatMoves() { repeating = true; }
  // For a change that was made in the engine.
  void follow(Move move);
  // Whether the DAW has yet to be told of such a change.
  bool takeNews(std::uint32_t control);

 private:
  struct Control {
    std::atomic<float> value{0};
    std::atomic<float> heard{0};
    std::atomic<bool> movedByDaw{false};
    bool news = false;
  };

  struct Point {
    std::uint32_t control;
    std::uint32_t frame;
    float value;
  };

  const bool followEngine;
  std::array<Point, wire::kMaxMoves - kControls.size()> points{};
  std::size_t pointCount = 0;
  std::array<Control, kControls.size()> controls;
  std::atomic<bool> repeating{false};

  bool differs(std::uint32_t control, float first, float second) const;
};

}  // namespace soundpost
