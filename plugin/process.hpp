// A child process, with a channel for lines of text and one for blocks. No other process can open either.
#pragma once

#include <chrono>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

namespace soundpost {

using Clock = std::chrono::steady_clock;

enum class Channel { lines, blocks };

class Process {
 public:
  static constexpr std::ptrdiff_t kClosed = -1;

  // The program and its arguments are in UTF-8. Null if it cannot be started.
  static std::unique_ptr<Process> start(const std::vector<std::string>& command);

  // Ends the process, and waits until it has gone.
  virtual ~Process() = default;

  // How many bytes came, which is 0 if none did in time, or kClosed.
  virtual std::ptrdiff_t read(Channel channel, void* bytes, std::size_t capacity, Clock::time_point deadline) = 0;

  // False unless all were taken in time.
  virtual bool write(Channel channel, const void* bytes, std::size_t count, Clock::time_point deadline) = 0;
};

// The path of the plugin's own binary, in UTF-8.
std::string binaryPath();

// Rounded up, and never below 0.
inline int millisecondsUntil(Clock::time_point deadline) {
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now()).count();
  return left > 0 ? static_cast<int>(left) : 0;
}

// Whether a variable of the DAW's, as NAME=VALUE, would change how Node runs. Some DAWs point to their own libraries.
template <typename Text>
bool disturbsNode(const Text& variable) {
  for (const std::string prefix : {"LD_LIBRARY_PATH=", "LD_PRELOAD=", "DYLD_", "NODE_OPTIONS=", "ELECTRON_"}) {
    if (variable.rfind(Text(prefix.begin(), prefix.end()), 0) == 0) return true;
  }
  return false;
}

}  // namespace soundpost
