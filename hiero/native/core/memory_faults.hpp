// Survives or explains the memory faults that a damaged or truncated file causes in mapped pages.
//
// Signal handlers belong to the whole process, so this is the one place with global state.
#pragma once

#include <fcntl.h>
#include <poll.h>
#include <setjmp.h>
#include <signal.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <string_view>
#include <tuple>

namespace hiero {
namespace memory_faults {

constexpr std::array<int, 3> kSignals = {SIGSEGV, SIGBUS, SIGFPE};
inline std::array<struct sigaction, kSignals.size()> earlier_actions;
// Where this thread resumes after a fault. A handler may not use the lazy kinds of thread storage.
[[gnu::tls_model("initial-exec")]] inline thread_local sigjmp_buf* resumption = nullptr;

// Returns the path on a line of /proc/self/maps if its range holds the address, or else nothing.
inline std::string_view file_holding(std::string_view line, uintptr_t address) {
  uintptr_t begin = 0, end = 0;
  const char* const last = line.data() + line.size();
  const char* const dash = std::from_chars(line.data(), last, begin, 16).ptr;
  if (dash != last) std::from_chars(dash + 1, last, end, 16);
  const size_t path = line.find('/');
  return begin <= address && address < end && path != line.npos ? line.substr(path) : "";
}

// Drops the text if stderr is full, since a dying worker must not hang.
inline void write_to_stderr(std::string_view text) {
  pollfd stderr_state = {STDERR_FILENO, POLLOUT, 0};
  if (poll(&stderr_state, 1, 0) > 0) std::ignore = write(STDERR_FILENO, text.data(), text.size());
}

// Names the file that is mapped at the address. It only makes calls that are safe in a handler.
inline void name_unreadable_file(uintptr_t address) {
  const int maps = open("/proc/self/maps", O_RDONLY | O_CLOEXEC);
  std::array<char, 1024> line;
  size_t size = 0;
  for (char next; read(maps, &next, 1) == 1;) {
    if (next != '\n') {
      if (size < line.size()) line[size++] = next;
    } else if (const auto path = file_holding({line.data(), size}, address); !path.empty()) {
      write_to_stderr("Error: ");
      write_to_stderr(path);
      write_to_stderr(": it was cut short while in use, or the disk failed; run `hiero check`\n");
      break;
    } else {
      size = 0;
    }
  }
  close(maps);
}

inline void handle(int number, siginfo_t* info, void* context) {
  const bool is_fault = info->si_code > 0;  // Otherwise a process sent the signal.
  if (resumption && (is_fault || info->si_pid == getpid())) siglongjmp(*resumption, 1);
  if (is_fault && number == SIGBUS) name_unreadable_file(uintptr_t(info->si_addr));
  const auto& earlier =
      earlier_actions[std::find(kSignals.begin(), kSignals.end(), number) - kSignals.begin()];
  if (earlier.sa_flags & SA_SIGINFO) return earlier.sa_sigaction(number, info, context);
  if (earlier.sa_handler != SIG_DFL && earlier.sa_handler != SIG_IGN)
    return earlier.sa_handler(number);
  signal(number, SIG_DFL);
  raise(number);
}

}  // namespace memory_faults

// Installs the handler once. A fault outside `survives` still reaches any earlier handler.
inline void watch_memory_faults() {
  using namespace memory_faults;
  [[maybe_unused]] static const bool installed = [] {
    struct sigaction action = {};
    action.sa_sigaction = handle;
    // With SA_NODEFER the signal mask never changes, so a jump need not restore it.
    action.sa_flags = SA_SIGINFO | SA_NODEFER | SA_ONSTACK;
    for (size_t i = 0; i < kSignals.size(); ++i)
      sigaction(kSignals[i], &action, &earlier_actions[i]);
    return true;
  }();
}

// Runs `call`, and returns false if it faulted. No destructor runs then, so `call` must hold no
// lock, and must not throw.
template <class Call>
bool survives(Call call) {
  using memory_faults::resumption;
  sigjmp_buf here;
  sigjmp_buf* const outer = resumption;
  if (sigsetjmp(here, 0)) {
    resumption = outer;
    return false;
  }
  resumption = &here;
  call();
  resumption = outer;
  return true;
}

}  // namespace hiero
