// Preloaded before libc. Counts the calls that change or lock a file, and spoils a chosen one.
#include <signal.h>
#include <sys/stat.h>
#include <sys/syscall.h>

#include <cerrno>
#include <cstdarg>
#include <cstddef>

extern "C" long syscall(long, ...) noexcept;

namespace {

enum Fault { kOff, kNone, kKill, kFullDisk, kFailure };
constexpr long kWorkingFolder = -100, kRemoveFolder = 0x200, kMostCalls = 1 << 20;

Fault fault = kOff;
long chosen, calls;
char trace[kMostCalls + 1];

// Counts a call. `kind` is traced as a capital unless the last call was the same.
bool is_spoiled(char kind, long file) {
  static char last_kind;
  static long last_file;
  if (fault == kOff || calls == kMostCalls) return false;
  trace[calls] = kind == last_kind && file == last_file ? kind : kind - 'a' + 'A';
  last_kind = kind;
  last_file = file;
  const long call = calls++;
  if (fault == kFullDisk) return call >= chosen && (kind == 'w' || kind == 'm');
  return call == chosen && (fault == kKill || (fault == kFailure && kind != 'l'));
}

long spoil() {
  if (fault == kKill) raise(SIGKILL);
  errno = fault == kFullDisk ? ENOSPC : EIO;
  return -1;
}

template <class... Arguments>
long call(char kind, long file, long number, Arguments... arguments) {
  return is_spoiled(kind, file) ? spoil() : syscall(number, arguments...);
}

// A spoiled write is torn: half of it reaches the file. A full disk takes none.
long write_to(long number, long file, const void* data, size_t size, long offset) {
  struct stat status;
  if (fault == kOff || fstat(file, &status) || !S_ISREG(status.st_mode) || !is_spoiled('w', file))
    return syscall(number, file, data, size, offset);
  if (fault != kFullDisk) syscall(number, file, data, size / 2, offset);
  return spoil();
}

}  // namespace

// Under names of their own in C++, since libc's headers declare some of them.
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
REPLACE(fsync, int file) { return call('s', file, SYS_fsync, file); }
REPLACE(fdatasync, int file) { return call('s', file, SYS_fdatasync, file); }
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

extern "C" void arm(int kind, long call) {
  fault = Fault(kind);
  chosen = call;
  calls = 0;
}

extern "C" const char* disarm() {
  fault = kOff;
  trace[calls] = 0;
  return trace;
}
