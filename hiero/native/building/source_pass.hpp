// The second pass of a build, over rules sorted by source.
#pragma once

#include "building/table_writer.hpp"

namespace hiero {

// Writes each source side's `common` commonest rules to one table. The rest of its `kept` commonest
// go to the table of rare rules, which translating does not read.
class SourcePass {
 public:
  SourcePass(size_t common, size_t kept, std::function<uint64_t(Symbol)> hash_of,
             const BlockSink& sink)
      : common_(common),
        kept_(kept),
        hash_of_(std::move(hash_of)),
        common_table_(kRules, sink),
        rare_table_(kRareRules, sink) {}

  // Returns the number of rules written.
  size_t run(RunRange range) {
    range.merge([&](View key, Tally tally) {
      Reader in(key);
      if (const View source = take_source(in); source != source_) {
        finish_side();
        source_ = source;
      }
      put_number(side_, tally.count);
      put_number(side_, tally.times);
      put_number(side_, in.rest().size());
      side_.append(in.rest());
    });
    finish_side();
    common_table_.flush();
    rare_table_.flush();
    return written_;
  }

 private:
  // A side's rare rules are cut into slices of this many, so that a huge side spans many blocks.
  static constexpr size_t kRareSlice = 2048;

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
    if (core != core_) {
      block_ = &common_table_.at(core);
      core_ = core;
    }
    block_->add_key(source_);
    block_->add_rules(rules_.data(), common, elsewhere);

    for (size_t at = common; at < kept; at += kRareSlice) {
      if (at > common) rare_table_.flush();
      BlockWriter& block = rare_table_.at(source_ + Bytes(rules_[at].target));
      block.add_key(source_);
      block.add_rules(&rules_[at], std::min(kRareSlice, kept - at), 0);
    }
    written_ += kept;
    side_.clear();
  }

  void read_side() {
    rules_.clear();
    for (Reader side(side_); !side.done();) {
      StoredRule& rule = rules_.emplace_back();
      rule.count = Count(side.number());
      rule.target_count = Count(side.number());
      Reader in(side.take(side.number()));
      rule.target = take_target(in, rule.words);
      rule.occurrences = in.rest();
      const Count times = Count(in.number());
      if (const View occurrence = Occurrence::take(in, rule.words); in.done()) {
        rule.times = times;
        rule.occurrences = occurrence;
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
