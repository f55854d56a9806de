// The second pass of a build, over rules sorted by source.
#pragma once

#include <optional>
#include <tuple>

#include "building/table_writer.hpp"

namespace hiero {

// Writes each source side's `common` commonest rules to one table. The rest of its `kept` commonest
// go to the table of rare rules, which translating does not read. A side can have millions of
// rules, so they are held only as bytes.
class SourcePass {
 public:
  SourcePass(size_t common, size_t kept, std::function<uint64_t(Symbol)> hash_of,
             const BlockSink& sink)
      : common_(std::min(common, kept)),
        kept_(kept),
        hash_of_(std::move(hash_of)),
        common_table_(kRules, sink),
        rare_table_(kRareRules, sink) {}

  // Returns the number of rules written.
  size_t run(RunRange range) {
    range.merge([&](View key, Tally tally) {
      Reader in(key);
      if (const View source = take_source(in); !source_.holds(source)) {
        finish_side();
        source_.assign(source);
      }
      side_.add_number(tally.count);
      side_.add_number(tally.times);
      side_.add_number(in.rest().size());
      side_.add(in.rest());
      ++size_;
    });
    finish_side();
    common_table_.flush();
    rare_table_.flush();
    return written_;
  }

 private:
  // A side's rare rules are cut into slices of this many, so that a huge side spans many blocks.
  static constexpr size_t kRareSlice = 2048;

  // A lower rank is a commoner rule. It is the negated count, the tie breaker and the place.
  using Rank = std::tuple<Count, uint64_t, size_t>;

  void finish_side() {
    if (!size_) return;
    const std::optional<Rank> last_common = rank_at(common_), last_kept = rank_at(kept_);
    Count elsewhere = 0;
    size_t slices = 0;
    each_rule([&](const StoredRule& rule, size_t place) {
      if (is_within(last_common, rule, place)) return commonest_.push_back(rule);
      elsewhere += rule.count;
      if (is_within(last_kept, rule, place)) rare_.push_back(rule);
      if (rare_.size() == kRareSlice) write_rare(slices++);
    });
    if (!rare_.empty()) write_rare(slices);

    // Sides that share a core share a block.
    const View core = source_.view().substr(0, source_.size() - 1);
    if (!core_.holds(core)) {
      block_ = &common_table_.at(core);
      core_.assign(core);
    }
    block_->add_key(source_.view());
    block_->add_rules(commonest_.data(), commonest_.size(), elsewhere);
    written_ += std::min(kept_, std::exchange(size_, 0));
    commonest_.clear();
    side_.clear();
  }

  void write_rare(size_t earlier_slices) {
    if (earlier_slices) rare_table_.flush();
    BlockWriter& block = rare_table_.at(Bytes(source_.view()).append(rare_[0].target));
    block.add_key(source_.view());
    block.add_rules(rare_.data(), rare_.size(), 0);
    rare_.clear();
  }

  Rank rank_of(const StoredRule& rule, size_t place) const {
    return {-rule.count, tie_breaker(rule.target, std::cref(hash_of_)), place};
  }

  // The rank of the side's `wanted`-th commonest rule, or nothing if the side has no more rules.
  std::optional<Rank> rank_at(size_t wanted) {
    if (wanted >= size_) return std::nullopt;
    std::vector<Rank> heap;
    each_rule([&](const StoredRule& rule, size_t place) {
      if (heap.size() == wanted) {
        if (!is_within(heap.front(), rule, place)) return;
        std::pop_heap(heap.begin(), heap.end());
        heap.pop_back();
      }
      heap.push_back(rank_of(rule, place));
      std::push_heap(heap.begin(), heap.end());
    });
    return heap.front();
  }

  bool is_within(const std::optional<Rank>& last, const StoredRule& rule, size_t place) const {
    if (!last) return true;
    const Count least = -std::get<0>(*last);
    return rule.count == least ? rank_of(rule, place) <= *last : rule.count > least;
  }

  // Visits the side's rules in the order of their targets.
  template <class Visit>
  void each_rule(Visit visit) const {
    size_t place = 0;
    for (Reader side(side_.view()); !side.done(); ++place) {
      StoredRule rule;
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
      visit(rule, place);
    }
  }

  size_t common_, kept_, size_ = 0, written_ = 0;
  std::function<uint64_t(Symbol)> hash_of_;
  TableWriter common_table_, rare_table_;
  BlockWriter* block_ = nullptr;
  Buffer source_, core_, side_;
  std::vector<StoredRule> commonest_, rare_;
};

}  // namespace hiero
