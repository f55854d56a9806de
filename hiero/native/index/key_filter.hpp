// A Bloom filter of the keys in one table of a tier, since most keys that are looked up are not
// there. It is built one block at a time, so that its cost is in proportion to the look-ups it
// saves.
#pragma once

#include "index/source.hpp"

namespace hiero {

inline uint64_t key_hash(const SearchKey& key) {
  const size_t size = key.bytes.size();
  const uint64_t hash = mix(key.head, size > 8 ? text_hash(key.bytes.substr(8)) : size);
  return hash ^ hash >> 32;
}

// A source key without its terminator and edge flags: its symbols from the first word to the last.
// The filter holds each core and all its prefixes.
inline View core_of(View source) { return source.substr(0, source.size() - 2); }

class KeyFilter {
 public:
  bool is_made() const { return !words_.empty(); }

  bool may_have(uint64_t hash) const {
    const uint64_t bits = bits_of(uint32_t(hash));
    return (words_[word_of(uint32_t(hash))] & bits) == bits;
  }

  // Counts a look-up that had no filter, and returns whether it is time to call `build_further`.
  bool is_due() { return !is_abandoned_ && ++unfiltered_ % kLookUpsPerBlock == 0; }

  // Adds the keys of the next block. The filter is abandoned for good if it outgrows `room` bytes.
  void build_further(RuleSource& source, Tier tier, Table table, size_t room) {
    BlockRow row = source.block(tier, table, next_);
    const Block block(table, std::move(row.data));
    for (size_t at = 0; at < block.size(); ++at) {
      if (table == kRules) {
        add_prefixes(core_of(block.key(at)), at ? core_of(block.key(at - 1)) : View());
      } else {
        add(block.key(at));
      }
    }
    next_ = std::move(row.limit);
    is_abandoned_ = bytes() > room;
    if (!is_abandoned_ && next_.empty()) {
      words_.resize(1 + hashes_.size() / kKeysPerWord);
      for (const uint32_t hash : hashes_) words_[word_of(hash)] |= bits_of(hash);
    }
    if (is_abandoned_ || is_made()) std::vector<uint32_t>().swap(hashes_);
  }

  size_t bytes() const { return 8 * words_.capacity() + 4 * hashes_.capacity(); }

 private:
  static constexpr size_t kLookUpsPerBlock = 16, kKeysPerWord = 5;

  size_t word_of(uint32_t hash) const { return uint64_t{hash} * words_.size() >> 32; }

  static uint64_t bits_of(uint32_t hash) {
    const uint64_t spread = hash * 0x9E3779B97F4A7C15;
    uint64_t bits = 0;
    for (int shift = 40; shift < 64; shift += 6) bits |= uint64_t{1} << (spread >> shift & 63);
    return bits;
  }

  void add(View key) { hashes_.push_back(uint32_t(key_hash(key))); }

  void add_prefixes(View core, View last) {
    const size_t known = shared_prefix(core, last);
    if (core.empty()) add(core);
    for (Reader in(core); !in.done();) {
      in.symbol();
      if (const View start = in.since(core.data()); start.size() > known) add(start);
    }
  }

  std::vector<uint64_t> words_;
  // While the filter is being built, the hashes of the keys before `next_`.
  std::vector<uint32_t> hashes_;
  Bytes next_;
  size_t unfiltered_ = 0;
  bool is_abandoned_ = false;
};

}  // namespace hiero
