// Blocks of sorted keys as plain columns. Values of one kind share a column, which helps zstd to
// compress them.
#pragma once

#include <array>
#include <optional>

#include "coding/rule_parts.hpp"
#include "coding/sorted_keys.hpp"
#include "core/buffer.hpp"

namespace hiero {

// kRules holds each source side's commonest rules. The base keeps the others in kRareRules, by
// source side; a tier keeps them in kSingleRules, by source and target. kTargets holds the counts
// of target sides, and kLexicon those of word pairs.
enum Table : int { kRules, kRareRules, kSingleRules, kTargets, kLexicon, kTables };
inline bool has_rules(Table table) { return table <= kSingleRules; }

// A block of counts uses only the first three columns.
enum Column { kSizes, kKeys, kCounts, kTargetKeys, kTargetCounts, kOccurrences, kColumns };
using Columns = std::array<Reader, kColumns>;

class BlockWriter {
 public:
  void add_key(View key) {
    const size_t shared = shared_prefix(key, last_key_.view());
    columns_[kSizes].add_number(shared);
    columns_[kSizes].add_number(key.size() - shared);
    columns_[kKeys].add(key.substr(shared));
    last_key_.assign(key);
  }

  void add_count(Count count) { columns_[kCounts].add_number(count_code(count)); }

  // Adds the rules of the source key that was added last. `elsewhere` is the total count of the
  // side's rules that are not among them.
  void add_rules(const StoredRule* rules, size_t size, Count elsewhere) {
    columns_[kSizes].add_number(size << 1 | (elsewhere != 0));
    if (elsewhere) add_count(elsewhere);
    for (const StoredRule* rule = rules; rule != rules + size; ++rule) {
      columns_[kTargetKeys].add(rule->target);
      add_count(rule->count);
      columns_[kTargetCounts].add_number(count_code(rule->target_count - rule->count));
      columns_[kOccurrences].add_number(rule->times);
      if (!rule->times) columns_[kOccurrences].add_number(rule->occurrences.size());
      columns_[kOccurrences].add(rule->occurrences);
      has_values_ |= rule->times && rule->occurrences[0] & Occurrence::kHasValues;
    }
  }

  // Whether the writer has been given an imported rule, which carries feature values.
  bool has_values() const { return has_values_; }

  size_t size() const {
    size_t total = 0;
    for (const Buffer& column : columns_) total += column.size();
    return total;
  }

  Bytes finish() {
    Bytes block;
    for (const Buffer& column : columns_) put_number(block, column.size());
    for (Buffer& column : columns_) {
      block += column.view();
      column.clear();
    }
    last_key_.clear();
    return block;
  }

 private:
  std::array<Buffer, kColumns> columns_;
  Buffer last_key_;
  bool has_values_ = false;
};

// A block with an index of its keys. Rules are decoded only when asked for.
class ColumnBlock {
 public:
  ColumnBlock(Table table, Bytes data) : data_(std::move(data)) {
    if (data_.size() >> 31) throw Damaged("it is too large");
    Columns in = start();
    const size_t most_keys = in[kSizes].rest().size() / (2 + has_rules(table));
    keys_.reserve(most_keys, in[kKeys].rest().size() + 4 * most_keys);
    counts_.reserve(has_rules(table) ? 0 : most_keys);
    size_t since_checkpoint = 0;
    while (!in[kSizes].done()) {
      const uint64_t shared = in[kSizes].number();
      const View key = keys_.add(shared, in[kKeys].take(in[kSizes].number()));
      if (!has_rules(table)) {
        counts_.push_back(in[kCounts].count());
        continue;
      }
      Reader source(key);
      if ((take_source(source).size() == key.size()) == (table == kSingleRules))
        throw Damaged("a source key is malformed");
      if (checkpoints_.empty() || since_checkpoint >= kCheckpointEvery) {
        checkpoints_.push_back({size() - 1, in});
        since_checkpoint = 0;
      }
      since_checkpoint += 1 + std::min<uint64_t>(in[kSizes].number() >> 1, kCheckpointEvery);
    }
    checkpoints_.shrink_to_fit();
    if (!has_rules(table)) Bytes().swap(data_);
  }
  ColumnBlock(const ColumnBlock&) = delete;

  size_t size() const { return keys_.size(); }
  Count count(size_t index) const { return counts_[index]; }
  View key(size_t index) const { return keys_[index]; }
  size_t lower_bound(const SearchKey& wanted) const { return keys_.lower_bound(wanted); }

  Count rules(size_t index, std::vector<StoredRule>& out) const {
    Columns in = seek(index);
    return read_side(in, [&](const StoredRule& rule) { out.push_back(rule); });
  }

  std::optional<StoredRule> rule(size_t index, View target) const {
    Columns in = seek(index);
    std::optional<StoredRule> found;
    read_side(in, [&](const StoredRule& rule) {
      if (rule.target == target) found = rule;
    });
    return found;
  }

  // For each source side in turn, appends its rules to `out`, and then calls `visit` with the total
  // count of its rules that are stored elsewhere.
  template <class Visit>
  void each_side(std::vector<StoredRule>& out, Visit visit) const {
    for (Columns in = start(); !in[kSizes].done();) {
      in[kSizes].number();
      in[kSizes].number();
      visit(read_side(in, [&](const StoredRule& rule) { out.push_back(rule); }));
    }
  }

  size_t bytes() const {
    return data_.capacity() + keys_.bytes() + sizeof(Count) * counts_.capacity() +
           sizeof(Checkpoint) * checkpoints_.capacity();
  }

 private:
  // The position in every column at which one side's rules start. There is a checkpoint about every
  // kCheckpointEvery rules, so that a seek skips only a few.
  struct Checkpoint {
    size_t side;
    Columns columns;
  };
  static constexpr size_t kCheckpointEvery = 32;

  Columns seek(size_t index) const {
    const auto is_before = [&](const Checkpoint& checkpoint) { return checkpoint.side <= index; };
    const size_t at = std::partition_point(checkpoints_.begin(), checkpoints_.end(), is_before) -
                      checkpoints_.begin();
    for (; placed_ < at; ++placed_)
      checkpoints_[placed_].columns = skip(checkpoints_[placed_ - 1], checkpoints_[placed_].side);
    return skip(checkpoints_[at - 1], index);
  }

  static Columns skip(const Checkpoint& from, size_t side) {
    Columns in = from.columns;
    for (size_t left = side - from.side; left--;) {
      read_side(in, [](const StoredRule&) {});
      in[kSizes].number();
      in[kSizes].number();
    }
    return in;
  }

  Columns start() const {
    Reader in(data_);
    std::array<uint64_t, kColumns> sizes;
    for (uint64_t& size : sizes) size = in.number();
    Columns columns;
    for (int column = 0; column < kColumns; ++column) {
      columns[column] = Reader(in.take(sizes[column]));
    }
    return columns;
  }

  template <class Visit>
  static Count read_side(Columns& in, Visit visit) {
    const uint64_t header = in[kSizes].number();
    const Count elsewhere = header & 1 ? in[kCounts].count() : 0;
    Count total = elsewhere;
    for (uint64_t left = header >> 1; left; --left) {
      StoredRule rule;
      rule.target = take_target(in[kTargetKeys], rule.words);
      rule.count = in[kCounts].count();
      rule.target_count = rule.count + in[kTargetCounts].count();
      const uint64_t times = in[kOccurrences].number();
      total += rule.count;
      if (times >> 40 || total >= kMaxCount) throw Damaged("a count is out of range");
      rule.times = Count(times);
      rule.occurrences = times ? Occurrence::take(in[kOccurrences], rule.words)
                               : in[kOccurrences].take(in[kOccurrences].number());
      visit(rule);
    }
    return elsewhere;
  }

  Bytes data_;
  SortedKeys keys_;
  std::vector<Count> counts_;
  // Many blocks are opened only to look for a key, so a checkpoint's positions are computed when
  // first needed. The first `placed_` checkpoints have theirs.
  mutable std::vector<Checkpoint> checkpoints_;
  mutable size_t placed_ = 1;
};

}  // namespace hiero
