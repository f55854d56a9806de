// What updates have added to the counts of target sides.
#pragma once

#include "grammar/flat_map.hpp"
#include "grammar/source.hpp"

namespace hiero {

// Every loaded rule needs one, from anywhere in the table. Reading the table in order costs far
// less a row, so each stretch of single look-ups pays for reading on, as far as the budget allows.
class TargetChanges {
 public:
  TargetChanges(RuleSource& source, size_t budget) : source_(source), budget_(budget) {}

  void add_to(std::vector<StoredRule>& rules) {
    if (read_.asked >= (read_.limit.empty() ? kFirstStretch : kStretch)) read_on();
    std::vector<StoredRule*> unread;
    std::vector<View> keys;
    for (StoredRule& rule : rules) {
      if (!read_.all && rule.target >= read_.limit) {
        unread.push_back(&rule);
        keys.push_back(rule.target);
      } else if (const Count* amount = read_.amounts.find(text_hash(rule.target))) {
        rule.target_count += *amount;
      }
    }
    if (keys.empty()) return;
    const std::vector<Count> amounts = source_.changed_targets(keys);
    for (size_t i = 0; i < keys.size(); ++i) unread[i]->target_count += amounts.at(i);
    read_.asked += keys.size();
  }

  void clear() { read_ = {}; }
  size_t bytes() const { return read_.limit.empty() ? 0 : read_.amounts.bytes(); }

 private:
  // Look-ups. The first stretch outlasts a sentence, since an update may follow each one.
  static constexpr size_t kFirstStretch = 2048, kStretch = 256;
  static constexpr size_t kRows = 8192;

  void read_on() {
    read_.asked = 0;
    if (FlatMap<Count>::bytes_for(read_.amounts.size() + kRows) > budget_) return;
    const ChangedCounts found = source_.changed_targets_from(read_.limit, kRows);
    for (const auto& [key, amount] : found) read_.amounts.put(text_hash(key), amount);
    if (!found.empty()) read_.limit = found.back().first + '\0';
    read_.all = found.size() < kRows;
  }

  struct Read {
    FlatMap<Count> amounts;  // of every key below `limit`, by its hash
    Bytes limit;
    bool all = false;
    size_t asked = 0;
  };

  RuleSource& source_;
  size_t budget_;
  Read read_;
};

}  // namespace hiero
