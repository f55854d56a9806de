// Turns a block of columns into a packed one: groups of keys, each of which can be read alone.
#pragma once

#include "coding/columns.hpp"
#include "coding/rule_model.hpp"

namespace hiero {

// The first bytes of a packed block. No block of columns starts with them, since it would have keys
// but no sizes.
constexpr View kPackedMagic{"\0\1", 2};
inline bool is_packed(View block) { return starts_with(block, kPackedMagic); }

inline size_t contexts_of(Table table) {
  return has_rules(table) ? context::kOfRules : context::kOfTargets;
}

// The size of a group, in keys or rules. Larger groups compress better, and take longer to read.
constexpr size_t kGroupSize = 96;

class Packer {
 public:
  Packer(Table table, Bytes columns)
      : table_(table), block_(table, std::move(columns)), coder_(contexts_of(table)) {}

  // Returns the packed block, or nothing if it has a rule that this coding cannot represent.
  std::optional<Bytes> pack() {
    has_rules(table_) ? add_sides() : add_targets();
    if (!fits_) return std::nullopt;
    Bytes out(kPackedMagic);
    const std::vector<Bytes> streams = coder_.finish(out);
    put_number(out, groups_.size());
    View last;
    for (size_t at = 0; at < groups_.size(); ++at) {
      const View first = groups_[at].first;
      const size_t shared = shared_prefix(first, std::exchange(last, first));
      for (const size_t size :
           {groups_[at].keys, streams[at].size(), shared, first.size() - shared})
        put_number(out, size);
      out += first.substr(shared);
    }
    for (const Bytes& stream : streams) out += stream;
    return out;
  }

 private:
  // A group without keys continues the previous source side. Its `first` is that side's key
  // followed by the target key at which it continues.
  struct Group {
    Bytes first;
    size_t keys;
  };

  static constexpr Count kOften = 20, kMostWasted = 360;

  struct Side {
    size_t begin, end;  // Indexes into `rules_`.
    Count elsewhere;
  };

  void add_targets() {
    for (size_t begin = 0; begin < block_.size(); begin += kGroupSize) {
      const size_t end = std::min(begin + kGroupSize, block_.size());
      add_keys(begin, end);
      CountModel counts(context::kTargetCounts);
      for (size_t at = begin; at < end; ++at)
        counts.code(coder_, target_kind(Key(block_.key(at), false).core), block_.count(at));
      coder_.end_stream();
    }
  }

  void add_sides() {
    std::vector<Side> sides;
    block_.each_side(rules_, [&](Count elsewhere) {
      sides.push_back({sides.empty() ? 0 : sides.back().end, rules_.size(), elsewhere});
    });
    for (size_t begin = 0, end = 0; begin < sides.size(); begin = end) {
      const size_t full = sides[begin].begin + kGroupSize;
      const size_t most = std::min(sides.size(), begin + kGroupSize);
      do ++end;
      while (end < most && sides[end].begin < full && !should_start_group(sides, begin, end));
      add_keys(begin, end);
      const size_t last = sides[end - 1].end, cut = last > full + kGroupSize / 2 ? full : last;
      RuleModel model;
      for (size_t at = begin; at < end; ++at)
        add_rules(model, at, {sides[at].begin, std::min(sides[at].end, cut), sides[at].elsewhere});
      coder_.end_stream();
      for (size_t from = cut; from < last; from += kGroupSize) {
        groups_.push_back({Bytes(block_.key(end - 1)).append(rules_[from].target), 0});
        add_rules(model = {}, end - 1, {from, std::min(from + kGroupSize, last), 0});
        coder_.end_stream();
      }
    }
  }

  // Whether to start a new group at this source side. Reading a side means decoding all the rules
  // before it in its group, and frequent sides are read most often.
  bool should_start_group(const std::vector<Side>& sides, size_t begin, size_t at) const {
    const View key = block_.key(at);
    if (starts_with(block_.key(at - 1), key.substr(0, key.size() - 1))) return false;
    Count times = 0;
    for (size_t rule = sides[at].begin; rule < sides[at].end && times < kOften; ++rule)
      times += rules_[rule].times ? rules_[rule].times : 2;
    return std::min(times, kOften) * Count(sides[at].begin - sides[begin].begin) >= kMostWasted;
  }

  void add_keys(size_t begin, size_t end) {
    groups_.push_back({Bytes(block_.key(begin)), end - begin});
    Key key(block_.key(begin), has_rules(table_));
    KeyModel model;
    while (++begin < end) model.code(coder_, key, Key(block_.key(begin), key.is_source));
  }

  void add_rules(RuleModel& model, size_t at, Side side) {
    model.start_side(coder_, Key(block_.key(at), true), side.end - side.begin, side.elsewhere);
    for (size_t rule = side.begin; rule < side.end; ++rule) {
      if ((fits_ = fits_ && unpacked_.read(rules_[rule]))) model.code(coder_, unpacked_);
    }
  }

  Table table_;
  const ColumnBlock block_;
  Encoder coder_;
  std::vector<Group> groups_;
  std::vector<StoredRule> rules_;
  UnpackedRule unpacked_;
  bool fits_ = true;
};

}  // namespace hiero
