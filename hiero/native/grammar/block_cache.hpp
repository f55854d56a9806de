// The most recently used blocks, each with the changes that fall in its range of keys.
#pragma once

#include <list>
#include <map>
#include <memory>

#include "grammar/source.hpp"

namespace hiero {

struct CachedBlock {
  CachedBlock(Table table, BlockRow row)
      : table(table),
        first(std::move(row.first)),
        limit(std::move(row.limit)),
        base(table, std::move(row.data)) {}

  ChangedCounts::const_iterator changed_from(View key) const {
    return std::partition_point(changed.begin(), changed.end(),
                                [&](const auto& change) { return change.first < key; });
  }

  std::optional<Count> change(View key) const {
    const auto found = changed_from(key);
    if (found == changed.end() || found->first != key) return std::nullopt;
    return found->second;
  }

  Table table;
  Bytes first, limit;
  Block base;
  ChangedCounts changed;  // for rules, of each source side that an update has touched
  uint64_t revision = 0;
  size_t bytes = 0;
};

using BlockPointer = std::shared_ptr<const CachedBlock>;

class BlockCache {
 public:
  BlockCache(RuleSource& source, size_t budget) : source_(source), budget_(budget) {}
  BlockCache(const BlockCache&) = delete;

  // Revision zero has no changes.
  void set_revision(uint64_t revision) { revision_ = revision; }
  bool has_changes() const { return revision_ != 0; }
  size_t bytes() const { return bytes_; }

  BlockPointer find(Table table, View key) {
    auto& index = index_[table];
    auto found = index.upper_bound(key);
    if (found == index.begin() || !serves(**(--found)->second, key)) {
      recent_.push_front(std::make_shared<CachedBlock>(table, source_.block(table, key)));
      found = index.emplace(recent_.front()->first, recent_.begin()).first;
    }
    recent_.splice(recent_.begin(), recent_, found->second);
    const std::shared_ptr<CachedBlock> block = recent_.front();
    if (!block->bytes || block->revision != revision_) refresh(*block);
    return block;
  }

 private:
  using Recent = std::list<std::shared_ptr<CachedBlock>>;

  static bool serves(const CachedBlock& block, View key) {
    return block.limit.empty() || key < block.limit;
  }

  void refresh(CachedBlock& block) {
    if (has_changes() && (block.table == kRules || block.table == kLexicon)) {
      const Table counts = block.table == kRules ? kSources : kLexicon;
      block.changed = source_.changed_counts(counts, block.first, block.limit);
    }
    block.revision = revision_;
    bytes_ -= block.bytes;
    block.bytes =
        400 + block.base.bytes() + sizeof(ChangedCounts::value_type) * block.changed.capacity();
    for (const auto& [key, amount] : block.changed) {
      if (key.size() > Bytes().capacity()) block.bytes += key.capacity();
    }
    bytes_ += block.bytes;
    while (bytes_ > budget_ && !recent_.empty()) {
      const CachedBlock& oldest = *recent_.back();
      bytes_ -= oldest.bytes;
      index_[oldest.table].erase(oldest.first);
      recent_.pop_back();
    }
  }

  RuleSource& source_;
  size_t budget_, bytes_ = 0;
  uint64_t revision_ = 0;
  Recent recent_;
  std::array<std::map<View, Recent::iterator>, kLexicon + 1> index_;
};

}  // namespace hiero
