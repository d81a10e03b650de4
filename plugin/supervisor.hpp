// Keeps one engine running, on a thread of its own, and keeps a copy of its state for the project and for a restart.
#pragma once

#include <atomic>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "block-link.hpp"
#include "process.hpp"

namespace soundpost {

class Supervisor {
 public:
  explicit Supervisor(Controls& controls) : link(controls) {}
  ~Supervisor();

  // Nothing is started before the first call. It returns once the engine can play, or is known not to.
  void activate(double sampleRate);
  // The same, once it has been activated.
  void setState(const std::string& text);
  std::string getState();

  // These three are for the audio thread.
  Status status() const { return broken ? Status::starting : shown.load(); }
  void openEditor() { editorWanted = true; }
  void render(const Block& block);

 private:
  // Held while blocks are exchanged. The audio thread only tries for it.
  std::mutex blockMutex;
  BlockLink link;
  std::unique_ptr<Process> engine;
  std::atomic<bool> playing{false};
  std::atomic<bool> broken{false};

  // Held for what the DAW has asked for, and what has been done of that.
  std::mutex mutex;
  std::condition_variable changed;
  std::string state;
  // It came from the DAW, and no engine has it yet.
  bool stateIsNew = false;
  long rate = 0;
  unsigned loadsAsked = 0, loadsDone = 0;
  unsigned savesAsked = 0, savesDone = 0;

  // DPF tells a DAW only of changes from the control's default, which this is.
  std::atomic<Status> shown{Status::ready};
  std::atomic<bool> editorWanted{false};
  std::atomic<bool> closing{false};
  std::thread thread;

  // The audio thread's own: how long it has been without an engine, by the clock and in sound.
  Clock::time_point silentSince;
  std::uint64_t silentFrames = 0;
  std::atomic<long> engineRate{0};

  // The supervisor's own.
  std::string unread;
  int failures = 0;
  Clock::time_point startedAt, nextTry;

  void awaitLoad(std::unique_lock<std::mutex>& lock);
  bool tryExchange(const Block& block);
  bool outrunsClock(const Block& block);

  void run();
  void work();
  void start(long wantedRate, bool resumes);
  bool load(bool resumes);
  bool save();
  bool takeLines();
  void stop(Status why);
  void fail();
  void show(Status status);
  bool tell(const std::string& line);
  std::optional<std::string> nextLine(Clock::duration patience);
  void keep(const std::string& line);
};

}  // namespace soundpost
