// Turns the counts of added or removed sentence pairs into a tier.
#pragma once

#include <deque>

#include "index/index.hpp"
#include "updating/tier_writer.hpp"

namespace hiero {

class Changes : public CountSink {
 public:
  using HashOf = std::function<uint64_t(Symbol)>;

  void add_coded(View source, View target, View occurrence, Count count, Count times) override {
    Change& change = sides_[Bytes(source)][Bytes(target)];
    change.count += count;
    change.times[Bytes(occurrence)] += times;
  }

  void add_word_pair(View key, Count count) override { lexicon_[Bytes(key)] += count; }

  // Replaces a rule's counts with a row of format 2's table of changed rules: target, count, target
  // count and occurrences.
  void replace_rule(View source, View row) {
    Reader in(row);
    StoredRule rule;
    rule.target = take_target(in, rule.words);
    Change& change = sides_[Bytes(source)][Bytes(rule.target)];
    change.replaces = true;
    change.count = in.count();
    in.count();
    rule.occurrences = in.rest();
    add_times(rule, change);
  }

  // Writes the tier, and returns the net number of rules that the grammar gains. Each source side
  // keeps its `common` commonest rules apart from the others.
  int64_t write_tier(Index& index, size_t common, const HashOf& hash_of, const BlockSink& sink) {
    std::vector<NewSide> sides;
    for (auto& [source, changes] : sides_)
      sides.push_back(apply(index, source, changes, common, hash_of));

    TierWriter targets(kTargets, sink), lexicon(kLexicon, sink);
    for (auto& [key, target] : targets_) {
      const Count before = target.before ? *target.before : index.count(kTargets, key);
      target.after = std::max<Count>(before + target.change, 0);
      targets.add_key(key).add_count(target.after);
    }
    for (const auto& [key, change] : lexicon_) {
      lexicon.add_key(key).add_count(std::max<Count>(index.count(kLexicon, key) + change, 0));
    }
    TierWriter rules(kRules, sink), singles(kSingleRules, sink);
    for (NewSide& side : sides) write_side(side, rules, singles);
    for (TierWriter* writer : {&rules, &singles, &targets, &lexicon}) writer->flush();
    return gained_;
  }

 private:
  struct Change {
    Count count = 0;
    std::map<Bytes, Count> times;  // Keyed by coded occurrence.
    // If set, these counts replace the rule's old ones instead of adding to them.
    bool replaces = false;
  };

  struct TargetChange {
    std::optional<Count> before;  // The old count, if a loaded rule gave it, which saves a look-up.
    Count change = 0, after = 0;
  };

  struct NewSide {
    View source;
    PatchedSide common;
    // The rare rules to write. A count of zero marks a rule as removed.
    std::vector<StoredRule> others;
  };

  // A side is written whole, not as a patch, if it has at most kSmallSide rules or its patches
  // already hold kMostPatched.
  static constexpr size_t kSmallSide = 6, kMostPatched = 32;
  // As StoredRule::tiers, this value marks a rule that is new to its side's common rules, or has
  // new counts.
  static constexpr size_t kChanged = 0;

  static void add_times(const StoredRule& rule, Change& change) {
    rule.each_occurrence(
        [&](CountedOccurrence seen) { change.times[Bytes(seen.coded)] += seen.times; });
  }

  // Applies the changes to one source side, and decides again which of its rules are common.
  NewSide apply(Index& index, View source, std::map<Bytes, Change>& changes, size_t common,
                const HashOf& hash_of) {
    SideRules old = index.common_rules(source);
    NewSide side{source, {}, {}};
    std::vector<StoredRule> rules;
    Count cutoff = kMaxCount, total = old.count;
    auto next = changes.begin();
    for (const StoredRule& rule : old.rules) {
      cutoff = std::min(cutoff, rule.count);
      while (next != changes.end() && next->first < rule.target) ++next;
      if (next == changes.end() || next->first != rule.target) rules.push_back(rule);
    }

    bool any_fell = false;
    for (auto& [target, change] : changes) {
      std::optional<StoredRule> before = find(old.rules, target);
      const bool was_common = before.has_value();
      if (!was_common) before = index.rare_rule(source, target, old);

      const StoredRule after = changed(target, before, change);
      const Count difference = after.count - (before ? before->count : 0);
      TargetChange& of_target = targets_[target];
      of_target.change += difference;
      if (before) of_target.before = index.target_count(*before);
      total += difference;
      gained_ += (after.count > 0) - before.has_value();
      any_fell |= was_common && difference < 0 && after.count <= cutoff;
      (after.count ? rules : side.others).push_back(after);
    }

    // A rare rule that no update touched can become common only if a common rule's count has
    // fallen.
    if (any_fell) {
      std::vector<StoredRule> rare = index.rare_rules(source, old);
      const auto touched = [&](const StoredRule& rule) {
        return changes.count(Bytes(rule.target));
      };
      rare.erase(std::remove_if(rare.begin(), rare.end(), touched), rare.end());
      select_commonest(rare, rare.size(), common, hash_of);
      rare.resize(std::min(rare.size(), common));
      for (const StoredRule& rule : rare) rules.push_back(renewed(index, rule));
    }
    select_commonest(rules, rules.size(), common, hash_of);
    for (; rules.size() > common; rules.pop_back())
      side.others.push_back(renewed(index, rules.back()));
    for (const StoredRule& rule : rules) total -= rule.count;
    side.common.elsewhere = std::max<Count>(total, 0);
    side.common.is_patch = rules.size() > kSmallSide && old.patched < kMostPatched;
    for (const StoredRule& rule : rules) {
      if (rule.tiers == kChanged || !side.common.is_patch)
        side.common.rules.push_back(renewed(index, rule));
    }
    for (const StoredRule& rule : side.others) {
      if (side.common.is_patch && find(old.rules, rule.target))
        side.common.rules.push_back({rule.target, rule.words, 0, 0, {}, 0});
    }
    return side;
  }

  static std::optional<StoredRule> find(const std::vector<StoredRule>& rules, View target) {
    const auto is_before = [&](const StoredRule& rule) { return rule.target < target; };
    const auto found = std::partition_point(rules.begin(), rules.end(), is_before);
    if (found == rules.end() || found->target != target) return std::nullopt;
    return *found;
  }

  // Returns a copy of the rule that outlives its block, with its target's count as it stood before
  // this tier.
  StoredRule renewed(Index& index, StoredRule rule) {
    if (rule.tiers == kChanged) return rule;
    rule.target_count = index.target_count(rule);
    rule.tiers = kChanged;
    const View both = bytes_.emplace_back(rule.target).append(rule.occurrences);
    rule.occurrences = both.substr(rule.target.size());
    rule.target = both.substr(0, rule.target.size());
    return rule;
  }

  StoredRule changed(View target, const std::optional<StoredRule>& before, Change& change) {
    if (before && !change.replaces) {
      change.count += before->count;
      add_times(*before, change);
    }
    StoredRule rule;
    rule.tiers = kChanged;
    Reader in(target);
    rule.target = take_target(in, rule.words);
    Bytes& several = bytes_.emplace_back();
    for (const auto& [occurrence, times] : change.times) {
      if (times <= 0) continue;
      rule.times = several.empty() ? times : 0;
      put_number(several, times);
      several += occurrence;
      rule.occurrences = rule.times ? occurrence : several;
    }
    // A count can fall below zero only in a pruned grammar.
    rule.count = several.empty() ? 0 : std::max<Count>(change.count, 0);
    return rule;
  }

  void write_side(NewSide& side, TierWriter& rules, TierWriter& singles) const {
    for (std::vector<StoredRule>* list : {&side.common.rules, &side.others}) {
      std::sort(list->begin(), list->end(), by_target);
      for (StoredRule& rule : *list) {
        const auto target = targets_.find(rule.target);
        if (target != targets_.end()) rule.target_count = target->second.after;
        rule.target_count = std::max(rule.target_count, rule.count);
      }
    }
    side.common.write_to_tier(rules.add_key(side.source));
    for (const StoredRule& rule : side.others) {
      singles.add_key(Bytes(side.source).append(rule.target)).add_rules(&rule, rule.count > 0, 0);
    }
  }

  std::map<Bytes, std::map<Bytes, Change>> sides_;
  std::map<Bytes, Count> lexicon_;
  std::map<View, TargetChange> targets_;
  std::deque<Bytes> bytes_;
  int64_t gained_ = 0;
};

}  // namespace hiero
