// Cuts one table of a tier into blocks.
#pragma once

#include "building/table_writer.hpp"

namespace hiero {

class TierWriter {
 public:
  // Translating looks counts up all over a tier, so their blocks are small.
  TierWriter(Table table, const BlockSink& sink)
      : table_(table),
        writer_(table, table == kRules ? kRuleBlockBytes / 2 : kLexiconBlockBytes, sink) {}

  // What a block would start with if `key` came first in it. Sides that share a core share a block.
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
