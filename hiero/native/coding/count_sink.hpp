// Where extracted counts go: to be sorted, to change a store, or to be checked against one.
#pragma once

#include "coding/rule_parts.hpp"

namespace hiero {

// In a lexicon key, kNull is the partner of an unaligned word, and kAnyWord makes the key that of
// the other word's marginal count.
constexpr Symbol kNull = 0;
constexpr Symbol kAnyWord = 1;

inline Bytes lexicon_key(Symbol source, Symbol target) {
  Bytes key;
  put_symbol(key, source);
  put_symbol(key, target);
  return key;
}

// Counts are negative when a pair is being removed.
class CountSink {
 public:
  virtual ~CountSink() = default;
  virtual void add_word_pair(View key, Count count) = 0;
  // Adds a rule as its source key, target key and coded Occurrence. `count` is its fractional count
  // in units of 1/kUnit, and `times` is how often it was extracted.
  virtual void add_coded(View source, View target, View occurrence, Count count, Count times) = 0;

  void add_rule(const Symbols& source, const Symbols& target, const Occurrence& occurrence,
                Count count, Count times) {
    for (Bytes* part : {&source_, &target_, &occurrence_}) part->clear();
    put_source(source_, source);
    put_target(target_, target);
    occurrence.put(occurrence_);
    add_coded(source_, target_, occurrence_, count, times);
  }

 private:
  Bytes source_, target_, occurrence_;
};

}  // namespace hiero
