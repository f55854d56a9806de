// Reads parsed rules back from the spool, gives their words ids a batch at a time, and passes the
// rules to a sink.
#pragma once

#include <map>
#include <unordered_map>

#include "building/runs.hpp"
#include "coding/count_sink.hpp"
#include "tables/record.hpp"

namespace hiero {

// Gives each word an id. New words get theirs in the order given.
using AddWords = std::function<Symbols(const std::vector<View>&)>;

// The words of one side of a batch of rules.
class BatchWords {
 public:
  void count(View side) {
    each_text_symbol(
        side, [](Symbol) {},
        [&](View word) {
          const auto [entry, is_new] = words_.try_emplace(word);
          if (is_new) order_.push_back(word);
          ++entry->second.count;
        });
  }

  // The commonest words get their ids first, since lower ids take fewer bytes in a key.
  void assign_ids(const AddWords& add) {
    std::stable_sort(order_.begin(), order_.end(),
                     [&](View a, View b) { return words_[a].count > words_[b].count; });
    const Symbols ids = add(order_);
    for (size_t i = 0; i < order_.size(); ++i) words_[order_[i]].id = ids.at(i);
  }

  const Symbols& encode(View side, bool numbers_gaps) {
    symbols_.clear();
    each_text_symbol(
        side, [&](Symbol gap) { symbols_.push_back(kGap + gap * numbers_gaps); },
        [&](View word) { symbols_.push_back(words_[word].id); });
    return symbols_;
  }

 private:
  struct Entry {
    size_t count = 0;
    Symbol id = 0;
  };

  std::unordered_map<View, Entry> words_;
  std::vector<View> order_;
  Symbols symbols_;
};

class Importer {
 public:
  Importer(CountSink& sink, AddWords add_sources, AddWords add_targets,
           std::function<void(size_t)> progress)
      : sink_(sink),
        add_sources_(std::move(add_sources)),
        add_targets_(std::move(add_targets)),
        progress_(std::move(progress)) {}

  // Set `joins` if the spool was given weights, and so grouped its records by source side. Each
  // group's duplicates are then dropped, and its rules joined with their orientations.
  void run(RunRange records, bool joins) {
    records.merge([&](View key, Tally) {
      const View record = key.substr(kRecordKeyBytes);
      if (!joins) return add(Record::read(record));
      if (!group_.empty() && !starts_with(key, group_key_)) join_group();
      group_key_ = key.substr(0, kGroupBytes);
      group_.emplace_back(record);
    });
    join_group();
    flush();
  }

 private:
  static constexpr size_t kBatchRules = 20000, kBatchBytes = 16 << 20;

  // Keeps only the best-scoring copy of each rule, since no other could be in a best translation,
  // and gives it its orientations from the reordering table.
  void join_group() {
    using Sides = std::pair<View, View>;
    std::map<Sides, Record> best, orders;
    bool by_target = false;
    for (const Bytes& bytes : group_) {
      const Record record = Record::read(bytes);
      const Sides sides{record.source, record.target};
      if (record.kind != Record::kRule) {
        orders[sides] = record;
        by_target = record.kind == Record::kPairOrder;
      } else if (Record& rival = best.emplace(sides, record).first->second;
                 record.score > rival.score) {
        rival = record;
      }
    }
    // As in Moses, a pair that the reordering table lacks gets no orientation score.
    for (auto [sides, rule] : best) {
      const auto order = orders.find({rule.source, by_target ? rule.target : View()});
      if (order != orders.end()) rule.occurrence = oriented(rule, order->second);
      add(rule);
    }
    group_.clear();
  }

  // The rule's occurrence, with the orientations of `order`.
  View oriented(const Record& rule, const Record& order) {
    Occurrence found;
    order.read_occurrence(found);
    rule.read_occurrence(occurrence_);
    for (const auto& value : occurrence_.values) {
      if (value.first >= Occurrence::kOrientations) found.values.push_back(value);
    }
    occurrence_.values = std::move(found.values);
    coded_.clear();
    occurrence_.put(coded_);
    return coded_;
  }

  void add(const Record& rule) {
    rule.put(batch_);
    ends_.push_back(batch_.size());
    if (ends_.size() == kBatchRules || batch_.size() >= kBatchBytes) flush();
  }

  template <class Visit>
  void each_in_batch(Visit visit) const {
    size_t begin = 0;
    for (const size_t end : ends_) {
      visit(Record::read(View(batch_).substr(begin, end - begin)));
      begin = end;
    }
  }

  void flush() {
    BatchWords sources, targets;
    each_in_batch([&](const Record& rule) {
      sources.count(rule.source);
      targets.count(rule.target);
    });
    sources.assign_ids(add_sources_);
    targets.assign_ids(add_targets_);
    Bytes source, target;
    each_in_batch([&](const Record& rule) {
      source.clear();
      target.clear();
      put_source(source, sources.encode(rule.source, false));
      put_target(target, targets.encode(rule.target, true));
      sink_.add_coded(source, target, rule.occurrence, rule.count, 1);
    });
    progress_(done_ += ends_.size());
    batch_.clear();
    ends_.clear();
  }

  CountSink& sink_;
  AddWords add_sources_, add_targets_;
  std::function<void(size_t)> progress_;
  Bytes group_key_, batch_, coded_;
  std::vector<Bytes> group_;
  std::vector<size_t> ends_;
  Occurrence occurrence_;
  size_t done_ = 0;
};

}  // namespace hiero
