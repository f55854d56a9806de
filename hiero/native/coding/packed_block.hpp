// Reads a packed block. A group's keys and rules are decoded only when they are first needed.
#pragma once

#include <memory>

#include "coding/packed_group.hpp"

namespace hiero {

class PackedBlock {
 public:
  // The block adds the memory that it takes to `bytes`, at once and again as more of it is decoded.
  PackedBlock(Table table, Bytes data, size_t& bytes)
      : table_(table), data_(std::move(data)), bytes_(bytes) {
    if (data_.size() >> 31) throw Damaged("it is too large");
    Reader in(View(data_).substr(kPackedMagic.size()));
    levels_ = in;
    for (size_t left = contexts_of(table); left--;) in.take(in.byte());
    read_directory(in);
    frequencies_.reset(new Frequencies[contexts_of(table)]);
    read_frequencies(context::kOfTargets);
    bytes_ += data_.capacity() + firsts_.bytes() + sizeof(Entry) * entries_.capacity() +
              sizeof(Frequencies) * contexts_of(table);
  }
  PackedBlock(const PackedBlock&) = delete;

  size_t size() const { return entries_.back().end; }

  View key(size_t index) const {
    const Entry& entry = entry_of(index);
    return index == entry.begin ? first(entry) : group(entry).key(index - entry.begin);
  }

  Count count(size_t index) const {
    const Entry& entry = entry_of(index);
    return values(entry, index - entry.begin).count(index - entry.begin);
  }

  size_t lower_bound(const SearchKey& wanted) const {
    const size_t after = firsts_.upper_bound(wanted);
    if (!after) return 0;
    const Entry& entry = entries_[last_ = after - 1];
    return entry.begin + (entry.is_continuation() ? 0 : group(entry).lower_bound(wanted));
  }

  Count rules(size_t index, std::vector<StoredRule>& out) const {
    const Entry* entry = &entry_of(index);
    const size_t at = index - entry->begin;
    const PackedGroup& own = values(*entry, at);
    own.each_rule(at, [&](const StoredRule& rule) { out.push_back(rule); });
    while (index + 1 == entry->end && entry != &entries_.back() && (++entry)->is_continuation())
      values(*entry, 0).each_rule(0, [&](const StoredRule& rule) { out.push_back(rule); });
    return own.count(at);
  }

  std::optional<StoredRule> rule(size_t index, View target) const {
    const Entry& own = entry_of(index);
    const Entry* entry = entries_.data() + firsts_.upper_bound(Bytes(key(index)).append(target));
    entry = entry > &own && entry[-1].is_continuation() ? entry - 1 : &own;
    const size_t at = entry->is_continuation() ? 0 : index - own.begin;
    std::optional<StoredRule> found;
    values(*entry, at).each_rule(at, [&](const StoredRule& rule) {
      if (rule.target == target) found = rule;
    });
    return found;
  }

  void release_cursor() const { cursor_.reset(); }

 private:
  // A group in the directory. A group without keys continues the rules of the previous group's last
  // source side.
  struct Entry {
    bool is_continuation() const { return begin == end; }

    uint32_t begin, end;  // The range of its keys' indexes.
    uint32_t stream_at, stream_size;
    mutable std::unique_ptr<PackedGroup> group;
  };

  void read_directory(Reader in) {
    const uint64_t groups = in.number();
    if (!groups || groups > in.rest().size()) throw Damaged("its groups are malformed");
    entries_.reserve(groups);
    firsts_.reserve(groups, 12 * groups);
    uint32_t keys = 0, streams = 0;
    while (entries_.size() < groups) {
      const uint64_t own = in.number(), size = in.number(), shared = in.number();
      if (own > kGroupSize || !(keys + own) || size > data_.size() - streams ||
          (!own && !has_rules(table_)))
        throw Damaged("its groups are malformed");
      const View key = firsts_.add(shared, in.take(in.number()));
      entries_.push_back({keys, uint32_t(keys + own), streams, uint32_t(size), nullptr});
      if (own) Key(key, has_rules(table_));  // The constructor checks the key.
      keys += uint32_t(own);
      streams += uint32_t(size);
    }
    streams_ = in.take(streams);
  }

  void read_frequencies(size_t contexts) const {
    for (; known_contexts_ < contexts; ++known_contexts_)
      frequencies_[known_contexts_].read(levels_);
  }

  View first(const Entry& entry) const { return firsts_[&entry - entries_.data()]; }

  const Entry& entry_of(size_t index) const {
    if (index < entries_[last_].begin || index >= entries_[last_].end) {
      const auto is_before = [&](const Entry& entry) { return entry.end <= index; };
      last_ = std::partition_point(entries_.begin(), entries_.end(), is_before) - entries_.begin();
    }
    return entries_[last_];
  }

  PackedGroup& group(const Entry& entry) const {
    if (!entry.group) {
      Reader in(first(entry));
      const Decoder coder(frequencies_.get(), streams_.substr(entry.stream_at, entry.stream_size));
      entry.group = std::make_unique<PackedGroup>(
          coder, entry.is_continuation() ? take_source(in) : in.rest(), has_rules(table_),
          std::max<size_t>(entry.end - entry.begin, 1));
      bytes_ += entry.group->bytes();
    }
    return *entry.group;
  }

  // Returns the group, with its values decoded up to and including those of the key at `at`.
  const PackedGroup& values(const Entry& entry, size_t at) const {
    PackedGroup& found = group(entry);
    if (!found.has_value(at)) {
      read_frequencies(contexts_of(table_));
      const size_t before = found.bytes();
      found.read_values(at, cursor_);
      bytes_ += found.bytes() - before;
    }
    return found;
  }

  Table table_;
  Bytes data_;
  SortedKeys firsts_;
  View streams_;
  std::vector<Entry> entries_;
  std::unique_ptr<Frequencies[]> frequencies_;
  mutable std::unique_ptr<PackedGroup::Cursor> cursor_;
  mutable Reader levels_;
  mutable size_t known_contexts_ = 0, last_ = 0;
  size_t& bytes_;
};

}  // namespace hiero
