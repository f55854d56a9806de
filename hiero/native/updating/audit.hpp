// Checksums of a set of counts that do not depend on the order in which the counts are added. They
// show whether a store equals a fresh extraction.
#pragma once

#include "index/index.hpp"

namespace hiero {

class Audit : public CountSink {
 public:
  void add_coded(View source, View target, View occurrence, Count count, Count times) override {
    const uint64_t rule = mix(text_hash(source), text_hash(target));
    rules += rule * count + mix(rule, text_hash(occurrence)) * times;
    rule_targets += text_hash(target) * count;
  }

  void add_word_pair(View key, Count count) override { lexicon += text_hash(key) * count; }
  void add_target(View key, Count count) { targets += text_hash(key) * count; }

  // Adds a source side's current rules. Returns whether their counts sum to the side's count.
  bool add_side(Index& index, View key) {
    const SideRules side = index.all_rules(key);
    Count total = 0;
    for (const StoredRule& rule : side.rules) {
      Count count = rule.count;
      rule.each_occurrence([&](CountedOccurrence seen) {
        add_coded(key, rule.target, seen.coded, std::exchange(count, 0), seen.times);
      });
      total += rule.count;
      ++size;
    }
    return total == side.count;
  }

  uint64_t size = 0, rules = 0, rule_targets = 0, targets = 0, lexicon = 0;
};

}  // namespace hiero
