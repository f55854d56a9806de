// What adding or removing sentence pairs does to the rules and counts of a store.
#pragma once

#include "grammar/index.hpp"

namespace hiero {

struct ChangedRule {
  Bytes source, target, row;
  bool common;  // it was, or can now be, among its side's common rules
};

struct ChangeRows {
  std::vector<ChangedRule> rules;
  std::map<Bytes, Count> sources, targets, lexicon;  // amounts to add
  int64_t rules_gained = 0;
};

class Changes : public CountSink {
 public:
  void add_coded(View source, View target, View note, Count count, Count times) override {
    Change& change = sides_[Bytes(source)][Bytes(target)];
    change.count += count;
    change.times[Bytes(note)] += times;
  }

  void add_word_pair(View key, Count count) override { lexicon_[Bytes(key)] += count; }

  // The rows to write, given the store's present state. Leaves this empty.
  ChangeRows resolve(Index& index) {
    ChangeRows rows;
    rows.lexicon = std::exchange(lexicon_, {});
    for (auto& [source, changes] : std::exchange(sides_, {})) {
      SideRules side;
      const Count cutoff = index.base_rules(source, side) ? Index::lowest_count(side.rules) : 0;
      for (auto& [target, change] : changes) {
        std::optional<StoredRule> old = find(side.rules, target);
        const bool was_common = old.has_value();
        const std::optional<Bytes> row = index.source.changed_rule(source, target);
        if (row) old = read_changed_rule(*row);
        if (!old && cutoff) old = rare_rule(index, source, target);

        const Count before = old ? old->count : 0;
        if (old) {
          old->each_sighting([&](Sighting seen) { change.times[Bytes(seen.note)] += seen.times; });
        }
        const Bytes sightings = spell(change.times);
        // Only a pruned grammar can lose more than it has.
        const Count after = sightings.empty() ? 0 : std::max<Count>(before + change.count, 0);
        const Count target_count = old ? old->target_count : index.count(kTargets, target);
        rows.rules.push_back({source, target,
                              write_changed_rule(target, after, target_count, sightings),
                              was_common || after >= cutoff});
        rows.sources[source] += after - before;
        rows.targets[target] += after - before;
        rows.rules_gained += (after > 0) - (before > 0);
      }
    }
    return rows;
  }

 private:
  struct Change {
    Count count = 0;
    std::map<Bytes, Count> times;  // by note
  };

  static Bytes spell(const std::map<Bytes, Count>& times) {
    Bytes sightings;
    for (const auto& [note, seen] : times) {
      if (seen > 0) {
        put_number(sightings, seen);
        sightings += note;
      }
    }
    return sightings;
  }

  // Blocks hold a side's rules in the order of their target keys.
  static std::optional<StoredRule> find(const std::vector<StoredRule>& rules, View target) {
    const auto found = std::partition_point(
        rules.begin(), rules.end(), [&](const StoredRule& rule) { return rule.target < target; });
    if (found == rules.end() || found->target != target) return std::nullopt;
    return *found;
  }

  std::optional<StoredRule> rare_rule(Index& index, const Bytes& source, const Bytes& target) {
    const BlockPointer block = index.blocks.find(kRareRules, source + target);
    const size_t at = block->base.find(source);
    if (block != rare_block_ || at != rare_at_) {
      rare_block_ = block;
      rare_at_ = at;
      rare_rules_.clear();
      if (at < block->base.size()) block->base.rules(at, rare_rules_);
    }
    return find(rare_rules_, target);
  }

  std::map<Bytes, std::map<Bytes, Change>> sides_;
  std::map<Bytes, Count> lexicon_;
  BlockPointer rare_block_;  // the last one read, and the rules of its side `rare_at_`
  size_t rare_at_ = 0;
  std::vector<StoredRule> rare_rules_;
};

}  // namespace hiero
