// The features of a rule that come from the probabilities of its word pairs.
#pragma once

#include <cmath>

#include "index/lexicon.hpp"

namespace hiero {

// A value for the target given the source, and one for the source given the target.
struct BothWays {
  double target = 0, source = 0;
};

class LexicalWeights {
 public:
  // Looks up every word pair of a rule. Bit i of `words` is set if source[i] is a word.
  void load(Lexicon& lexicon, const Symbols& source, uint64_t words, const Symbols& target) {
    words_ = words;
    sources_ = source.size();
    targets_ =
        std::count_if(target.begin(), target.end(), [](Symbol id) { return id >= kFirstWord; });
    pairs_.assign((targets_ + 1) * (sources_ + 1), {});
    size_t t = 0;
    for (const Symbol word : target) {
      if (word < kFirstWord) continue;
      each_source([&](size_t s) { at(t, s) = lexicon(source[s], word); });
      at(t++, sources_) = lexicon(kNull, word);
    }
    each_source([&](size_t s) { at(targets_, s) = lexicon(source[s], kNull); });
  }

  // The lexical weights under one alignment (Koehn et al., 2003).
  BothWays aligned(const std::vector<uint64_t>& links) const {
    BothWays product{1, 1};
    for (size_t t = 0; t < targets_; ++t) {
      Mean mean;
      each_source([&](size_t s) {
        if (links[t] >> s & 1) mean.add(at(t, s).target_given_source);
      });
      product.target *= mean.or_else(at(t, sources_).target_given_source);
    }
    each_source([&](size_t s) {
      Mean mean;
      for (size_t t = 0; t < targets_; ++t) {
        if (links[t] >> s & 1) mean.add(at(t, s).source_given_target);
      }
      product.source *= mean.or_else(at(targets_, s).source_given_target);
    });
    return product;
  }

  // Returns the product of each word's highest probability given any word of the other side or
  // null, and the number of words for which that probability is below kUnlikely.
  std::pair<BothWays, BothWays> likeliest() const {
    BothWays product{1, 1}, unaccounted;
    for (size_t t = 0; t < targets_; ++t) {
      float best = kFloor;
      for (size_t s = 0; s <= sources_; ++s) best = std::max(best, at(t, s).target_given_source);
      product.target *= best;
      unaccounted.target += best < kUnlikely;
    }
    each_source([&](size_t s) {
      float best = kFloor;
      for (size_t t = 0; t <= targets_; ++t) best = std::max(best, at(t, s).source_given_target);
      product.source *= best;
      unaccounted.source += best < kUnlikely;
    });
    return {product, unaccounted};
  }

 private:
  static constexpr float kFloor = 1e-7f;  // The probability of a word pair that has no count.

  struct Mean {
    double total = 0;
    int size = 0;

    void add(float value) {
      total += value;
      ++size;
    }
    double or_else(float unaligned) const {
      return std::max<double>(size ? total / size : unaligned, kFloor);
    }
  };

  // The pair of target word t and source symbol s. One past the last index means the null word.
  WordPair& at(size_t t, size_t s) { return pairs_[t * (sources_ + 1) + s]; }
  WordPair at(size_t t, size_t s) const { return pairs_[t * (sources_ + 1) + s]; }

  template <class Visit>
  void each_source(Visit visit) const {
    for (uint64_t left = words_; left; left &= left - 1) visit(size_t(__builtin_ctzll(left)));
  }

  uint64_t words_ = 0;
  size_t sources_ = 0, targets_ = 0;
  std::vector<WordPair> pairs_;
};

}  // namespace hiero
