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
      const bool is_new_target = !target_.holds(target);
      if (is_new_target || !source_.holds(source)) finish_rule();
      if (is_new_target) finish_target();
      target_.assign(target);
      source_.assign(source);
      occurrences_.add_number(tally.times);
      occurrences_.add(in.rest());
      tally_ += tally;
    });
    finish_rule();
    finish_target();
    table_.flush();
    by_source_.flush();
  }

 private:
  void finish_rule() {
    if (occurrences_.size() && (tally_.times >= min_times_ || !has_gap())) {
      rules_.add_number(tally_.count);
      rules_.add_number(source_.size() + target_.size() + occurrences_.size());
      for (const Buffer* part : {&source_, &target_, &occurrences_}) rules_.add(part->view());
      total_ += tally_.count;
    }
    occurrences_.clear();
    tally_ = {};
  }

  bool has_gap() const {
    Reader in(target_.view());
    while (const Symbol symbol = in.symbol()) {
      if (symbol < kFirstWord) return true;
    }
    return false;
  }

  void finish_target() {
    if (total_) table_.add_count(target_.view(), total_);
    for (Reader in(rules_.view()); !in.done();) {
      const Count count = Count(in.number());
      by_source_.add({in.take(in.number())}, {count, total_});
    }
    rules_.clear();
    total_ = 0;
  }

  Count min_times_;
  Sorter& by_source_;
  TableWriter table_;
  Buffer target_, source_, occurrences_, rules_;
  Tally tally_;
  Count total_ = 0;
};

}  // namespace hiero
