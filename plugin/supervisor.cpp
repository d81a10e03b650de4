#include "supervisor.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <vector>

namespace soundpost {
namespace {

using namespace std::chrono_literals;

constexpr auto kLookPeriod = 50ms;
constexpr auto kStartPatience = 20s;
// A guitar's top that is not in the cache has to be solved.
constexpr auto kLoadPatience = 120s;
constexpr auto kAnswerPatience = 3s;
// An engine that fails this often, each time before it has run for long, is tried only now and then.
constexpr int kMostFailures = 4;
constexpr auto kSteadyTime = 10s;
constexpr auto kRetryPeriod = 5s;
// No DAW that plays in real time renders further ahead than this, and one block.
constexpr std::chrono::duration<double> kLongestLead = 250ms;

bool startsWith(const std::string& text, const std::string& prefix) { return text.rfind(prefix, 0) == 0; }

// `soundpost plugin install` writes it beside the binary: the program and its arguments, one to a line.
std::vector<std::string> recordedCommand() {
  std::vector<std::string> command;
  std::ifstream record(std::filesystem::u8path(binaryPath()).replace_extension(kRecordExtension));
  std::error_code unreadable;
  for (std::string line; std::getline(record, line);) {
    const auto path = std::filesystem::u8path(line);
    if (path.is_absolute() && !std::filesystem::exists(path, unreadable)) return {};
    command.push_back(line);
  }
  return command;
}

}  // namespace

Supervisor::~Supervisor() {
  closing = true;
  changed.notify_all();
  if (thread.joinable()) thread.join();
}

void Supervisor::activate(double sampleRate) {
  std::unique_lock lock(mutex);
  if (thread.joinable() && rate == std::lround(sampleRate)) return;
  rate = std::lround(sampleRate);
  if (!thread.joinable()) {
    show(Status::starting);
    thread = std::thread(&Supervisor::run, this);
  }
  awaitLoad(lock);
}

void Supervisor::setState(const std::string& text) {
  std::unique_lock lock(mutex);
  state = text;
  stateIsNew = true;
  if (thread.joinable()) awaitLoad(lock);
}

std::string Supervisor::getState() {
  std::unique_lock lock(mutex);
  const unsigned asked = ++savesAsked;
  changed.notify_all();
  if (playing) changed.wait_for(lock, kAnswerPatience, [&] { return savesDone >= asked; });
  return state;
}

void Supervisor::awaitLoad(std::unique_lock<std::mutex>& lock) {
  const unsigned asked = ++loadsAsked;
  changed.notify_all();
  changed.wait_for(lock, kStartPatience + kLoadPatience, [&] { return loadsDone >= asked; });
}

void Supervisor::render(const Block& block) {
  bool heard = tryExchange(block);
  // A bounce would run far on while an engine starts, so it waits.
  if (!heard && outrunsClock(block)) {
    const auto deadline = Clock::now() + kStartPatience;
    while (!heard && (broken || shown == Status::starting) && Clock::now() < deadline) {
      std::this_thread::sleep_for(1ms);
      heard = tryExchange(block);
    }
  }
  if (heard) {
    silentFrames = 0;
    return;
  }
  if (const std::unique_lock lock(blockMutex, std::try_to_lock); lock) link.skip(block);
  for (std::uint32_t channel = 0; channel < wire::kChannels; channel++)
    std::fill_n(block.outputs[channel], block.frames, 0.0F);
}

bool Supervisor::tryExchange(const Block& block) {
  const std::unique_lock lock(blockMutex, std::try_to_lock);
  if (!lock || !playing) return false;
  if (link.exchange(*engine, block)) return true;
  playing = false;
  broken = true;
  return false;
}

bool Supervisor::outrunsClock(const Block& block) {
  if (silentFrames == 0) silentSince = Clock::now();
  const std::chrono::duration<double> silence(static_cast<double>(silentFrames) /
                                              static_cast<double>(std::max(1L, engineRate.load())));
  silentFrames += block.frames;
  return silence > Clock::now() - silentSince + kLongestLead;
}

void Supervisor::run() {
  while (!closing) {
    try {
      work();
    } catch (const std::exception&) {
      // Nothing may reach the DAW, not even a lack of memory.
      stop(Status::failed);
      nextTry = Clock::now() + kRetryPeriod;
      std::this_thread::sleep_for(kLookPeriod);
    }
  }
  stop(Status::starting);
}

void Supervisor::work() {
  std::unique_lock lock(mutex);
  changed.wait_for(lock, kLookPeriod, [&] { return closing || loadsAsked != loadsDone || savesAsked != savesDone; });
  const unsigned loads = loadsAsked, saves = savesAsked;
  const bool loadWanted = loads != loadsDone, saveWanted = saves != savesDone;
  const long wantedRate = rate;
  lock.unlock();

  if (engine && (broken || !takeLines() || ((saveWanted || wantedRate != engineRate) && !save()))) fail();
  if (engine && wantedRate != engineRate) stop(Status::starting);
  if (engine && loadWanted && !load(false)) fail();
  if (loadWanted) nextTry = {};
  while (!engine && !closing && Clock::now() >= nextTry) start(wantedRate, !loadWanted);
  if (engine && editorWanted.exchange(false) && !tell("edit")) fail();

  lock.lock();
  loadsDone = loads;
  savesDone = saves;
  changed.notify_all();
}

void Supervisor::start(long wantedRate, bool resumes) {
  startedAt = Clock::now();
  nextTry = startedAt + kRetryPeriod;
  engineRate = wantedRate;
  if (wantedRate < kMinRate || wantedRate > kMaxRate) return show(Status::badRate);
  auto command = recordedCommand();
  if (command.empty()) return show(Status::notFound);
  command.push_back(std::to_string(wantedRate));
  auto started = Process::start(command);
  if (!started) return show(Status::notFound);
  {
    const std::lock_guard lock(blockMutex);
    engine = std::move(started);
  }
  const auto greeting = nextLine(kStartPatience);
  if (greeting == "hello " + std::to_string(wire::kVersion)) {
    if (!load(resumes)) fail();
  } else if (greeting && startsWith(*greeting, "hello ")) {
    stop(Status::outdated);
  } else {
    // One that does not even greet will do no better at once.
    failures = kMostFailures;
    startedAt = Clock::now();
    fail();
  }
}

bool Supervisor::load(bool resumes) {
  const bool wasPlaying = playing.exchange(false);
  if (wasPlaying) {
    show(Status::starting);
    const std::lock_guard lock(blockMutex);
    if (!link.settle(*engine, Clock::now() + kAnswerPatience)) return false;
  }
  std::string line = "load ";
  {
    const std::lock_guard lock(mutex);
    line += state;
    stateIsNew = false;
  }
  std::replace_if(
      line.begin(), line.end(), [](char letter) { return letter == '\n' || letter == '\r'; }, ' ');
  if (!tell(line)) return false;
  // A state that comes before the answer is of the sound that has just been replaced.
  auto answer = nextLine(kLoadPatience);
  while (answer && *answer != "loaded" && !startsWith(*answer, "refused ")) answer = nextLine(kLoadPatience);
  if (!answer) return false;
  {
    const std::lock_guard lock(blockMutex);
    if (!link.prime(*engine, resumes, Clock::now() + kStartPatience)) return false;
  }
  playing = *answer == "loaded";
  show(playing ? Status::ready : *answer == "refused newer" ? Status::newer : Status::damaged);
  return true;
}

bool Supervisor::save() {
  if (!tell("save")) return false;
  // An engine that is only busy is left to play on, and the project gets the state that it last sent.
  for (auto line = nextLine(kAnswerPatience); line && *line != "saved"; line = nextLine(kAnswerPatience)) keep(*line);
  return !broken;
}

bool Supervisor::takeLines() {
  while (const auto line = nextLine({})) keep(*line);
  return !broken;
}

void Supervisor::keep(const std::string& line) {
  const std::string prefix = "state ";
  if (!startsWith(line, prefix)) return;
  {
    const std::lock_guard lock(mutex);
    // The DAW has given a newer one.
    if (stateIsNew) return;
    state = line.substr(prefix.size());
  }
  // After a refusal, the editor has chosen another patch.
  if (shown != Status::damaged && shown != Status::newer) return;
  playing = true;
  show(Status::ready);
}

void Supervisor::fail() {
  failures = Clock::now() - startedAt > kSteadyTime ? 1 : failures + 1;
  const bool givesUp = failures > kMostFailures;
  nextTry = givesUp ? Clock::now() + kRetryPeriod : Clock::time_point{};
  if (playing || shown == Status::ready) std::fputs("Soundpost: The engine has stopped.\n", stderr);
  stop(givesUp ? Status::failed : Status::starting);
}

void Supervisor::stop(Status why) {
  playing = false;
  show(why);
  std::unique_ptr<Process> ending;
  const std::lock_guard lock(blockMutex);
  ending.swap(engine);
  unread.clear();
  broken = false;
}

void Supervisor::show(Status status) {
  if (shown.exchange(status) == status || status == Status::ready || status == Status::starting) return;
  std::fprintf(stderr, "Soundpost: %s.\n", kControls[kStatusControl].options[static_cast<std::size_t>(status)]);
}

bool Supervisor::tell(const std::string& line) {
  const std::string whole = line + '\n';
  return engine->write(Channel::lines, whole.data(), whole.size(), Clock::now() + kStartPatience);
}

std::optional<std::string> Supervisor::nextLine(Clock::duration patience) {
  const auto deadline = Clock::now() + patience;
  std::array<char, 1 << 14> bytes;
  auto end = unread.find('\n');
  while (end == std::string::npos) {
    const auto count =
        engine->read(Channel::lines, bytes.data(), bytes.size(), std::min(deadline, Clock::now() + kLookPeriod));
    if (count == Process::kClosed) broken = true;
    if (count == Process::kClosed || closing || (count == 0 && Clock::now() >= deadline)) return std::nullopt;
    const auto searched = unread.size();
    end = unread.append(bytes.data(), static_cast<std::size_t>(count)).find('\n', searched);
  }
  std::string line = unread.substr(0, end);
  unread.erase(0, end + 1);
  return line;
}

}  // namespace soundpost
