// Reads a file of any size through a cache of a fixed size.
//
// A mapping cannot do this: the kernel answers each fault by mapping its neighbours too, so the
// scattered reads of one sentence make a whole language model resident.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <memory>
#include <system_error>

#include "core/bytes.hpp"

namespace hiero {

class PagedFile {
 public:
  // Duplicates the descriptor, so the caller may close its own. The budget is in bytes.
  PagedFile(int descriptor, size_t budget)
      : held_(std::max<size_t>(budget / (kSlot + sizeof(uint64_t)), 1), kNoPage),
        slots_(new char[held_.size() * kSlot]),
        descriptor_(fcntl(descriptor, F_DUPFD_CLOEXEC, 0)) {
    if (descriptor_ < 0) throw std::system_error(errno, std::generic_category());
  }
  PagedFile(const PagedFile&) = delete;
  ~PagedFile() { close(descriptor_); }

  template <class Value>
  Value read(uint64_t place) {
    static_assert(sizeof(Value) <= kSlot - kPage);
    const uint64_t page = place / kPage, slot = page % held_.size();
    if (held_[slot] != page) load(page, slot);
    Value value;
    std::memcpy(&value, &slots_[slot * kSlot + place % kPage], sizeof value);
    return value;
  }

  // Reads `width` bits, at most 57, that start `offset` bits after the byte at `place`.
  uint64_t read_bits(uint64_t place, uint64_t offset, int width) {
    return read<uint64_t>(place + offset / 8) >> offset % 8 & ((uint64_t{1} << width) - 1);
  }

 private:
  // A slot also holds the first bytes of the next page, so that no value spans two slots.
  static constexpr size_t kPage = 512, kSlot = kPage + 8;
  static constexpr uint64_t kNoPage = ~uint64_t{0};

  void load(uint64_t page, uint64_t slot) {
    char* const bytes = &slots_[slot * kSlot];
    held_[slot] = kNoPage;
    size_t filled = 0;
    while (filled < kSlot) {
      const ssize_t got = pread(descriptor_, bytes + filled, kSlot - filled, page * kPage + filled);
      if (got < 0 && errno == EINTR) continue;
      if (got < 0 || (got == 0 && filled == 0)) throw Damaged("the language model cannot be read");
      if (got == 0) break;
      filled += got;
    }
    std::memset(bytes + filled, 0, kSlot - filled);
    held_[slot] = page;
  }

  // The page that each slot holds.
  std::vector<uint64_t> held_;
  std::unique_ptr<char[]> slots_;
  int descriptor_;
};

}  // namespace hiero
