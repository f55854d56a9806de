// What has been decoded of one group of a packed block.
#pragma once

#include <forward_list>
#include <memory>

#include "coding/packing.hpp"

namespace hiero {

class PackedGroup {
 public:
  // Where decoding stopped. It is too large for each group to keep one.
  struct Place {
    const PackedGroup* group;
    Decoder coder;
    RuleModel model;
    OpenRule rule;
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

  // Decodes no further than the key at `at`. It goes on from `place` if that is in this group.
  void read_values(size_t at, std::unique_ptr<Place>& place) {
    if (!has_rules_) return read_counts();
    std::unique_ptr<Place> here = std::move(place);  // An error leaves none.
    if (!here || here->group != this) here.reset(new Place{this, values_, {}, {}});
    read_rules(at + 1, *here);
    place = std::move(here);
  }

  // A target's, or that of the rules that a side has elsewhere.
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

  [[gnu::flatten]] void read_rules(size_t sides, Place& place) {
    Decoder coder = place.coder;
    Row rows[kMostRules];
    for (; place.sides < sides; ++place.sides) {
      Count elsewhere = 0;
      const size_t size = place.model.start_side(coder, Key(key(place.sides), true), 0, elsewhere);
      const bool is_new = !has_value(place.sides);
      if (is_new && size > kMostRules - rows_.size()) throw Damaged("a group has too many rules");
      Count total = elsewhere;
      for (size_t at = 0; at < size; ++at) {
        place.model.code(coder, place.rule);
        if ((total += place.rule.count) >= kMaxCount) throw Damaged("a count is out of range");
        if (is_new) rows[at] = keep(place.model.target(), place.rule);
      }
      if (!is_new) continue;
      rows_.insert(rows_.end(), rows, rows + size);
      rule_ends_.push_back(uint32_t(rows_.size()));
      counts_.push_back(elsewhere);
    }
    place.coder = coder;
  }

  Row keep(const Sequence& target, const OpenRule& rule) {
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
  Decoder values_;  // at the start of them
  std::vector<Count> counts_;
  std::vector<uint32_t> rule_ends_;
  std::vector<Row> rows_;
  std::forward_list<std::unique_ptr<char[]>> texts_;  // which never move, since rules point there
  char* free_ = nullptr;
  size_t room_ = 0, bytes_ = sizeof(PackedGroup);
};

}  // namespace hiero
