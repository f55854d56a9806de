// Sends extracted counts to be sorted on disk.
#pragma once

#include "building/runs.hpp"
#include "coding/count_sink.hpp"

namespace hiero {

// A rule's sort key is its target, then its source, then its occurrence.
class SortingSink : public CountSink {
 public:
  SortingSink(size_t memory, FrameWriter rules, FrameWriter lexicon)
      : rules_(memory - memory / 8, std::move(rules)), lexicon_(memory / 8, std::move(lexicon)) {}

  void add_coded(View source, View target, View occurrence, Count count, Count times) override {
    rules_.add({target, source, occurrence}, {count, times});
  }

  void add_word_pair(View key, Count count) override { lexicon_.add({key}, {count, 0}); }
  void flush() {
    rules_.flush();
    lexicon_.flush();
  }

 private:
  Sorter rules_, lexicon_;
};

}  // namespace hiero
