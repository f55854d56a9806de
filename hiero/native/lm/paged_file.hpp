// Reads a file of any size through a cache of a fixed size.
//
// A mapping cannot do this: the kernel answers each fault by mapping its neighbours too, so the
// scattered reads of one sentence make a whole language model resident.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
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
      : sets_(std::max<size_t>(budget / (kWays * kSlot + sizeof(Set)), 1)),
        slots_(new char[sets_.size() * kWays * kSlot]),
        descriptor_(fcntl(descriptor, F_DUPFD_CLOEXEC, 0)) {
    if (descriptor_ < 0) throw std::system_error(errno, std::generic_category());
  }
  PagedFile(const PagedFile&) = delete;
  ~PagedFile() { close(descriptor_); }

  template <class Value>
  Value read(uint64_t place) {
    static_assert(sizeof(Value) <= kSlot - kPage);
    Value value;
    std::memcpy(&value, bytes_of(place / kPage) + place % kPage, sizeof value);
    return value;
  }

  // Reads `width` bits, at most 57, that start `offset` bits after the byte at `place`.
  uint64_t read_bits(uint64_t place, uint64_t offset, int width) {
    return read<uint64_t>(place + offset / 8) >> offset % 8 & ((uint64_t{1} << width) - 1);
  }

 private:
  // A slot also holds the first bytes of the next page, so that no value spans two slots.
  static constexpr size_t kPage = 512, kSlot = kPage + 8, kWays = 4;
  static constexpr uint64_t kNoPage = ~uint64_t{0} >> 2;

  // A page may be in any slot of its set, so pages that are read once seldom evict a popular one.
  struct Way {
    uint64_t page : 62, slot : 2;
  };
  struct Set {
    // The page that was read last comes first.
    std::array<Way, kWays> ways{{{kNoPage, 0}, {kNoPage, 1}, {kNoPage, 2}, {kNoPage, 3}}};
  };

  const char* bytes_of(uint64_t page) {
    const size_t set = page % sets_.size();
    auto& ways = sets_[set].ways;
    size_t at = 0;
    while (ways[at].page != page && at + 1 < kWays) ++at;
    for (; at; --at) std::swap(ways[at], ways[at - 1]);
    char* const bytes = &slots_[(set * kWays + ways[0].slot) * kSlot];
    if (ways[0].page != page) {
      ways[0].page = kNoPage;  // Loading may fail halfway.
      load(page, bytes);
      ways[0].page = page;
    }
    return bytes;
  }

  void load(uint64_t page, char* bytes) {
    size_t filled = 0;
    while (filled < kSlot) {
      const ssize_t got = pread(descriptor_, bytes + filled, kSlot - filled, page * kPage + filled);
      if (got < 0 && errno == EINTR) continue;
      if (got < 0 || (got == 0 && filled == 0)) throw Damaged("the language model cannot be read");
      if (got == 0) break;
      filled += got;
    }
    std::memset(bytes + filled, 0, kSlot - filled);
  }

  std::vector<Set> sets_;
  std::unique_ptr<char[]> slots_;
  int descriptor_;
};

}  // namespace hiero
