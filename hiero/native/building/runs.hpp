// An external merge sort of counted keys. A sorted run is a series of frames (chunks of bytes),
// which the caller stores in files.
#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <cstring>
#include <functional>

#include "building/radix_sort.hpp"
#include "core/buffer.hpp"

namespace hiero {

struct Tally {
  Count count = 0, times = 0;

  void operator+=(const Tally& other) {
    count += other.count;
    times += other.times;
  }
};

// Takes each frame of a run with its first key; an empty frame ends the run.
using FrameWriter = std::function<void(View first_key, View frame)>;
// Gives a run's next frame, or nothing at its end.
using FrameReader = std::function<Bytes()>;

// Collects keys in `memory` bytes, and writes a sorted run, equal keys summed, when they fill it.
class Sorter {
 public:
  Sorter(size_t memory, FrameWriter write)
      : memory_(std::min<size_t>(memory, UINT32_MAX / 2)),
        write_(std::move(write)),
        arena_(memory_) {
    // Reserved pages take no memory until they are touched, whereas growing would hold two copies.
    entries_.reserve(memory_ / (sizeof(Entry) + 4));
    prefer_huge_pages(arena_.view().data(), memory_);
    prefer_huge_pages(entries_.data(), entries_.capacity() * sizeof(Entry));
  }

  // Adds the key that the parts spell together.
  void add(std::initializer_list<View> parts, Tally tally) {
    size_t size = 0;
    for (const View part : parts) size += part.size();
    if (arena_.size() + size + 20 + sizeof(Entry) * entries_.size() > memory_) flush();
    entries_.push_back({0, uint32_t(arena_.size()), uint32_t(size)});
    for (const View part : parts) arena_.add(part);
    arena_.add_number(tally.count);
    arena_.add_number(tally.times);
  }

  void flush() {
    if (entries_.empty()) return;
    sort(entries_.data(), entries_.data() + entries_.size(), 0);
    Buffer frame;
    View first, last;
    for (size_t at = 0; at < entries_.size();) {
      const View current = key(entries_[at]);
      Tally sum;
      do {
        if (at + kAhead < entries_.size()) __builtin_prefetch(key(entries_[at + kAhead]).data());
        Reader in(arena_.view().substr(entries_[at].offset + entries_[at].size));
        sum.count += Count(in.number());
        sum.times += Count(in.number());
      } while (++at < entries_.size() && entries_[at].digits == kRepeat);
      if (!frame.size()) {
        first = current;
        last = {};
      }
      const size_t shared = shared_prefix(last, current);
      frame.add_number(shared);
      frame.add_number(current.size() - shared);
      frame.add(current.substr(shared));
      frame.add_number(sum.count);
      frame.add_number(sum.times);
      last = current;
      if (frame.size() >= kFrameBytes || at == entries_.size()) {
        write_(first, frame.view());
        frame.clear();
      }
    }
    write_({}, {});
    arena_.clear();
    entries_.clear();
  }

 private:
  // A merge holds one frame of each of its runs, which may be thousands.
  static constexpr size_t kFrameBytes = 1 << 14, kAhead = 16;
  // The digits of a sorted entry whose key is that of the entry before it. No key has these.
  static constexpr uint64_t kRepeat = ~uint64_t{0};

  struct Entry {
    uint64_t digits;  // The seven bytes of the key that are being compared, and their number.
    uint32_t offset, size;
  };

  // Sorting reads all over its memory, so it gains from fewer pages. The start is left in small
  // pages, for a sorter that is given few keys.
  static void prefer_huge_pages([[maybe_unused]] const void* start, [[maybe_unused]] size_t size) {
#ifdef MADV_HUGEPAGE
    constexpr uintptr_t kHuge = 2 << 20;
    const uintptr_t begin = (uintptr_t(start) / kHuge + 2) * kHuge, end = uintptr_t(start) + size;
    if (end >= begin + 8 * kHuge)
      madvise((void*)begin, (end - begin) / kHuge * kHuge, MADV_HUGEPAGE);
#endif
  }

  View key(const Entry& entry) const {
    return View(arena_.view().data() + entry.offset, entry.size);
  }

  // Sorts by seven bytes at a time, which keeps comparisons out of the arena and in the cache.
  void sort(Entry* begin, Entry* end, size_t depth) {
    for (Entry* entry = begin; entry != end; ++entry) {
      const size_t size = std::min<size_t>(entry->size - depth, 7);
      entry->digits = leading_digits(key(*entry).data() + depth, size) | size;
    }
    radix_sort(begin, end);
    for (Entry *next, *fetched = begin; begin != end; begin = next) {
      for (next = begin + 1; next != end && next->digits == begin->digits;) ++next;
      for (; !depth && fetched != end && fetched - next < ptrdiff_t(kAhead); ++fetched)
        __builtin_prefetch(key(*fetched).data() + 7);
      if (next - begin > 1 && (begin->digits & 0xFF) == 7) {
        sort(begin, next, depth + 7);
      } else {
        while (++begin != next) begin->digits = kRepeat;
      }
    }
  }

  size_t memory_;
  FrameWriter write_;
  Buffer arena_;
  std::vector<Entry> entries_;
};

// The keys of several runs from `low` up to but not including `high`, which is empty for no end.
struct RunRange {
  std::vector<FrameReader> runs;
  Bytes low, high;

  // Visits each key once, in order, with the sum of its tallies.
  template <class Visit>
  void merge(Visit visit) {
    Tournament cursors(runs, low);
    Cursor limit;
    limit.key.assign(high);
    limit.is_over = high.empty();
    for (Buffer key; cursors.is_before(limit);) {
      key.assign(cursors.first().key.view());
      const Digits digits = cursors.first_digits();
      Tally sum;
      do {
        sum += cursors.first().tally;
        cursors.advance();
      } while (cursors.first_digits() == digits && key.holds(cursors.first().key.view()) &&
               !cursors.is_over());
      visit(key.view(), sum);
    }
  }

 private:
  __extension__ using Digits = unsigned __int128;  // A key's first sixteen bytes.

  struct Cursor {
    FrameReader* next_frame = nullptr;
    Bytes frame;
    Buffer key;
    Reader in;
    Tally tally;
    bool is_over = true;  // A cursor without a run stays so.

    void advance() {
      if (in.done()) {
        frame = (*next_frame)();
        in = Reader(frame);
        if ((is_over = in.done())) return;
      }
      key.shorten(in.number());
      key.add(in.take(in.number()));
      tally.count = Count(in.number());
      tally.times = Count(in.number());
    }

    Digits digits() const {
      if (is_over) return ~Digits{0};
      const View bytes = key.view();
      return Digits{leading_digits(bytes.data(), bytes.size())} << 64 |
             leading_digits(bytes.data() + 8, std::max<size_t>(bytes.size(), 8) - 8);
    }
  };

  // A tree of losers, which finds the next lowest key with one comparison on each level.
  class Tournament {
   public:
    Tournament(std::vector<FrameReader>& runs, View low)
        : cursors_(std::max<size_t>(runs.size(), 1)),
          digits_(cursors_.size(), ~Digits{0}),
          losers_(cursors_.size()) {
      for (size_t at = 0; at < runs.size(); ++at) {
        Cursor& cursor = cursors_[at];
        cursor.next_frame = &runs[at];
        do cursor.advance();
        while (!cursor.is_over && cursor.key.view() < low);
        digits_[at] = cursor.digits();
      }
      winner_ = play(1);
    }

    bool is_over() const { return first().is_over; }
    bool is_before(const Cursor& other) const {
      return first_digits() < other.digits() || precedes(first(), other);
    }
    const Cursor& first() const { return cursors_[winner_]; }
    Digits first_digits() const { return digits_[winner_]; }

    void advance() {
      size_t winner = winner_;
      cursors_[winner].advance();
      digits_[winner] = cursors_[winner].digits();
      for (size_t node = (winner + cursors_.size()) / 2; node; node /= 2) {
        // The outcome cannot be predicted, so the two are exchanged without a branch.
        const size_t exchange = (losers_[node] ^ winner) & -size_t(beats(losers_[node], winner));
        losers_[node] ^= exchange;
        winner ^= exchange;
      }
      winner_ = winner;
    }

   private:
    bool beats(size_t one, size_t other) const {
      if (__builtin_expect(digits_[one] != digits_[other], 1)) return digits_[one] < digits_[other];
      return precedes(cursors_[one], cursors_[other]);
    }

    static bool precedes(const Cursor& one, const Cursor& other) {
      return !one.is_over && (other.is_over || one.key.view() < other.key.view());
    }

    size_t play(size_t node) {
      if (node >= cursors_.size()) return node - cursors_.size();
      size_t winner = play(2 * node);
      losers_[node] = play(2 * node + 1);
      if (beats(losers_[node], winner)) std::swap(losers_[node], winner);
      return winner;
    }

    std::vector<Cursor> cursors_;
    std::vector<Digits> digits_;
    std::vector<size_t> losers_;
    size_t winner_;
  };
};

}  // namespace hiero
