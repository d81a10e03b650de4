// Windows. Only a named pipe can be read with a time-out. Each here allows one client, which is connected at once.
#include <windows.h>

#include <array>
#include <atomic>
#include <cstring>

#include "declarations.hpp"
#include "process.hpp"

namespace soundpost {
namespace {

constexpr DWORD kPipeBytes = 1 << 16;
constexpr DWORD kLongestPath = 32768;
constexpr DWORD kEndingMs = 5000;

struct HandleCloser {
  void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, HandleCloser>;

Handle owned(HANDLE handle) { return Handle(handle == INVALID_HANDLE_VALUE ? nullptr : handle); }

Handle openForChild(const std::wstring& name) {
  SECURITY_ATTRIBUTES inherited{sizeof inherited, nullptr, TRUE};
  return owned(CreateFileW(name.c_str(), GENERIC_READ | GENERIC_WRITE, 0, &inherited, OPEN_EXISTING, 0, nullptr));
}

std::wstring widened(const std::string& text) {
  const int length = static_cast<int>(text.size());
  std::wstring wide(text.size(), L'\0');
  wide.resize(static_cast<std::size_t>(MultiByteToWideChar(CP_UTF8, 0, text.data(), length, wide.data(), length)));
  return wide;
}

struct Pipe {
  Handle own;
  Handle childs;
  Handle done{CreateEventW(nullptr, TRUE, FALSE, nullptr)};

  Pipe() {
    // The address tells apart the formats that one DAW has loaded.
    static std::atomic<unsigned> serial;
    const auto name = L"\\\\.\\pipe\\soundpost-" + std::to_wstring(GetCurrentProcessId()) + L"-" +
                      std::to_wstring(reinterpret_cast<UINT_PTR>(&serial)) + L"-" + std::to_wstring(serial++);
    own =
        owned(CreateNamedPipeW(name.c_str(), PIPE_ACCESS_DUPLEX | FILE_FLAG_OVERLAPPED | FILE_FLAG_FIRST_PIPE_INSTANCE,
                               PIPE_REJECT_REMOTE_CLIENTS, 1, kPipeBytes, kPipeBytes, 0, nullptr));
    if (own) childs = openForChild(name);
  }

  // `begin` starts a read or a write. Returns what Process::read does.
  template <typename Begin>
  std::ptrdiff_t transfer(Clock::time_point deadline, Begin begin) const {
    OVERLAPPED operation{};
    operation.hEvent = done.get();
    if (!begin(&operation)) {
      if (GetLastError() != ERROR_IO_PENDING) return Process::kClosed;
      if (WaitForSingleObject(done.get(), static_cast<DWORD>(millisecondsUntil(deadline))) != WAIT_OBJECT_0)
        CancelIoEx(own.get(), &operation);
    }
    DWORD count = 0;
    const bool ended = GetOverlappedResult(own.get(), &operation, &count, TRUE);
    return ended || GetLastError() == ERROR_OPERATION_ABORTED ? static_cast<std::ptrdiff_t>(count) : Process::kClosed;
  }
};

std::wstring environment() {
  std::wstring block = std::wstring(L"ELECTRON_RUN_AS_NODE=1") + L'\0';
  wchar_t* const variables = GetEnvironmentStringsW();
  for (const wchar_t* variable = variables; variable && *variable; variable += std::wcslen(variable) + 1) {
    if (!disturbsNode(std::wstring(variable))) block.append(variable) += L'\0';
  }
  FreeEnvironmentStringsW(variables);
  return block;
}

using Descriptors = std::array<HANDLE, wire::kBlockDescriptor + 1>;

// As the C runtime passes descriptors to a child, and as Node reads them: | count | a byte of flags each | handles |
std::vector<BYTE> descriptorTable(const Descriptors& handles) {
  constexpr BYTE kOpenPipe = 0x09;
  constexpr BYTE kOpenDevice = 0x41;
  const int count = static_cast<int>(handles.size());
  std::vector<BYTE> table(sizeof count + handles.size() + sizeof handles, kOpenPipe);
  std::memcpy(table.data(), &count, sizeof count);
  table[sizeof count + 2] = kOpenDevice;
  std::memcpy(table.data() + sizeof count + handles.size(), handles.data(), sizeof handles);
  return table;
}

class WindowsProcess final : public Process {
 public:
  ~WindowsProcess() override {
    if (child && TerminateProcess(child.get(), 1)) WaitForSingleObject(child.get(), kEndingMs);
  }

  bool spawn(const std::vector<std::string>& command) {
    const Handle errors = openForChild(L"NUL");
    if (!commands.childs || !answers.childs || !blocks.childs || !errors || !job) return false;
    Descriptors handles{commands.childs.get(), answers.childs.get(), errors.get(), blocks.childs.get()};
    auto table = descriptorTable(handles);

    STARTUPINFOEXW startup{};
    startup.StartupInfo.cb = sizeof startup;
    startup.StartupInfo.dwFlags = STARTF_USESTDHANDLES;
    startup.StartupInfo.hStdInput = handles[0];
    startup.StartupInfo.hStdOutput = handles[1];
    startup.StartupInfo.hStdError = handles[2];
    startup.StartupInfo.cbReserved2 = static_cast<WORD>(table.size());
    startup.StartupInfo.lpReserved2 = table.data();

    // The engine must not hold the DAW's files open, nor another instance's pipes.
    SIZE_T bytes = 0;
    InitializeProcThreadAttributeList(nullptr, 1, 0, &bytes);
    std::vector<BYTE> attributes(bytes);
    startup.lpAttributeList = reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(attributes.data());
    if (!InitializeProcThreadAttributeList(startup.lpAttributeList, 1, 0, &bytes)) return false;
    UpdateProcThreadAttribute(startup.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, handles.data(),
                              sizeof handles, nullptr, nullptr);

    // The arguments are paths of files and a number, so none has a quotation mark or ends in a backslash.
    std::wstring line;
    for (const auto& argument : command) line += L'"' + widened(argument) + L"\" ";
    PROCESS_INFORMATION started{};
    const bool runs = CreateProcessW(widened(command[0]).c_str(), line.data(), nullptr, nullptr, TRUE,
                                     CREATE_NO_WINDOW | CREATE_UNICODE_ENVIRONMENT | EXTENDED_STARTUPINFO_PRESENT,
                                     environment().data(), nullptr, &startup.StartupInfo, &started);
    DeleteProcThreadAttributeList(startup.lpAttributeList);
    for (Pipe* pipe : {&commands, &answers, &blocks}) pipe->childs.reset();
    if (!runs) return false;
    child.reset(started.hProcess);
    CloseHandle(started.hThread);

    // The job ends the engine with the DAW, and leaves alone the browser that the engine has started.
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_SILENT_BREAKAWAY_OK;
    SetInformationJobObject(job.get(), JobObjectExtendedLimitInformation, &limits, sizeof limits);
    AssignProcessToJobObject(job.get(), child.get());
    return true;
  }

  std::ptrdiff_t read(Channel channel, void* bytes, std::size_t capacity, Clock::time_point deadline) override {
    const Pipe& pipe = channel == Channel::lines ? answers : blocks;
    return pipe.transfer(deadline, [&](OVERLAPPED* operation) {
      return ReadFile(pipe.own.get(), bytes, static_cast<DWORD>(capacity), nullptr, operation);
    });
  }

  bool write(Channel channel, const void* bytes, std::size_t count, Clock::time_point deadline) override {
    const Pipe& pipe = channel == Channel::lines ? commands : blocks;
    return static_cast<std::ptrdiff_t>(count) == pipe.transfer(deadline, [&](OVERLAPPED* operation) {
      return WriteFile(pipe.own.get(), bytes, static_cast<DWORD>(count), nullptr, operation);
    });
  }

 private:
  // The lines have a pipe for each way, since a child that waits to read one cannot write to it.
  Pipe commands;
  Pipe answers;
  Pipe blocks;
  Handle job{CreateJobObjectW(nullptr, nullptr)};
  Handle child;
};

}  // namespace

std::unique_ptr<Process> Process::start(const std::vector<std::string>& command) {
  auto process = std::make_unique<WindowsProcess>();
  if (!process->spawn(command)) return nullptr;
  return process;
}

std::string binaryPath() {
  HMODULE binary = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                     reinterpret_cast<LPCWSTR>(&kPipeBytes), &binary);
  std::wstring wide(kLongestPath, L'\0');
  const int length = static_cast<int>(GetModuleFileNameW(binary, wide.data(), kLongestPath));
  std::string path(static_cast<std::size_t>(length) * 3, '\0');
  const int bytes = WideCharToMultiByte(CP_UTF8, 0, wide.data(), length, path.data(), static_cast<int>(path.size()),
                                        nullptr, nullptr);
  path.resize(static_cast<std::size_t>(bytes));
  return path;
}

}  // namespace soundpost
