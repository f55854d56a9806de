// Word translation probabilities, from the counts of aligned word pairs.
#pragma once

#include "core/flat_map.hpp"
#include "index/index.hpp"

namespace hiero {

struct WordPair {
  float target_given_source = 0, source_given_target = 0;
};

// A word that no other gives this probability is an insertion or a deletion.
constexpr float kUnlikely = 0.01f;

class Lexicon {
 public:
  explicit Lexicon(Index& index) : index_(index) {}

  // Either word may be kNull.
  WordPair operator()(Symbol source, Symbol target) {
    const uint64_t key = uint64_t{source} << 32 | target;
    if (const WordPair* known = pairs_.find(key)) return *known;
    WordPair pair;
    if (const double joint = double(index_.count(kLexicon, lexicon_key(source, target)))) {
      pair = {float(joint / total(source, kAnyWord)), float(joint / total(kAnyWord, target))};
    }
    return pairs_.put(key, pair);
  }

  void clear() {
    pairs_.clear();
    totals_.clear();
  }
  size_t bytes() const { return pairs_.bytes() + totals_.bytes(); }

  double total(Symbol source, Symbol target) {
    const uint64_t key = uint64_t{source} << 32 | target;
    if (const double* known = totals_.find(key)) return *known;
    return totals_.put(key, double(index_.count(kLexicon, lexicon_key(source, target))));
  }

 private:
  Index& index_;
  FlatMap<WordPair> pairs_;
  FlatMap<double> totals_;
};

}  // namespace hiero
