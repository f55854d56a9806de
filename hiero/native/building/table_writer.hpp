// Cuts a table of sorted keys into blocks.
#pragma once

#include "building/runs.hpp"
#include "coding/blocks.hpp"

namespace hiero {

using BlockSink = std::function<void(Table table, View first_key, View block)>;

// How many of a source side's commonest rules are stored apart from the rest.
constexpr size_t kCommonRules = 64;

// The sizes at which blocks are cut, measured as columns. Larger blocks compress better, and take
// longer to open.
constexpr size_t kPackedBlockBytes = 40 << 10;
constexpr size_t kRuleBlockBytes = 8 << 10;  // For imported rules.
constexpr size_t kLexiconBlockBytes = 2 << 10;

class TableWriter {
 public:
  // Makes a writer that leaves its blocks as columns.
  TableWriter(Table table, size_t block_bytes, const BlockSink& sink)
      : table_(table), block_bytes_(block_bytes), sink_(sink) {}

  // Makes a writer that packs its blocks, unless the rules are imported. Imported rules are mostly
  // floats, which zstd compresses better.
  TableWriter(Table table, const BlockSink& sink) : TableWriter(table, kRuleBlockBytes, sink) {
    may_pack_ = true;
  }

  bool is_full() const { return block_.size() >= (packs() ? kPackedBlockBytes : block_bytes_); }

  // Returns the block to write to. If the current block is full, this starts a new one at `key`.
  BlockWriter& at(View key) {
    if (is_full()) flush();
    if (!block_.size()) first_key_ = key;
    return block_;
  }

  void add_count(View key, Count count) {
    at(key).add_key(key);
    block_.add_count(count);
  }

  void flush() {
    if (!block_.size()) return;
    const Bytes columns = block_.finish();
    const std::optional<Bytes> packed = packs() ? Packer(table_, columns).pack() : std::nullopt;
    sink_(table_, first_key_, packed ? *packed : columns);
  }

 private:
  bool packs() const { return may_pack_ && !block_.has_values(); }

  Table table_;
  size_t block_bytes_;
  const BlockSink& sink_;
  BlockWriter block_;
  Bytes first_key_;
  bool may_pack_ = false;
};

inline void write_lexicon(RunRange range, const BlockSink& sink) {
  TableWriter table(kLexicon, kLexiconBlockBytes, sink);
  range.merge([&](View key, Tally tally) { table.add_count(key, tally.count); });
  table.flush();
}

}  // namespace hiero
