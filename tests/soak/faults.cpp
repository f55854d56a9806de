// A library that is preloaded before libc. It counts the calls that change or lock a file, and
// injects a fault into a chosen one.
#include <signal.h>
#include <sys/stat.h>
#include <sys/syscall.h>

#include <cerrno>
#include <cstdarg>
#include <cstddef>

extern "C" long syscall(long, ...) noexcept;

namespace {

// kOff does nothing, and kNone only traces the calls. kFullDisk fails every write and mkdir from
// the chosen call on. kPowerCut reports each flush, and then the chosen call, to `power_event`.
enum Fault { kOff, kNone, kKill, kFullDisk, kFailure, kPowerCut };
constexpr long kWorkingFolder = -100, kRemoveFolder = 0x200, kMostCalls = 1 << 20;

Fault fault = kOff;
long chosen, calls;
char trace[kMostCalls + 1];
// Takes the descriptor that was flushed, or -1 when the power goes.
void (*power_event)(int);

void report_power_event(int file) {
  fault = kOff;
  power_event(file);
  fault = kPowerCut;
}

// Counts and traces a call, and returns whether it must fail. `kind` is a letter for the call:
// write, sync, truncate, rename, unlink, mkdir or lock. The trace has it as a capital unless the
// previous call had the same kind and file.
bool must_fail(char kind, long file) {
  static char last_kind;
  static long last_file;
  if (fault == kOff || calls == kMostCalls) return false;
  trace[calls] = kind == last_kind && file == last_file ? kind : kind - 'a' + 'A';
  last_kind = kind;
  last_file = file;
  const long call = calls++;
  if (fault == kPowerCut && call == chosen) report_power_event(-1);
  if (fault == kFullDisk) return call >= chosen && (kind == 'w' || kind == 'm');
  return call == chosen && (fault == kKill || (fault == kFailure && kind != 'l'));
}

long inject_fault() {
  if (fault == kKill) raise(SIGKILL);
  errno = fault == kFullDisk ? ENOSPC : EIO;
  return -1;
}

template <class... Arguments>
long call(char kind, long file, long number, Arguments... arguments) {
  return must_fail(kind, file) ? inject_fault() : syscall(number, arguments...);
}

long flush(long number, int file) {
  const long result = call('s', file, number, file);
  if (fault == kPowerCut && result == 0) report_power_event(file);
  return result;
}

// A failing write is torn: half of it reaches the file. On a full disk, none of it does.
long write_to(long number, long file, const void* data, size_t size, long offset) {
  struct stat status;
  if (fault == kOff || fstat(file, &status) || !S_ISREG(status.st_mode) || !must_fail('w', file))
    return syscall(number, file, data, size, offset);
  if (fault != kFullDisk) syscall(number, file, data, size / 2, offset);
  return inject_fault();
}

}  // namespace

// Defines a replacement under another C++ name, since libc's headers declare some of the functions.
#define REPLACE(name, ...)                            \
  extern "C" long our_##name(__VA_ARGS__) asm(#name); \
  long our_##name(__VA_ARGS__)

REPLACE(write, int file, const void* data, size_t size) {
  return write_to(SYS_write, file, data, size, 0);
}
REPLACE(pwrite64, int file, const void* data, size_t size, long offset) {
  return write_to(SYS_pwrite64, file, data, size, offset);
}
REPLACE(pwrite, int file, const void* data, size_t size, long offset) {
  return our_pwrite64(file, data, size, offset);
}
REPLACE(fsync, int file) { return flush(SYS_fsync, file); }
REPLACE(fdatasync, int file) { return flush(SYS_fdatasync, file); }
REPLACE(ftruncate64, int file, long size) { return call('t', file, SYS_ftruncate, file, size); }
REPLACE(ftruncate, int file, long size) { return our_ftruncate64(file, size); }
REPLACE(rename, const char* from, const char* to) {
  return call('r', calls, SYS_renameat2, kWorkingFolder, from, kWorkingFolder, to, 0L);
}
REPLACE(unlink, const char* path) { return call('u', 0, SYS_unlinkat, kWorkingFolder, path, 0L); }
REPLACE(rmdir, const char* path) {
  return call('u', 0, SYS_unlinkat, kWorkingFolder, path, kRemoveFolder);
}
REPLACE(mkdir, const char* path, unsigned mode) {
  struct stat status;  // Even a full disk says that a folder exists.
  if (!stat(path, &status)) return syscall(SYS_mkdirat, kWorkingFolder, path, mode);
  return call('m', 0, SYS_mkdirat, kWorkingFolder, path, mode);
}
REPLACE(flock, int file, int operation) { return call('l', file, SYS_flock, file, operation); }
REPLACE(fcntl64, int file, int command, ...) {
  va_list rest;
  va_start(rest, command);
  void* argument = va_arg(rest, void*);
  va_end(rest);
  return call('l', file, SYS_fcntl, file, command, argument);
}

// Starts counting calls, and plans a Fault for the call with this number.
extern "C" void arm(int kind, long call) {
  fault = Fault(kind);
  chosen = call;
  calls = 0;
}

extern "C" void on_power_event(void (*function)(int)) { power_event = function; }

// Stops injecting faults, and returns the trace of the calls.
extern "C" const char* disarm() {
  fault = kOff;
  trace[calls] = 0;
  return trace;
}
