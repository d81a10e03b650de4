// Linux and macOS. Each channel is a pair of sockets with no name.
#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>

#include "declarations.hpp"
#include "process.hpp"

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#endif

namespace soundpost {
namespace {

// Writing to an engine that has died must not raise SIGPIPE in the DAW.
#ifdef __APPLE__
constexpr int kSendFlags = 0;
#else
constexpr int kSendFlags = MSG_NOSIGNAL;
#endif

class SocketPair {
 public:
  int own = -1;
  int childs = -1;

  SocketPair() {
    std::array<int, 2> ends{};
#ifdef __APPLE__
    const int on = 1;
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) return;
    setsockopt(ends[0], SOL_SOCKET, SO_NOSIGPIPE, &on, sizeof on);
#else
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) return;
#endif
    own = moveClear(ends[0]);
    childs = moveClear(ends[1]);
    fcntl(own, F_SETFL, O_NONBLOCK);
  }

  ~SocketPair() {
    closeChilds();
    if (own >= 0) close(own);
  }

  SocketPair(const SocketPair&) = delete;
  SocketPair& operator=(const SocketPair&) = delete;

  bool opened() const { return own >= 0 && childs >= 0; }

  void closeChilds() {
    if (childs >= 0) close(childs);
    childs = -1;
  }

 private:
  // Above the numbers that the child's descriptors are to have.
  static int moveClear(int descriptor) {
    const int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, wire::kBlockDescriptor + 1);
    close(descriptor);
    return moved;
  }
};

std::vector<char*> pointersTo(std::vector<std::string>& texts) {
  std::vector<char*> pointers;
  pointers.reserve(texts.size() + 1);
  for (auto& text : texts) pointers.push_back(text.data());
  pointers.push_back(nullptr);
  return pointers;
}

bool mayRetry() { return errno == EAGAIN || errno == EINTR; }

class PosixProcess final : public Process {
 public:
  ~PosixProcess() override {
    // A DAW that reaps its children itself may have freed the id for another process.
    if (id == 0 || waitpid(id, nullptr, WNOHANG) != 0) return;
    kill(id, SIGKILL);
    while (waitpid(id, nullptr, 0) < 0 && errno == EINTR) {
    }
  }

  bool spawn(std::vector<std::string> command) {
    if (!lines.opened() || !blocks.opened()) return false;
    std::vector<std::string> variables{"ELECTRON_RUN_AS_NODE=1"};
    // Left alone, glibc keeps some 12 MB that V8's compiler has freed.
    variables.insert(variables.end(), {"MALLOC_ARENA_MAX=1", "MALLOC_MMAP_THRESHOLD_=32768"});
    for (char** variable = environ; *variable != nullptr; variable++) {
      if (!disturbsNode(std::string(*variable))) variables.emplace_back(*variable);
    }

    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, lines.childs, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&files, lines.childs, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&files, blocks.childs, wire::kBlockDescriptor);
    // The engine must not hold the DAW's sound card or its files open.
    short flags = POSIX_SPAWN_SETSIGMASK;
#ifdef __APPLE__
    flags |= POSIX_SPAWN_CLOEXEC_DEFAULT;
    posix_spawn_file_actions_addinherit_np(&files, STDERR_FILENO);
#elif defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 34)
    posix_spawn_file_actions_addclosefrom_np(&files, wire::kBlockDescriptor + 1);
#endif

    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, flags);

    pid_t child = 0;
    const auto arguments = pointersTo(command);
    if (posix_spawn(&child, arguments[0], &files, &attributes, arguments.data(), pointersTo(variables).data()) == 0)
      id = child;
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    lines.closeChilds();
    blocks.closeChilds();
    return id != 0;
  }

  std::ptrdiff_t read(Channel channel, void* bytes, std::size_t capacity, Clock::time_point deadline) override {
    while (await(channel, POLLIN, deadline)) {
      const auto count = recv(socketOf(channel), bytes, capacity, 0);
      if (count > 0) return count;
      if (count == 0 || !mayRetry()) return kClosed;
    }
    return 0;
  }

  bool write(Channel channel, const void* bytes, std::size_t count, Clock::time_point deadline) override {
    for (std::size_t written = 0; written < count;) {
      const auto sent = send(socketOf(channel), static_cast<const char*>(bytes) + written, count - written, kSendFlags);
      if (sent >= 0) {
        written += static_cast<std::size_t>(sent);
      } else if (!mayRetry() || !await(channel, POLLOUT, deadline)) {
        return false;
      }
    }
    return true;
  }

 private:
  pid_t id = 0;
  SocketPair lines;
  SocketPair blocks;

  int socketOf(Channel channel) const { return channel == Channel::lines ? lines.own : blocks.own; }

  bool await(Channel channel, short event, Clock::time_point deadline) const {
    pollfd watched{socketOf(channel), event, 0};
    int ready = 0;
    while ((ready = poll(&watched, 1, millisecondsUntil(deadline))) < 0 && errno == EINTR) {
    }
    return ready > 0;
  }
};

}  // namespace

std::unique_ptr<Process> Process::start(const std::vector<std::string>& command) {
  auto process = std::make_unique<PosixProcess>();
  if (!process->spawn(command)) return nullptr;
  return process;
}

std::string binaryPath() {
  Dl_info binary{};
  return dladdr(reinterpret_cast<void*>(&binaryPath), &binary) != 0 ? binary.dli_fname : "";
}

}  // namespace soundpost
