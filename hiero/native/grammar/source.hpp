// What the decoder asks of a store. All answers come from one snapshot.
#pragma once

#include <optional>

#include "coding/blocks.hpp"

namespace hiero {

struct BlockRow {
  Bytes first;  // the block serves keys from `first` up to but not including `limit`
  Bytes limit;  // empty for no end
  Bytes data;
};

using ChangedCounts = std::vector<std::pair<Bytes, Count>>;

class RuleSource {
 public:
  virtual ~RuleSource() = default;
  virtual BlockRow block(Table table, View key) = 0;
  virtual std::string source_word(Symbol id) = 0;
  virtual std::vector<std::string> target_words(const Symbols& ids) = 0;

  // What updates have added to counts since the blocks were built, in key order.
  virtual ChangedCounts changed_counts(Table table, View first, View limit) = 0;
  virtual std::vector<Count> changed_targets(const std::vector<View>& keys) = 0;
  virtual ChangedCounts changed_targets_from(View first, size_t rows) = 0;
  // Rules as they now stand. Unless `all`, just those that can rank among the common ones.
  virtual std::vector<Bytes> changed_rules(View source, bool all) = 0;
  virtual std::optional<Bytes> changed_rule(View source, View target) = 0;
};

// A changed rule's row. A count of zero says that the rule is gone.
inline Bytes write_changed_rule(View target, Count count, Count target_count, View sightings) {
  Bytes row(target);
  put_count(row, count);
  put_count(row, target_count);
  return row.append(sightings);
}

inline StoredRule read_changed_rule(View row) {
  Reader in(row);
  StoredRule rule;
  rule.target = take_target(in, rule.words);
  rule.count = in.count();
  rule.target_count = in.count();
  rule.sightings = in.rest();
  return rule;
}

}  // namespace hiero
