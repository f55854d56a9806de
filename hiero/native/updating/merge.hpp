// Merges tiers a slice at a time, so that no one step takes long.
#pragma once

#include "index/block_cache.hpp"
#include "index/patches.hpp"
#include "updating/tier_writer.hpp"

namespace hiero {

// Reads a tier's keys in order.
class TierCursor {
 public:
  TierCursor(RuleSource& source, Tier tier, Table table, View from)
      : source_(source), tier_(tier), table_(table) {
    load(from);
    at_ = block_->lower_bound(from);
    skip_finished_blocks();
  }

  bool done() const { return at_ == block_->size(); }
  View key() const { return block_->key(at_); }

  const Block& block() const { return *block_; }
  size_t index() const { return at_; }

  void advance() {
    ++at_;
    skip_finished_blocks();
  }

 private:
  void load(View key) {
    block_ = std::make_unique<CachedBlock>(table_, source_.block(tier_, table_, key));
    at_ = 0;
  }

  void skip_finished_blocks() {
    while (done() && !block_->limit.empty()) load(Bytes(block_->limit));
  }

  RuleSource& source_;
  Tier tier_;
  Table table_;
  std::unique_ptr<CachedBlock> block_;
  size_t at_ = 0;
};

inline void merge_side(const std::vector<TierCursor>& cursors, View key, BlockWriter& block) {
  PatchedSide side;
  for (const TierCursor& cursor : cursors) {
    if (cursor.done() || cursor.key() != key) continue;
    if (!side.add_older(cursor.block(), cursor.index(), true)) break;
  }
  side.resolve();
  side.write_to_tier(block);
}

// Merges one table of the tiers, which are newest first, starting at the key `from`. Stops at the
// end of a block once about `budget` bytes are written. Returns the key to resume from, which is
// empty once the table is done.
inline Bytes merge_tiers(RuleSource& source, const std::vector<Tier>& tiers, Table table, View from,
                         size_t budget, const BlockSink& sink) {
  std::vector<TierCursor> cursors;
  for (const Tier tier : tiers) cursors.emplace_back(source, tier, table, from);
  size_t written = 0;
  const BlockSink counting = [&](Table, View key, View block) {
    written += block.size();
    sink(table, key, block);
  };
  TierWriter writer(table, counting);
  std::vector<StoredRule> rules;
  for (Bytes key;;) {
    TierCursor* first = nullptr;
    for (TierCursor& cursor : cursors) {
      if (!cursor.done() && (!first || cursor.key() < first->key())) first = &cursor;
    }
    if (!first || (written >= budget && writer.would_start_block(first->key()))) {
      writer.flush();
      return Bytes(first ? writer.block_key(first->key()) : View());
    }
    key = first->key();
    BlockWriter& block = writer.add_key(key);
    if (table == kRules) {
      merge_side(cursors, key, block);
    } else if (table == kSingleRules) {
      rules.clear();
      first->block().rules(first->index(), rules);
      block.add_rules(rules.data(), rules.size(), 0);
    } else {
      block.add_count(first->block().count(first->index()));
    }
    for (TierCursor& cursor : cursors) {
      if (!cursor.done() && cursor.key() == key) cursor.advance();
    }
  }
}

}  // namespace hiero
