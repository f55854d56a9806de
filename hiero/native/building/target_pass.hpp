// The first pass of a build, over rules sorted by target.
#pragma once

#include "building/table_writer.hpp"

namespace hiero {

// Writes the table of target counts, and passes each rule on to be sorted by source, target and
// occurrences. In the tally passed on, `count` is the rule's count and `times` is its target's. A
// rule with gaps is dropped if it was seen fewer than `min_times` times.
class TargetPass {
 public:
  TargetPass(Count min_times, Sorter& by_source, const BlockSink& sink)
      : min_times_(min_times), by_source_(by_source), table_(kTargets, sink) {}

  void run(RunRange range) {
    range.merge([&](View key, Tally tally) {
      Reader in(key);
      int words;
      const View target = take_target(in, words), source = take_source(in);
      if (target != target_ || source != source_) finish_rule();
      if (target != target_) finish_target();
      target_ = target;
      source_ = source;
      put_number(occurrences_, tally.times);
      occurrences_.append(in.rest());
      tally_ += tally;
    });
    finish_rule();
    finish_target();
    table_.flush();
    by_source_.flush();
  }

 private:
  void finish_rule() {
    if (!occurrences_.empty() && (tally_.times >= min_times_ || !has_gap())) {
      put_number(rules_, tally_.count);
      put_number(rules_, source_.size() + target_.size() + occurrences_.size());
      rules_.append(source_).append(target_).append(occurrences_);
      total_ += tally_.count;
    }
    occurrences_.clear();
    tally_ = {};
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
    rules_.clear();
    total_ = 0;
  }

  Count min_times_;
  Sorter& by_source_;
  TableWriter table_;
  Bytes target_, source_, occurrences_, rules_;
  Tally tally_;
  Count total_ = 0;
};

}  // namespace hiero
