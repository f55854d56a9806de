// From extracted counts to blocks: sorted by target to sum those counts, then sorted by source.
#pragma once

#include "building/extraction.hpp"
#include "building/runs.hpp"
#include "coding/blocks.hpp"

namespace hiero {

using BlockSink = std::function<void(Table table, View first_key, View block)>;

// Larger blocks compress better, and take longer to open.
constexpr size_t kRuleBlockBytes = 8 << 10;
constexpr size_t kColdBlockBytes = 32 << 10;  // of tables that only updates read
constexpr size_t kLexiconBlockBytes = 2 << 10;

// Keys each rule as target, source, note.
class SortingSink : public CountSink {
 public:
  SortingSink(size_t memory, FrameWriter rules, FrameWriter lexicon)
      : rules_(memory - memory / 8, std::move(rules)), lexicon_(memory / 8, std::move(lexicon)) {}

  void add_rule(const Symbols& source, const Symbols& target, const Note& note, Count count,
                Count times) override {
    key_.clear();
    put_target(key_, target), put_source(key_, source), note.put(key_);
    rules_.add(key_, {count, times});
  }

  void add_word_pair(View key, Count count) override { lexicon_.add(key, {count, 0}); }
  void flush() { rules_.flush(), lexicon_.flush(); }

 private:
  Sorter rules_, lexicon_;
  Bytes key_;
};

class TableWriter {
 public:
  TableWriter(Table table, size_t block_bytes, const BlockSink& sink)
      : table_(table), block_bytes_(block_bytes), sink_(sink) {}

  // The block for what follows, which is a new one that starts at `key` if this one is full.
  BlockWriter& at(View key) {
    if (block_.size() >= block_bytes_) flush();
    if (!block_.size()) first_key_ = key;
    return block_;
  }

  void add_count(View key, Count count) { at(key).add_key(key), block_.add_count(count); }

  void flush() {
    if (block_.size()) sink_(table_, first_key_, block_.finish());
  }

 private:
  Table table_;
  size_t block_bytes_;
  const BlockSink& sink_;
  BlockWriter block_;
  Bytes first_key_;
};

inline void write_lexicon(RunRange range, const BlockSink& sink) {
  TableWriter table(kLexicon, kLexiconBlockBytes, sink);
  range.merge([&](View key, Tally tally) { table.add_count(key, tally.count); });
  table.flush();
}

// Writes the table of target counts, and keys each whole rule as source, target, sightings.
// The tally then holds the rule's count and its target's.
class TargetPass {
 public:
  TargetPass(Count min_times, Sorter& by_source, const BlockSink& sink)
      : min_times_(min_times), by_source_(by_source), table_(kTargets, kColdBlockBytes, sink) {}

  void run(RunRange range) {
    range.merge([&](View key, Tally tally) {
      Reader in(key);
      int words;
      const View target = take_target(in, words), source = take_source(in);
      if (target != target_ || source != source_) finish_rule();
      if (target != target_) finish_target();
      target_ = target, source_ = source;
      put_number(sightings_, tally.times), sightings_.append(in.rest());
      tally_ += tally;
    });
    finish_rule(), finish_target();
    table_.flush(), by_source_.flush();
  }

 private:
  void finish_rule() {
    if (!sightings_.empty() && (tally_.times >= min_times_ || !has_gap())) {
      put_number(rules_, tally_.count);
      put_number(rules_, source_.size() + target_.size() + sightings_.size());
      rules_.append(source_).append(target_).append(sightings_);
      total_ += tally_.count;
    }
    sightings_.clear(), tally_ = {};
  }

  bool has_gap() const {
    Reader in(target_);
    while (const Symbol symbol = in.symbol()) {
      if (symbol < kFirstWord) return true;
    }
    return false;
  }

  void finish_target() {
    if (total_) table_.add_count(target_, total_);
    for (Reader in(rules_); !in.done();) {
      const Count count = Count(in.number());
      by_source_.add(in.take(in.number()), {count, total_});
    }
    rules_.clear(), total_ = 0;
  }

  Count min_times_;
  Sorter& by_source_;
  TableWriter table_;
  Bytes target_, source_, sightings_, rules_;
  Tally tally_;
  Count total_ = 0;
};

// Writes each source side's commonest rules to one table, and its others to the table of rare
// rules, which translating does not read.
class SourcePass {
 public:
  SourcePass(size_t common, size_t kept, std::function<uint64_t(Symbol)> hash_of,
             const BlockSink& sink)
      : common_(common),
        kept_(kept),
        hash_of_(std::move(hash_of)),
        common_table_(kRules, kRuleBlockBytes, sink),
        rare_table_(kRareRules, kColdBlockBytes, sink) {}

  // Returns the number of rules written.
  size_t run(RunRange range) {
    range.merge([&](View key, Tally tally) {
      Reader in(key);
      if (const View source = take_source(in); source != source_) finish_side(), source_ = source;
      put_number(side_, tally.count), put_number(side_, tally.times);
      put_number(side_, in.rest().size()), side_.append(in.rest());
    });
    finish_side();
    common_table_.flush(), rare_table_.flush();
    return written_;
  }

 private:
  static constexpr size_t kRareSlice = 2048;  // rules, so that a huge side spans many blocks

  void finish_side() {
    if (side_.empty()) return;
    read_side();
    Count elsewhere = 0;
    const size_t kept = std::min(kept_, rules_.size()), common = std::min(common_, kept);
    select_commonest(rules_, rules_.size(), kept, hash_of_);
    select_commonest(rules_, kept, common, hash_of_);
    for (size_t i = common; i < rules_.size(); ++i) elsewhere += rules_[i].count;
    const auto by_target = [](const StoredRule& a, const StoredRule& b) {
      return a.target < b.target;
    };
    std::sort(rules_.begin(), rules_.begin() + common, by_target);
    std::sort(rules_.begin() + common, rules_.begin() + kept, by_target);

    // Sides that share a core share a block.
    const View core = View(source_).substr(0, source_.size() - 1);
    if (core != core_) block_ = &common_table_.at(core), core_ = core;
    block_->add_key(source_), block_->add_rules(rules_.data(), common, elsewhere);

    for (size_t at = common; at < kept; at += kRareSlice) {
      if (at > common) rare_table_.flush();
      BlockWriter& block = rare_table_.at(source_ + Bytes(rules_[at].target));
      block.add_key(source_), block.add_rules(&rules_[at], std::min(kRareSlice, kept - at), 0);
    }
    written_ += kept;
    side_.clear();
  }

  void read_side() {
    rules_.clear();
    for (Reader side(side_); !side.done();) {
      StoredRule& rule = rules_.emplace_back();
      rule.count = Count(side.number()), rule.target_count = Count(side.number());
      Reader in(side.take(side.number()));
      rule.target = take_target(in, rule.words);
      rule.sightings = in.rest();
      const Count times = Count(in.number());
      if (const View note = Note::take(in, rule.words); in.done()) {
        rule.times = times, rule.sightings = note;
      }
    }
  }

  size_t common_, kept_, written_ = 0;
  std::function<uint64_t(Symbol)> hash_of_;
  TableWriter common_table_, rare_table_;
  BlockWriter* block_ = nullptr;
  Bytes source_, core_, side_;
  std::vector<StoredRule> rules_;
};

}  // namespace hiero
