// Sorts entries by their 64-bit `digits`, in place, from the highest bits down.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace hiero {

template <class Entry>
void insertion_sort(Entry* begin, Entry* end) {
  for (Entry* next = begin; next != end; ++next) {
    const Entry moved = *next;
    Entry* at = next;
    for (; at != begin && moved.digits < at[-1].digits; --at) *at = at[-1];
    *at = moved;
  }
}

// There must be fewer than 2^32 entries.
template <class Entry>
void radix_sort(Entry* begin, Entry* end) {
  constexpr ptrdiff_t kFewest = 24, kFewForAByte = 160;
  if (end - begin < kFewest) return insertion_sort(begin, end);
  uint64_t differing = 0;
  for (const Entry* entry = begin; entry != end; ++entry)
    differing |= entry->digits ^ begin->digits;
  if (!differing) return;
  const int bits = end - begin < kFewForAByte ? 5 : 8;
  const int shift = std::max(64 - __builtin_clzll(differing) - bits, 0);
  const auto bucket_of = [&](const Entry& entry) {
    return entry.digits >> shift & ((1 << bits) - 1);
  };

  std::array<uint32_t, 256> next, ends;
  std::fill_n(ends.begin(), 1 << bits, 0);
  for (const Entry* entry = begin; entry != end; ++entry) ++ends[bucket_of(*entry)];
  std::array<uint8_t, 256> open;
  size_t opened = 0;
  for (uint32_t bucket = 0, total = 0; bucket < 1u << bits; ++bucket) {
    open[opened] = uint8_t(bucket);
    opened += ends[bucket] != 0;
    next[bucket] = total;
    ends[bucket] = total += ends[bucket];
  }
  const std::array<uint8_t, 256> used = open;
  const size_t used_count = opened;
  // Each swap puts one entry in its bucket. What it brings back waits for the next pass, so that no
  // swap has to wait for the one before it.
  while (opened > 1) {
    size_t still_open = 0;
    for (size_t at = 0; at < opened; ++at) {
      const uint8_t bucket = open[at];
      for (Entry *entry = begin + next[bucket], *last = begin + ends[bucket]; entry != last;
           ++entry)
        std::swap(*entry, begin[next[bucket_of(*entry)]++]);
      open[still_open] = bucket;
      still_open += next[bucket] != ends[bucket];
    }
    opened = still_open;
  }
  Entry* first = begin;
  for (size_t at = 0; at < used_count; ++at) {
    Entry* last = begin + ends[used[at]];
    if (last - first > 1) radix_sort(first, last);
    first = last;
  }
}

}  // namespace hiero
