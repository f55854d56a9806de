// An external merge sort of counted keys. A sorted run is a series of frames (chunks of bytes),
// which the caller stores in files.
#pragma once

#include <algorithm>
#include <cstring>
#include <functional>

#include "core/bytes.hpp"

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
      : memory_(std::min<size_t>(memory, UINT32_MAX / 2)), write_(std::move(write)) {
    // Reserved pages take no memory until they are touched, whereas growing would hold two copies.
    arena_.reserve(memory_);
    entries_.reserve(memory_ / (sizeof(Entry) + 4));
  }

  void add(View key, Tally tally) {
    if (arena_.size() + key.size() + 20 + sizeof(Entry) * entries_.size() > memory_) flush();
    entries_.push_back({0, uint32_t(arena_.size()), uint32_t(key.size())});
    arena_.append(key);
    put_number(arena_, tally.count);
    put_number(arena_, tally.times);
  }

  void flush() {
    if (entries_.empty()) return;
    sort(entries_.data(), entries_.data() + entries_.size(), 0);
    Bytes frame;
    View first, last;
    for (size_t at = 0; at < entries_.size();) {
      const View current = key(entries_[at]);
      Tally sum;
      for (; at < entries_.size() && key(entries_[at]) == current; ++at) {
        if (at + 8 < entries_.size()) __builtin_prefetch(&arena_[entries_[at + 8].offset]);
        Reader in(View(arena_).substr(entries_[at].offset + entries_[at].size));
        sum.count += Count(in.number());
        sum.times += Count(in.number());
      }
      if (frame.empty()) {
        first = current;
        last = {};
      }
      const size_t shared = shared_prefix(last, current);
      put_number(frame, shared);
      put_number(frame, current.size() - shared);
      frame.append(current.substr(shared));
      put_number(frame, sum.count);
      put_number(frame, sum.times);
      last = current;
      if (frame.size() >= kFrameBytes || at == entries_.size()) {
        write_(first, frame);
        frame.clear();
      }
    }
    write_({}, {});
    arena_.clear();
    entries_.clear();
  }

 private:
  static constexpr size_t kFrameBytes = 1 << 16;

  struct Entry {
    uint64_t digits;  // The seven bytes of the key that are being compared, and their number.
    uint32_t offset, size;
  };

  View key(const Entry& entry) const { return View(arena_.data() + entry.offset, entry.size); }

  // Sorts by seven bytes at a time, which keeps comparisons out of the arena and in the cache.
  void sort(Entry* begin, Entry* end, size_t depth) {
    for (Entry* entry = begin; entry != end; ++entry) {
      const View part = key(*entry).substr(depth, 7);
      entry->digits = part.size();
      for (size_t i = 0; i < part.size(); ++i) {
        entry->digits |= uint64_t(uint8_t(part[i])) << (56 - 8 * i);
      }
    }
    std::sort(begin, end, [](const Entry& a, const Entry& b) { return a.digits < b.digits; });
    for (Entry* next; begin != end; begin = next) {
      for (next = begin + 1; next != end && next->digits == begin->digits;) ++next;
      if (next - begin > 1 && (begin->digits & 0xFF) == 7) sort(begin, next, depth + 7);
    }
  }

  size_t memory_;
  FrameWriter write_;
  Bytes arena_;
  std::vector<Entry> entries_;
};

// The keys of several runs from `low` up to but not including `high`, which is empty for no end.
struct RunRange {
  std::vector<FrameReader> runs;
  Bytes low, high;

  // Visits each key once, in order, with the sum of its tallies.
  template <class Visit>
  void merge(Visit visit) {
    std::vector<Cursor> cursors(runs.size());
    std::vector<Cursor*> heap;
    for (size_t i = 0; i < runs.size(); ++i) {
      Cursor& cursor = cursors[i];
      cursor.next_frame = &runs[i];
      bool live = cursor.advance();
      while (live && cursor.key < low) live = cursor.advance();
      if (live) heap.push_back(&cursor);
    }
    const auto later = [](const Cursor* a, const Cursor* b) { return a->key > b->key; };
    std::make_heap(heap.begin(), heap.end(), later);
    for (Bytes key; !heap.empty() && (high.empty() || heap.front()->key < high);) {
      key = heap.front()->key;
      Tally sum;
      while (!heap.empty() && heap.front()->key == key) {
        sum += heap.front()->tally;
        std::pop_heap(heap.begin(), heap.end(), later);
        heap.back()->advance() ? std::push_heap(heap.begin(), heap.end(), later) : heap.pop_back();
      }
      visit(View(key), sum);
    }
  }

 private:
  struct Cursor {
    FrameReader* next_frame = nullptr;
    Bytes frame, key;
    Reader in;
    Tally tally;

    bool advance() {
      if (in.done()) {
        frame = (*next_frame)();
        in = Reader(frame);
      }
      if (in.done()) return false;
      key.resize(in.number());
      key.append(in.take(in.number()));
      tally.count = Count(in.number());
      tally.times = Count(in.number());
      return true;
    }
  };
};

}  // namespace hiero
