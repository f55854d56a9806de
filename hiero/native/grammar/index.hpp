// The grammar as it now stands: the blocks, with the changes made since they were built.
#pragma once

#include <set>

#include "building/count_sink.hpp"
#include "grammar/block_cache.hpp"

namespace hiero {

// A source side's rules, and whatever holds their bytes.
struct SideRules {
  std::vector<StoredRule> rules;
  Count count = 0;  // of all the side's rules, here or not
  std::vector<BlockPointer> blocks;
  std::list<Bytes> rows;
};

class Index {
 public:
  Index(RuleSource& source, size_t budget) : source(source), blocks(source, budget) {}

  struct Probe {
    uint8_t sides = 0;     // bit f is set if the core has rules with edge flags f
    bool extends = false;  // some longer core starts with this one
  };

  Probe probe(View core) {
    Bytes key = Bytes(core) + '\0';
    const BlockPointer block = blocks.find(kRules, key);
    Probe found;
    found.extends = starts_with(block->limit, core);
    const auto note = [&](View other) {
      const bool same_core = starts_with(other, key);
      found.sides |= uint8_t(same_core << (other.back() & 3));
      found.extends |= !same_core && starts_with(other, core);
      return same_core;
    };
    const Block& base = block->base;
    for (size_t at = base.lower_bound(key); at < base.size() && note(base.key(at));) ++at;
    for (auto at = block->changed_from(key); at != block->changed.end() && note(at->first);) ++at;
    return found;
  }

  // The side's common rules as the blocks have them. Returns the count of its other rules.
  Count base_rules(View key, SideRules& side) {
    const Block& base = side.blocks.emplace_back(blocks.find(kRules, key))->base;
    const size_t at = base.find(key);
    const Count elsewhere = at < base.size() ? base.rules(at, side.rules) : 0;
    side.count = elsewhere;
    for (const StoredRule& rule : side.rules) side.count += rule.count;
    return elsewhere;
  }

  // The side's `wanted` commonest rules, in no order. Only their targets' counts are not current.
  template <class HashOf>
  SideRules commonest(View key, size_t wanted, HashOf hash_of) {
    SideRules side;
    const bool has_rare = base_rules(key, side) != 0;
    const Count cutoff = has_rare ? lowest_count(side.rules) : 0;
    const std::optional<Count> change = side.blocks.front()->change(key);
    if (change) {
      side.count += *change;
      apply_changes(key, false, side);
    }
    // A rare rule can rise into the wanted ones only after common ones have fallen.
    const auto above = [&](const StoredRule& rule) { return rule.count > cutoff; };
    const bool fallen =
        change && has_rare && !side.rows.empty() &&
        size_t(std::count_if(side.rules.begin(), side.rules.end(), above)) < wanted &&
        any_fell(key, side);
    if (has_rare && (fallen || wanted == SIZE_MAX)) {
      add_rare_rules(key, side);
      if (change) apply_changes(key, true, side);
    }
    select_commonest(side.rules, side.rules.size(), wanted, hash_of);
    side.rules.resize(std::min(side.rules.size(), wanted));
    return side;
  }

  static Count lowest_count(const std::vector<StoredRule>& rules) {
    Count lowest = kMaxCount;
    for (const StoredRule& rule : rules) lowest = std::min(lowest, rule.count);
    return lowest;
  }

  // A count in kTargets as the blocks have it, or in kLexicon as it now stands.
  Count count(Table table, View key) {
    const BlockPointer block = blocks.find(table, key);
    const size_t at = block->base.find(key);
    return (at < block->base.size() ? block->base.count(at) : 0) + block->change(key).value_or(0);
  }

  RuleSource& source;
  BlockCache blocks;

 private:
  bool any_fell(View key, const SideRules& side) {
    SideRules base;
    base_rules(key, base);
    for (const Bytes& row : side.rows) {
      const StoredRule now = read_changed_rule(row);
      for (const StoredRule& then : base.rules) {
        if (now.count < then.count && now.target == then.target) return true;
      }
    }
    return false;
  }

  void add_rare_rules(View key, SideRules& side) {
    for (Bytes from(key); starts_with(from, key);) {
      const BlockPointer block = side.blocks.emplace_back(blocks.find(kRareRules, from));
      if (const size_t at = block->base.find(key); at < block->base.size()) {
        block->base.rules(at, side.rules);
      }
      from = block->limit;
    }
  }

  void apply_changes(View key, bool all, SideRules& side) {
    std::vector<StoredRule> rules;
    std::set<View> changed;
    for (Bytes& row : source.changed_rules(key, all)) {
      const StoredRule rule = read_changed_rule(side.rows.emplace_back(std::move(row)));
      changed.insert(rule.target);
      if (rule.count) rules.push_back(rule);
    }
    for (const StoredRule& rule : side.rules) {
      if (!changed.count(rule.target)) rules.push_back(rule);
    }
    side.rules = std::move(rules);
  }
};

}  // namespace hiero
