// Blocks of sorted keys, before compression. Like values share a column, which compresses better.
#pragma once

#include <array>

#include "coding/rule_parts.hpp"

namespace hiero {

enum Table : int { kRules, kRareRules, kSources, kTargets, kLexicon };

// A count block has only the first three columns.
enum Column { kSizes, kKeys, kCounts, kTargetKeys, kTargetCounts, kNotes, kColumns };
using Columns = std::array<Reader, kColumns>;

class BlockWriter {
 public:
  void add_key(View key) {
    const size_t shared = shared_prefix(key, last_key_);
    put_number(columns_[kSizes], shared);
    put_number(columns_[kSizes], key.size() - shared);
    columns_[kKeys].append(key.substr(shared));
    last_key_ = key;
  }

  void add_count(Count count) { put_count(columns_[kCounts], count); }

  // Follows a source key. `elsewhere` is the count of the side's rules that are not here.
  void add_rules(const StoredRule* rules, size_t size, Count elsewhere) {
    put_number(columns_[kSizes], size << 1 | (elsewhere != 0));
    if (elsewhere) add_count(elsewhere);
    for (const StoredRule* rule = rules; rule != rules + size; ++rule) {
      columns_[kTargetKeys].append(rule->target);
      add_count(rule->count);
      put_count(columns_[kTargetCounts], rule->target_count - rule->count);
      put_number(columns_[kNotes], rule->times);
      if (!rule->times) put_number(columns_[kNotes], rule->sightings.size());
      columns_[kNotes].append(rule->sightings);
    }
  }

  size_t size() const {
    size_t total = 0;
    for (const Bytes& column : columns_) total += column.size();
    return total;
  }

  Bytes finish() {
    Bytes block;
    for (const Bytes& column : columns_) put_number(block, column.size());
    for (Bytes& column : columns_) {
      block += column;
      column.clear();
    }
    last_key_.clear();
    return block;
  }

 private:
  std::array<Bytes, kColumns> columns_;
  Bytes last_key_;
};

// A block with an index of its keys. Rules are decoded only when asked for.
class Block {
 public:
  Block(Table table, Bytes data) : data_(std::move(data)) {
    if (data_.size() >> 31) throw Damaged("it is too large");
    Columns in = start();
    Bytes key;
    size_t unmarked = 0;
    while (!in[kSizes].done()) {
      const uint64_t shared = in[kSizes].number();
      if (shared > key.size()) throw Damaged("a key is out of place");
      key.resize(shared);
      key.append(in[kKeys].take(in[kSizes].number()));
      if (key.size() > 5 * kMaxSymbols + 2) throw Damaged("a key is too long");
      if (size() && key <= this->key(size() - 1)) throw Damaged("its keys are out of order");
      keys_ += key;
      key_ends_.push_back(uint32_t(keys_.size()));
      if (table != kRules && table != kRareRules) {
        counts_.push_back(in[kCounts].count());
        continue;
      }
      Reader source(key);
      if (take_source(source).size() != key.size()) throw Damaged("a source key is malformed");
      if (marks_.empty() || unmarked >= kMarkEvery) {
        marks_.push_back({size() - 1, in});
        unmarked = 0;
      }
      read_side(in, [&](const StoredRule&) { ++unmarked; });
    }
    keys_.shrink_to_fit();
    key_ends_.shrink_to_fit();
    marks_.shrink_to_fit();
  }
  Block(const Block&) = delete;

  size_t size() const { return key_ends_.size(); }
  Count count(size_t index) const { return counts_[index]; }

  View key(size_t index) const {
    const size_t begin = index ? key_ends_[index - 1] : 0;
    return View(keys_.data() + begin, key_ends_[index] - begin);
  }

  size_t lower_bound(View wanted) const {
    size_t low = 0;
    for (size_t high = size(); low < high;) {
      const size_t middle = (low + high) / 2;
      if (key(middle) < wanted) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  // The index of the key, or size().
  size_t find(View wanted) const {
    const size_t index = lower_bound(wanted);
    return index < size() && key(index) == wanted ? index : size();
  }

  // Appends a side's rules, and returns the count of those that it has elsewhere.
  Count rules(size_t index, std::vector<StoredRule>& out) const {
    const auto mark = std::partition_point(marks_.begin(), marks_.end(),
                                           [&](const Mark& m) { return m.side <= index; }) -
                      1;
    Columns in = mark->columns;
    for (size_t skip = index - mark->side; skip--;) {
      read_side(in, [](const StoredRule&) {});
      in[kSizes].number();
      in[kSizes].number();
    }
    return read_side(in, [&](const StoredRule& rule) { out.push_back(rule); });
  }

  size_t bytes() const {
    return sizeof(Block) + data_.capacity() + keys_.capacity() + 4 * key_ends_.capacity() +
           sizeof(Count) * counts_.capacity() + sizeof(Mark) * marks_.capacity();
  }

 private:
  // Where a side's rules start, for a side every so many rules.
  struct Mark {
    size_t side;
    Columns columns;
  };
  static constexpr size_t kMarkEvery = 32;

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
      const uint64_t times = in[kNotes].number();
      total += rule.count;
      if (times >> 40 || total >= kMaxCount) throw Damaged("a count is out of range");
      rule.times = Count(times);
      rule.sightings =
          times ? Note::take(in[kNotes], rule.words) : in[kNotes].take(in[kNotes].number());
      visit(rule);
    }
    return elsewhere;
  }

  Bytes data_;
  Bytes keys_;
  std::vector<uint32_t> key_ends_;
  std::vector<Count> counts_;
  std::vector<Mark> marks_;
};

}  // namespace hiero
