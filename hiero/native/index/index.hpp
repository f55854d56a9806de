// Looks up rules and counts in the base and the tiers of updates above it. A tier holds the new
// value of each key that its updates touched, so the newest level that has a key overrides the
// older ones.
#pragma once

#include <optional>
#include <set>

#include "coding/count_sink.hpp"
#include "index/block_cache.hpp"
#include "index/patches.hpp"

namespace hiero {

// A source side's rules, and the blocks that hold their bytes.
struct SideRules : PatchedSide {
  Count count = 0;  // The total count of the side's rules, including any that are not loaded.
  std::vector<BlockPointer> blocks;
};

class Index {
 public:
  Index(RuleSource& source, size_t budget)
      : source(source),
        blocks(source, budget - budget / kCountCacheShare),
        most_cached_counts_(budget / kCountCacheShare / sizeof(CachedCount)) {
    set_tiers({});
  }

  // Sets the tiers that lie above the base, newest first.
  void set_tiers(const std::vector<Tier>& tiers) {
    blocks.keep_only(tiers);
    levels_.clear();
    for (const Tier tier : tiers) levels_.push_back(&blocks.level(tier));
    levels_.push_back(&blocks.level(kBase));
    cached_counts_.resize(tiers.empty() ? 0 : std::max<size_t>(most_cached_counts_, 1));
  }

  struct Probe {
    uint8_t sides = 0;     // Bit f is set if the core has rules with edge flags f.
    bool extends = false;  // A longer core may start with this one.
  };

  // Says what the store has for a core: the symbols of a source side from its first word to its
  // last.
  Probe probe(View core) {
    probed_.assign(core).push_back(0);
    const SearchKey key(probed_);
    const uint64_t hash = key_hash(core);
    Probe found;
    for (BlockCache::Level* level : levels_) {
      if (!blocks.may_have(*level, kRules, hash)) continue;
      const CachedBlock& block = *blocks.find(*level, kRules, key);
      found.extends |= starts_with(block.limit, core);
      for (size_t at = block.lower_bound(key); at < block.size(); ++at) {
        const View other = block.key(at);
        if (!starts_with(other, key.bytes)) {
          found.extends |= starts_with(other, core);
          break;
        }
        found.sides |= uint8_t(1 << (other.back() & 3));
      }
    }
    return found;
  }

  // Returns a source side's common rules (the few with the highest counts, which translating
  // reads), sorted by target key.
  SideRules common_rules(const SearchKey& key) {
    SideRules side;
    const uint64_t hash = key_hash(core_of(key.bytes));
    for (size_t level = 0; level < levels_.size(); ++level) {
      if (!blocks.may_have(*levels_[level], kRules, hash)) continue;
      const BlockPointer& block = blocks.find(*levels_[level], kRules, key);
      const size_t at = block->find(key);
      if (at == block->size()) continue;
      side.blocks.push_back(block);
      size_t newer = side.rules.size();
      const bool goes_on = side.add_older(*block, at, level < tier_count());
      while (newer < side.rules.size()) side.rules[newer++].tiers = level + 1;
      if (!goes_on) break;
    }
    side.is_patch = false;
    side.resolve();
    side.count = side.elsewhere;
    for (const StoredRule& rule : side.rules) side.count += rule.count;
    return side;
  }

  // Returns the rest of a source side's rules. Their bytes stay valid as long as `side` lives.
  std::vector<StoredRule> rare_rules(View key, SideRules& side) {
    std::vector<StoredRule> rules, found;
    if (!side.elsewhere) return rules;
    std::set<View> known;
    for (const StoredRule& rule : side.rules) known.insert(rule.target);
    for (size_t level = 0; level < tier_count(); ++level) {
      each_block(*levels_[level], kSingleRules, key, side, [&](const Block& block) {
        for (size_t at = block.lower_bound(key);
             at < block.size() && starts_with(block.key(at), key); ++at) {
          if (known.insert(block.key(at).substr(key.size())).second) block.rules(at, rules);
        }
      });
    }
    each_block(*levels_.back(), kRareRules, key, side, [&](const Block& block) {
      if (const size_t at = block.find(key); at < block.size()) block.rules(at, found);
    });
    for (const StoredRule& rule : found) {
      if (!known.count(rule.target)) rules.push_back(rule);
    }
    return rules;
  }

  // Looks up one rule that is not among the side's common ones. Its bytes stay valid as long as
  // `side` lives.
  std::optional<StoredRule> rare_rule(View key, View target, SideRules& side) {
    if (!side.elsewhere) return std::nullopt;
    const Bytes whole = Bytes(key).append(target);
    const uint64_t hash = key_hash(whole);
    for (size_t level = 0; level < tier_count(); ++level) {
      if (!blocks.may_have(*levels_[level], kSingleRules, hash)) continue;
      const BlockPointer& block = blocks.find(*levels_[level], kSingleRules, whole);
      if (const size_t at = block->find(whole); at < block->size()) {
        return side.blocks.emplace_back(block)->rule(at, target);
      }
    }
    const BlockPointer& block = blocks.find(*levels_.back(), kRareRules, whole);
    const size_t at = block->find(key);
    if (at == block->size()) return std::nullopt;
    if (side.blocks.back() != block) side.blocks.push_back(block);
    return block->rule(at, target);
  }

  SideRules all_rules(View key) {
    SideRules side = common_rules(key);
    const std::vector<StoredRule> rare = rare_rules(key, side);
    side.rules.insert(side.rules.end(), rare.begin(), rare.end());
    return side;
  }

  // Returns the current count of a rule's target. The count in the rule itself dates from when the
  // rule was written.
  Count target_count(const StoredRule& rule) {
    if (!tier_count()) return rule.target_count;
    return find_count(kTargets, rule.target, std::min(rule.tiers, tier_count()))
        .value_or(rule.target_count);
  }

  Count count(Table table, View key) { return find_count(table, key, levels_.size()).value_or(0); }
  size_t bytes() const {
    return blocks.bytes() +
           sizeof(CachedCount) * std::min(cached_counts_.size(), most_cached_counts_);
  }
  size_t tier_count() const { return levels_.size() - 1; }

  RuleSource& source;
  BlockCache blocks;

 private:
  // A cached count from a tier. Many rules ask for the same common targets, which are scattered
  // over many blocks.
  struct CachedCount {
    uint64_t name = 0;
    Count count = 0;
  };
  // The cached counts get the budget divided by this.
  static constexpr size_t kCountCacheShare = 12;
  static constexpr Count kAbsent = -1;

  std::optional<Count> find_count(Table table, const SearchKey& key, size_t levels) {
    const uint64_t hash = key_hash(key);
    for (size_t at = 0; at < levels; ++at) {
      BlockCache::Level& level = *levels_[at];
      if (!blocks.may_have(level, table, hash)) continue;
      const Count count = level.tier == kBase ? read_count(level, table, key)
                                              : cached_count(level, table, key, hash);
      if (count != kAbsent) return count;
    }
    return std::nullopt;
  }

  Count cached_count(BlockCache::Level& level, Table table, const SearchKey& key, uint64_t hash) {
    const uint64_t name = mix(hash, level.tier * kTables + table);
    CachedCount& known = cached_counts_[(name >> 32) * cached_counts_.size() >> 32];
    if (known.name != name) known = {name, read_count(level, table, key)};
    return known.count;
  }

  Count read_count(BlockCache::Level& level, Table table, const SearchKey& key) {
    const Block& block = *blocks.find(level, table, key);
    const size_t at = block.find(key);
    return at < block.size() ? block.count(at) : kAbsent;
  }

  // Visits the blocks that may have keys that start with `prefix`.
  template <class Visit>
  void each_block(BlockCache::Level& level, Table table, View prefix, SideRules& side,
                  Visit visit) {
    for (View from = prefix; starts_with(from, prefix); from = side.blocks.back()->limit) {
      visit(*side.blocks.emplace_back(blocks.find(level, table, from)));
    }
  }

  std::vector<BlockCache::Level*> levels_;  // The tiers, newest first, and then the base.
  Bytes probed_;
  size_t most_cached_counts_;
  std::vector<CachedCount> cached_counts_;
};

}  // namespace hiero
