// A least-recently-used cache of the blocks of the base and the tiers, bounded in bytes.
#pragma once

#include <list>
#include <map>
#include <memory>

#include "index/key_filter.hpp"

namespace hiero {

// A block that serves the keys from `first` up to but not including `limit` (empty for no end).
struct CachedBlock : Block {
  CachedBlock(Table table, BlockRow row)
      : Block(table, std::move(row.data)),
        first(std::move(row.first)),
        limit(std::move(row.limit)) {}

  const Bytes first, limit;
};

using BlockPointer = std::shared_ptr<const CachedBlock>;

class BlockCache {
  struct TableCache;
  struct Entry {
    bool serves(const SearchKey& key) const {
      return !(key < first) && (limit.bytes.empty() || key < limit);
    }

    BlockPointer block;
    SearchKey first, limit;
    TableCache* table_cache;
    size_t bytes = 0;  // The size when last measured. A block grows as it is decoded.
  };
  using Recent = std::list<Entry>;

  // The cached blocks of one table of one tier.
  struct TableCache {
    std::map<SearchKey, Recent::iterator> by_first_key;
    // The entry that was used last. In a small tier it is usually wanted again.
    Entry* last = nullptr;
    KeyFilter filter;
  };

 public:
  // The cached blocks of one tier, or of the base. A reference to a level is valid until
  // `keep_only` drops its tier.
  struct Level {
    Tier tier = kBase;
    std::array<TableCache, kTables> tables;
  };

  BlockCache(RuleSource& source, size_t budget) : source_(source), budget_(budget) {}
  BlockCache(const BlockCache&) = delete;

  size_t bytes() const { return bytes_ + filter_bytes_; }

  // Lets the cache exceed its budget by this many bytes, until the next call.
  void borrow(size_t bytes) {
    borrowed_ = bytes;
    shrink();
  }

  Level& level(Tier tier) {
    Level& level = levels_[tier];
    level.tier = tier;
    return level;
  }

  // Drops every level but the base and these tiers.
  void keep_only(const std::vector<Tier>& tiers) {
    for (auto at = levels_.begin(); at != levels_.end();) {
      if (at->first == kBase || std::count(tiers.begin(), tiers.end(), at->first)) {
        ++at;
        continue;
      }
      for (TableCache& table_cache : at->second.tables) {
        while (!table_cache.by_first_key.empty()) evict(table_cache.by_first_key.begin()->second);
        filter_bytes_ -= table_cache.filter.bytes();
      }
      at = levels_.erase(at);
    }
  }

  // Returns false only if the table certainly has no key whose `key_hash` is `hash`.
  bool may_have(Level& level, Table table, uint64_t hash) {
    KeyFilter& filter = level.tables[table].filter;
    if (filter.is_made()) return filter.may_have(hash);
    if (level.tier != kBase && filter.is_due()) build_further(level, table);
    return true;
  }

  // Returns the block that serves the key. The reference is valid until the next call; copy the
  // pointer to keep the block alive.
  const BlockPointer& find(Level& level, Table table, const SearchKey& key) {
    TableCache& table_cache = level.tables[table];
    if (table_cache.last && table_cache.last->serves(key)) return table_cache.last->block;
    if (table_cache.last) measure(*table_cache.last);
    auto found = table_cache.by_first_key.upper_bound(key);
    if (found != table_cache.by_first_key.begin() && (--found)->second->serves(key)) {
      recent_.splice(recent_.begin(), recent_, found->second);
    } else {
      add(table_cache,
          std::make_shared<CachedBlock>(table, source_.block(level.tier, table, key.bytes)));
    }
    table_cache.last = &recent_.front();
    if (fits()) return table_cache.last->block;
    kept_ = table_cache.last->block;
    shrink();
    return kept_;
  }

 private:
  // The estimated overhead of a cache entry.
  static constexpr size_t kEntryBytes = 300;

  // Adds one more block to a table's Bloom filter. All filters together may take a third of the
  // budget.
  void build_further(Level& level, Table table) {
    KeyFilter& filter = level.tables[table].filter;
    const size_t others = filter_bytes_ - filter.bytes();
    filter.build_further(source_, level.tier, table, budget_ / 3 - std::min(others, budget_ / 3));
    filter_bytes_ = others + filter.bytes();
    shrink();
  }

  bool fits() const { return bytes() <= budget_ + borrowed_; }

  void shrink() {
    while (!fits() && !recent_.empty()) evict(std::prev(recent_.end()));
  }

  void add(TableCache& table_cache, const BlockPointer& block) {
    recent_.push_front({block, block->first, block->limit, &table_cache});
    if (!table_cache.by_first_key.emplace(block->first, recent_.begin()).second) {
      recent_.pop_front();
      throw Damaged("a block is out of place");
    }
    measure(recent_.front());
  }

  void measure(Entry& entry) {
    entry.block->release_cursor();
    bytes_ -= entry.bytes;
    bytes_ += entry.bytes = kEntryBytes + entry.block->bytes();
  }

  void evict(Recent::iterator entry) {
    bytes_ -= entry->bytes;
    if (entry->table_cache->last == &*entry) entry->table_cache->last = nullptr;
    entry->table_cache->by_first_key.erase(entry->first);
    recent_.erase(entry);
  }

  RuleSource& source_;
  size_t budget_, borrowed_ = 0, bytes_ = 0, filter_bytes_ = 0;
  Recent recent_;
  std::map<Tier, Level> levels_;
  // Keeps the block that was found last alive, even if it alone exceeds the budget.
  BlockPointer kept_;
};

}  // namespace hiero
