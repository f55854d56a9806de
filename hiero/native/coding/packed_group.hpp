// What has been decoded of one group of a packed block.
#pragma once

#include <forward_list>
#include <memory>

#include "coding/packing.hpp"

namespace hiero {

class PackedGroup {
 public:
  // The decoder's state where it stopped. It is large, so a block keeps only one for all its
  // groups.
  struct Cursor {
    const PackedGroup* group;
    Decoder coder;
    RuleModel model;
    UnpackedRule rule;
    size_t sides = 0;
  };

  [[gnu::flatten]] PackedGroup(Decoder coder, View first, bool has_rules, size_t size)
      : has_rules_(has_rules) {
    Key key(first, has_rules);
    KeyModel model;
    keys_.reserve(size, size * (first.size() + 2));
    keys_.append(first);
    while (keys_.size() < size) {
      model.code(coder, key, key);
      char bytes[kMaxKeyBytes];
      keys_.append({bytes, size_t(key.put(bytes) - bytes)});
    }
    values_ = coder;
  }

  View key(size_t at) const { return keys_[at]; }
  size_t lower_bound(const SearchKey& wanted) const { return keys_.lower_bound(wanted); }

  bool has_value(size_t at) const { return at < counts_.size(); }

  // Decodes the values up to the key at `at`. It resumes from `cursor` if that is in this group.
  void read_values(size_t at, std::unique_ptr<Cursor>& cursor) {
    if (!has_rules_) return read_counts();
    std::unique_ptr<Cursor> here = std::move(cursor);  // An exception leaves no cursor.
    if (!here || here->group != this) here.reset(new Cursor{this, values_, {}, {}});
    read_rules(at + 1, *here);
    cursor = std::move(here);
  }

  // A target's count, or the total count of a source side's rules that are stored elsewhere.
  Count count(size_t at) const { return counts_[at]; }

  template <class Visit>
  void each_rule(size_t at, Visit visit) const {
    for (size_t i = at ? rule_ends_[at - 1] : 0; i < rule_ends_[at]; ++i) {
      const Row& row = rows_[i];
      const char* target = row.text;
      visit(StoredRule{{target, row.target_size},
                       row.words,
                       row.count,
                       row.target_count,
                       {target + row.target_size, row.occurrences_size},
                       row.times});
    }
  }

  size_t bytes() const {
    return bytes_ + keys_.bytes() + sizeof(Count) * counts_.capacity() + 4 * rule_ends_.capacity() +
           sizeof(Row) * rows_.capacity();
  }

 private:
  static constexpr size_t kMostRules = 2 * kGroupSize, kTextBytes = 512;

  struct Row {
    Count count, target_count, times;
    const char* text;
    uint32_t occurrences_size;
    uint16_t target_size, words;
  };

  void read_counts() {
    const size_t size = keys_.size();
    Decoder coder = values_;
    CountModel model(context::kTargetCounts);
    std::vector<Count> counts(size);
    for (size_t at = 0; at < size; ++at)
      counts[at] = model.code(coder, target_kind(Key(key(at), false).core), 0);
    counts_ = std::move(counts);
  }

  [[gnu::flatten]] void read_rules(size_t sides, Cursor& cursor) {
    Decoder coder = cursor.coder;
    Row rows[kMostRules];
    for (; cursor.sides < sides; ++cursor.sides) {
      Count elsewhere = 0;
      const size_t size =
          cursor.model.start_side(coder, Key(key(cursor.sides), true), 0, elsewhere);
      const bool is_new = !has_value(cursor.sides);
      if (is_new && size > kMostRules - rows_.size()) throw Damaged("a group has too many rules");
      Count total = elsewhere;
      for (size_t at = 0; at < size; ++at) {
        cursor.model.code(coder, cursor.rule);
        if ((total += cursor.rule.count) >= kMaxCount) throw Damaged("a count is out of range");
        if (is_new) rows[at] = keep(cursor.model.target(), cursor.rule);
      }
      if (!is_new) continue;
      rows_.insert(rows_.end(), rows, rows + size);
      rule_ends_.push_back(uint32_t(rows_.size()));
      counts_.push_back(elsewhere);
    }
    cursor.coder = coder;
  }

  // Copies a decoded rule into the group's buffers, in the form that a StoredRule points to.
  Row keep(const Sequence& target, const UnpackedRule& rule) {
    const size_t words = rule.links.size() / rule.seen.size();
    const size_t most = 5 * target.size + 2 + 7 * rule.seen.size() + 10 * rule.links.size();
    if (most > room_) {
      bytes_ += room_ = std::max(most, kTextBytes);
      free_ = texts_.emplace_front(new char[room_]).get();
    }
    char *const start = free_, *const middle = target.put(start), *end = middle;
    const bool is_one = rule.seen.size() == 1;
    const uint64_t* links = rule.links.data();
    for (const auto& [times, flags] : rule.seen) {
      if (!is_one) end = put_number(end, times);
      *end++ = static_cast<char>(flags);
      for (size_t left = words; left--;) end = put_number(end, *links++);
    }
    free_ = end;
    room_ -= end - start;
    return {rule.count,     rule.target_count,      is_one ? rule.seen[0].times : 0,
            start,          uint32_t(end - middle), uint16_t(middle - start),
            uint16_t(words)};
  }

  bool has_rules_;
  SortedKeys keys_;
  Decoder values_;  // The decoder, positioned at the start of the values.
  std::vector<Count> counts_;
  std::vector<uint32_t> rule_ends_;
  std::vector<Row> rows_;
  // The buffers never move, since StoredRules point into them.
  std::forward_list<std::unique_ptr<char[]>> texts_;
  char* free_ = nullptr;
  size_t room_ = 0, bytes_ = sizeof(PackedGroup);
};

}  // namespace hiero
