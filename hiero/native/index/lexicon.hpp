// Word translation probabilities, from the counts of aligned word pairs.
#pragma once

#include "core/flat_map.hpp"
#include "index/index.hpp"

namespace hiero {

struct WordPair {
  float target_given_source = 0, source_given_target = 0;
};

// A word counts as inserted or deleted if no word on the other side gives it at least this
// probability.
constexpr float kUnlikely = 0.01f;

class Lexicon {
 public:
  explicit Lexicon(Index& index) : index_(index) {}

  // Returns the pair's probabilities, which are zero if it was never aligned. Either word may be
  // kNull.
  WordPair operator()(Symbol source, Symbol target) {
    WordPair pair = counted(source, target);
    for (const Floor& floor : floors_) {
      if (floor.source != source || floor.target != target) continue;
      pair = {std::max(pair.target_given_source, floor.least.target_given_source),
              std::max(pair.source_given_target, floor.least.source_given_target)};
    }
    return pair;
  }

  // The least probabilities of a word pair, which come from elsewhere than the store's counts.
  struct Floor {
    Symbol source, target;
    WordPair least;
  };

  // Applies floors while it lives. No rule that is scored meanwhile may be kept for other
  // sentences.
  class Raised {
   public:
    Raised(Lexicon& lexicon, std::vector<Floor> floors) : lexicon_(lexicon) {
      lexicon.floors_ = std::move(floors);
    }
    Raised(const Raised&) = delete;
    ~Raised() { lexicon_.floors_.clear(); }

   private:
    Lexicon& lexicon_;
  };

  void clear() {
    pairs_.clear();
    totals_.clear();
  }
  size_t bytes() const { return pairs_.bytes() + totals_.bytes(); }

  // Returns a count from the lexicon, in units of 1/kUnit. Pass kAnyWord for one word to get the
  // other word's marginal count.
  double total(Symbol source, Symbol target) {
    const uint64_t key = uint64_t{source} << 32 | target;
    if (const double* known = totals_.find(key)) return *known;
    return totals_.put(key, double(index_.count(kLexicon, lexicon_key(source, target))));
  }

 private:
  WordPair counted(Symbol source, Symbol target) {
    const uint64_t key = uint64_t{source} << 32 | target;
    if (const WordPair* known = pairs_.find(key)) return *known;
    WordPair pair;
    if (const double joint = double(index_.count(kLexicon, lexicon_key(source, target)))) {
      pair = {float(joint / total(source, kAnyWord)), float(joint / total(kAnyWord, target))};
    }
    return pairs_.put(key, pair);
  }

  Index& index_;
  std::vector<Floor> floors_;
  FlatMap<WordPair> pairs_;
  FlatMap<double> totals_;
};

}  // namespace hiero
