// How often pairs of words are linked, in a table of fixed size.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace hiero::alignment {

// Only linked pairs take room. A pair whose bucket is full goes uncounted, so a corpus that
// outgrows the table loses evidence for rare pairs, and nothing else.
class PairCounts {
 public:
  struct Key {
    uint32_t bucket, fingerprint;
  };

  explicit PairCounts(size_t bytes) : buckets_(std::max<size_t>(bytes / sizeof(Bucket), 1)) {}

  // Returns the pair's key, and prefetches its bucket. Make many keys before reading any count.
  Key key(uint32_t source, uint32_t target) const {
    uint64_t hash = (uint64_t{source} << 32 | target) * 0x9E3779B97F4A7C15;
    hash = (hash ^ hash >> 32) * 0xD6E8FEB86659FD93;
    const Key found{uint32_t((hash >> 32) * buckets_.size() >> 32), uint32_t(hash)};
    __builtin_prefetch(&buckets_[found.bucket]);
    return found;
  }

  int32_t count(Key key) const {
    const Bucket& bucket = buckets_[key.bucket];
    int32_t sum = 0;
#pragma GCC unroll 1  // GCC does not vectorise this loop if it unrolls it first.
    for (int at = 0; at < kSlots; ++at) {
      sum += bucket.counts[at] & -int32_t(bucket.fingerprints[at] == key.fingerprint);
    }
    return sum;
  }

  void add(Key key, int32_t change) {
    Bucket& bucket = buckets_[key.bucket];
    int free = -1;
    for (int at = 0; at < kSlots; ++at) {
      if (!bucket.counts[at]) {
        free = at;
      } else if (bucket.fingerprints[at] == key.fingerprint) {
        bucket.counts[at] += change;
        return;
      }
    }
    if (change < 0 || free < 0) return;
    bucket.fingerprints[free] = key.fingerprint;
    bucket.counts[free] = change;
  }

 private:
  static constexpr int kSlots = 8;

  struct alignas(64) Bucket {
    uint32_t fingerprints[kSlots];
    int32_t counts[kSlots];
  };

  std::vector<Bucket> buckets_;
};

}  // namespace hiero::alignment
