// Cuts one table of a tier into blocks.
#pragma once

#include "building/table_writer.hpp"

namespace hiero {

class TierWriter {
 public:
  // A tier's blocks are small, because translating looks up keys that are scattered all over it.
  TierWriter(Table table, const BlockSink& sink)
      : table_(table),
        writer_(table, table == kRules ? kRuleBlockBytes / 2 : kLexiconBlockBytes, sink) {}

  // The first key to record for a block that starts with `key`. For rules it omits the edge flags,
  // so that source sides with the same core share a block.
  View block_key(View key) const { return table_ == kRules ? key.substr(0, key.size() - 1) : key; }
  bool would_start_block(View key) const { return block_key(key) != last_ && writer_.is_full(); }

  BlockWriter& add_key(View key) {
    if (block_key(key) != last_) {
      last_ = block_key(key);
      block_ = &writer_.at(last_);
    }
    block_->add_key(key);
    return *block_;
  }

  void flush() { writer_.flush(); }

 private:
  Table table_;
  TableWriter writer_;
  BlockWriter* block_ = nullptr;
  Bytes last_;
};

}  // namespace hiero
