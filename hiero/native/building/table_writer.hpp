// Cuts a table of sorted keys into blocks.
#pragma once

#include "building/runs.hpp"
#include "coding/blocks.hpp"

namespace hiero {

using BlockSink = std::function<void(Table table, View first_key, View block)>;

// Larger blocks compress better, and take longer to open.
constexpr size_t kRuleBlockBytes = 8 << 10;
constexpr size_t kColdBlockBytes = 32 << 10;  // of tables that only updates read
constexpr size_t kLexiconBlockBytes = 2 << 10;

class TableWriter {
 public:
  TableWriter(Table table, size_t block_bytes, const BlockSink& sink)
      : table_(table), block_bytes_(block_bytes), sink_(sink) {}

  // The block for what follows, which is a new one that starts at `key` if this one is full.
  BlockWriter& at(View key) {
    if (block_.size() >= block_bytes_) flush();
    if (!block_.size()) first_key_ = key;
    return block_;
  }

  void add_count(View key, Count count) {
    at(key).add_key(key);
    block_.add_count(count);
  }

  void flush() {
    if (block_.size()) sink_(table_, first_key_, block_.finish());
  }

 private:
  Table table_;
  size_t block_bytes_;
  const BlockSink& sink_;
  BlockWriter block_;
  Bytes first_key_;
};

inline void write_lexicon(RunRange range, const BlockSink& sink) {
  TableWriter table(kLexicon, kLexiconBlockBytes, sink);
  range.merge([&](View key, Tally tally) { table.add_count(key, tally.count); });
  table.flush();
}

}  // namespace hiero
