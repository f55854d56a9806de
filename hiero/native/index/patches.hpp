// A tier holds a source side either whole, or as a patch: only the common rules that changed, with
// a count of zero for a rule that has left the common ones.
#pragma once

#include "coding/blocks.hpp"

namespace hiero {

inline bool by_target(const StoredRule& a, const StoredRule& b) { return a.target < b.target; }

// A side's common rules, gathered from its entries in the levels, newest first.
struct PatchedSide {
  // Adds the side's entry from the next older level, and returns whether that entry is a patch, so
  // that still older levels must be read. A tier's entry stores twice the count of the rare rules,
  // plus one if it is a patch.
  bool add_older(const Block& block, size_t at, bool is_tier) {
    const size_t newer = rules.size();
    const Count stored = block.rules(at, rules);
    if (!entries++) elsewhere = stored >> is_tier;
    is_patch = is_tier && stored & 1;
    if (is_patch) patched += rules.size() - newer;
    return is_patch;
  }

  // Keeps only the newest rule for each target, sorted by target. Unless the result is itself a
  // patch, it also drops rules with a count of zero.
  void resolve() {
    if (entries > 1) {
      std::stable_sort(rules.begin(), rules.end(), by_target);
      const auto same = [](const auto& a, const auto& b) { return a.target == b.target; };
      rules.erase(std::unique(rules.begin(), rules.end(), same), rules.end());
    }
    if (is_patch || !patched) return;
    const auto is_gone = [](const StoredRule& rule) { return !rule.count; };
    rules.erase(std::remove_if(rules.begin(), rules.end(), is_gone), rules.end());
  }

  void write_to_tier(BlockWriter& block) const {
    block.add_rules(rules.data(), rules.size(), elsewhere << 1 | is_patch);
  }

  std::vector<StoredRule> rules;
  Count elsewhere = 0;  // The total count of the side's rare rules.
  bool is_patch = false;
  // How many entries were added, and how many rules their patches held.
  size_t entries = 0, patched = 0;
};

}  // namespace hiero
