#include "controls.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <locale>
#include <sstream>
#include <utility>

namespace soundpost {
namespace {

// A DAW stores a value as a share of its range, or as text, and gives back nearly the same.
constexpr float kRounding = 2e-6F;

}  // namespace

Controls::Controls(bool follow) : followEngine(follow) {
  for (std::uint32_t control = 0; control < controls.size(); control++)
    controls[control].value = controls[control].heard = kControls[control].initial;
}

std::string Controls::save() const {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(std::numeric_limits<float>::max_digits10);
  for (std::uint32_t control = kFirstEngineControl; control < controls.size(); control++)
    text << kControls[control].symbol << ' ' << controls[control].heard << ' ';
  return text.str();
}

void Controls::restore(const std::string& saved) {
  std::istringstream text(saved);
  text.imbue(std::locale::classic());
  for (auto& control : controls) control.movedByDaw = false;
  std::string symbol;
  for (float value = 0; text >> symbol >> value;) {
    for (std::uint32_t control = kFirstEngineControl; control < controls.size(); control++) {
      if (symbol == kControls[control].symbol) controls[control].value = controls[control].heard = value;
    }
  }
}

bool Controls::schedule(std::uint32_t control, std::uint32_t frame, float value) {
  if (frame == 0 || control < kFirstEngineControl || control >= controls.size()) return false;
  if (pointCount < points.size()) {
    points[pointCount++] = {control, frame, value};
    return true;
  }
  // What matters most is where the control ends.
  const auto last = std::find_if(points.rbegin(), points.rend(), [&](Point point) { return point.control == control; });
  if (last != points.rend()) *last = {control, frame, value};
  return last != points.rend();
}

std::uint32_t Controls::takeMoves(Move* moves, std::uint32_t start, std::uint32_t frames) {
  std::uint32_t count = 0;
  const auto add = [&](std::uint32_t control, std::uint32_t frame) {
    controls[control].movedByDaw = true;
    moves[count++] = {static_cast<std::uint16_t>(control), static_cast<std::uint16_t>(frame), controls[control].heard};
  };
  const bool repeat = repeating.exchange(false);
  for (std::uint32_t control = kFirstEngineControl; control < controls.size(); control++) {
    if (takeMove(control) || (repeat && controls[control].movedByDaw)) add(control, 0);
  }
  for (std::size_t index = 0; index < pointCount; index++) {
    const auto [control, frame, value] = points[index];
    if (frame < start || frame >= start + frames) continue;
    set(control, value);
    if (takeMove(control)) add(control, frame - start);
  }
  return count;
}

void Controls::endBlock() {
  // Points that no engine has heard become moves of the next block.
  for (std::size_t index = 0; index < pointCount; index++) set(points[index].control, points[index].value);
  pointCount = 0;
}

bool Controls::takeMove(std::uint32_t control) {
  const float value = controls[control].value;
  if (!differs(control, value, controls[control].heard)) return false;
  controls[control].heard = value;
  return true;
}

void Controls::follow(Move move) {
  if (move.control >= controls.size()) return;
  Control& control = controls[move.control];
  control.movedByDaw = false;
  float value = control.value;
  // A move that the engine has yet to hear is the later one.
  if (!followEngine || differs(move.control, value, control.heard) || !differs(move.control, value, move.value)) return;
  if (!control.value.compare_exchange_strong(value, move.value)) return;
  control.heard = move.value;
  control.news = true;
}

bool Controls::takeNews(std::uint32_t control) { return std::exchange(controls[control].news, false); }

bool Controls::differs(std::uint32_t control, float first, float second) const {
  return std::abs(first - second) > kRounding * (kControls[control].max - kControls[control].min);
}

}  // namespace soundpost
