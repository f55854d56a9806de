// How often pairs of words are linked, in a table of fixed size.
#pragma once

#include <cstddef>
#include <cstdint>

namespace hiero::alignment {

// Only linked pairs take room. A pair whose bucket is full goes uncounted, so a corpus that
// outgrows the table loses evidence for rare pairs, and nothing else.
class PairCounts {
 public:
  static constexpr int kSlots = 8;

  struct Bucket {
    uint32_t fingerprints[kSlots], counts[kSlots];
  };

  struct Key {
    uint32_t bucket, fingerprint;
  };

  // The table is a view of memory that starts as zeros.
  PairCounts(Bucket* buckets, uint32_t size) : buckets_(buckets), size_(size) {}

  // Returns the pair's key, and prefetches its bucket. Make many keys before reading any count.
  Key key(uint32_t source, uint32_t target) const {
    uint64_t hash = (uint64_t{source} << 32 | target) * 0x9E3779B97F4A7C15;
    hash = (hash ^ hash >> 32) * 0xD6E8FEB86659FD93;
    const Key found{uint32_t((hash >> 32) * size_ >> 32), uint32_t(hash)};
    __builtin_prefetch(&buckets_[found.bucket]);
    return found;
  }

  uint32_t count(Key key) const {
    const Bucket& bucket = buckets_[key.bucket];
    uint32_t sum = 0;
#pragma GCC unroll 1  // GCC does not vectorise this loop if it unrolls it first.
    for (int at = 0; at < kSlots; ++at) {
      sum += bucket.counts[at] & -uint32_t(bucket.fingerprints[at] == key.fingerprint);
    }
    return sum;
  }

  // Adds one to the pair's count, or subtracts one.
  void add(Key key, int change) {
    Bucket& bucket = buckets_[key.bucket];
    unsigned free = 0, same = 0;
    for (int at = 0; at < kSlots; ++at) {
      free |= unsigned(!bucket.counts[at]) << at;
      same |= unsigned(bucket.fingerprints[at] == key.fingerprint) << at;
    }
    if (same &= ~free) {
      bucket.counts[__builtin_ctz(same)] += change;
    } else if (change > 0 && free) {
      bucket.fingerprints[__builtin_ctz(free)] = key.fingerprint;
      bucket.counts[__builtin_ctz(free)] = 1;
    }
  }

 private:
  Bucket* buckets_;
  uint32_t size_;
};

}  // namespace hiero::alignment
