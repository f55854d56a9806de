// The most recently used blocks of the base and the tiers.
#pragma once

#include <list>
#include <map>
#include <memory>

#include "index/key_filter.hpp"

namespace hiero {

struct CachedBlock : Block {
  CachedBlock(Table table, BlockRow row)
      : Block(table, std::move(row.data)),
        first(std::move(row.first)),
        limit(std::move(row.limit)) {}

  const Bytes first, limit;
};

using BlockPointer = std::shared_ptr<const CachedBlock>;

class BlockCache {
  struct Shelf;
  struct Entry {
    bool serves(const SearchKey& key) const {
      return !(key < first) && (limit.bytes.empty() || key < limit);
    }

    BlockPointer block;
    SearchKey first, limit;
    Shelf* shelf;
    size_t bytes = 0;  // when it was last measured: a block grows as it is read
  };
  using Recent = std::list<Entry>;

  // One table of one tier.
  struct Shelf {
    std::map<SearchKey, Recent::iterator> by_first_key;
    Entry* last = nullptr;  // most tiers are so small that this is the block wanted
    KeyFilter filter;
  };

 public:
  // A tier's cached blocks. Valid until `keep_only` leaves the tier out.
  struct Level {
    Tier tier = kBase;
    std::array<Shelf, kTables> shelves;
  };

  BlockCache(RuleSource& source, size_t budget) : source_(source), budget_(budget) {}
  BlockCache(const BlockCache&) = delete;

  size_t bytes() const { return bytes_ + filter_bytes_; }

  // Room beyond the budget, which another cache does not need until the next call.
  void borrow(size_t bytes) {
    borrowed_ = bytes;
    shrink();
  }

  Level& level(Tier tier) {
    Level& level = levels_[tier];
    level.tier = tier;
    return level;
  }

  void keep_only(const std::vector<Tier>& tiers) {
    for (auto at = levels_.begin(); at != levels_.end();) {
      if (at->first == kBase || std::count(tiers.begin(), tiers.end(), at->first)) {
        ++at;
        continue;
      }
      for (Shelf& shelf : at->second.shelves) {
        while (!shelf.by_first_key.empty()) evict(shelf.by_first_key.begin()->second);
        filter_bytes_ -= shelf.filter.bytes();
      }
      at = levels_.erase(at);
    }
  }

  // False only if the level has no key with this `key_hash`.
  bool may_have(Level& level, Table table, uint64_t hash) {
    KeyFilter& filter = level.shelves[table].filter;
    if (filter.is_made()) return filter.may_have(hash);
    if (level.tier != kBase && filter.is_due()) read_on(level, table);
    return true;
  }

  // The reference is valid until the next call; a copy of it keeps the block.
  const BlockPointer& find(Level& level, Table table, const SearchKey& key) {
    Shelf& shelf = level.shelves[table];
    if (shelf.last && shelf.last->serves(key)) return shelf.last->block;
    if (shelf.last) measure(*shelf.last);
    auto found = shelf.by_first_key.upper_bound(key);
    if (found != shelf.by_first_key.begin() && (--found)->second->serves(key)) {
      recent_.splice(recent_.begin(), recent_, found->second);
    } else {
      add(shelf, std::make_shared<CachedBlock>(table, source_.block(level.tier, table, key.bytes)));
    }
    shelf.last = &recent_.front();
    if (fits()) return shelf.last->block;
    kept_ = shelf.last->block;
    shrink();
    return kept_;
  }

 private:
  static constexpr size_t kEntryBytes = 300;

  // Filters may take a third of the budget.
  void read_on(Level& level, Table table) {
    KeyFilter& filter = level.shelves[table].filter;
    const size_t others = filter_bytes_ - filter.bytes();
    filter.read_on(source_, level.tier, table, budget_ / 3 - std::min(others, budget_ / 3));
    filter_bytes_ = others + filter.bytes();
    shrink();
  }

  bool fits() const { return bytes() <= budget_ + borrowed_; }

  void shrink() {
    while (!fits() && !recent_.empty()) evict(std::prev(recent_.end()));
  }

  void add(Shelf& shelf, const BlockPointer& block) {
    recent_.push_front({block, block->first, block->limit, &shelf});
    if (!shelf.by_first_key.emplace(block->first, recent_.begin()).second) {
      recent_.pop_front();
      throw Damaged("a block is out of place");
    }
    measure(recent_.front());
  }

  void measure(Entry& entry) {
    entry.block->rest();
    bytes_ -= entry.bytes;
    bytes_ += entry.bytes = kEntryBytes + entry.block->bytes();
  }

  void evict(Recent::iterator entry) {
    bytes_ -= entry->bytes;
    if (entry->shelf->last == &*entry) entry->shelf->last = nullptr;
    entry->shelf->by_first_key.erase(entry->first);
    recent_.erase(entry);
  }

  RuleSource& source_;
  size_t budget_, borrowed_ = 0, bytes_ = 0, filter_bytes_ = 0;
  Recent recent_;
  std::map<Tier, Level> levels_;
  BlockPointer kept_;  // the last one found, which may be over the budget by itself
};

}  // namespace hiero
