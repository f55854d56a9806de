// Scores with a KenLM binary that is read a page at a time. Scores and states are exactly kenlm's.
#pragma once

#include <array>
#include <cmath>
#include <optional>

#include "lm/paged_file.hpp"

namespace hiero {

constexpr int kMaxLmOrder = 6;

// An n-gram's log10 probability and backoff. `begin` and `end` hold whatever the layout needs to
// find the n-grams that extend this one to the left.
struct Ngram {
  float prob, backoff;
  uint64_t begin, end;
};

class NgramLookup {
 public:
  virtual ~NgramLookup() = default;
  // Returns the id of the word with this `murmur_hash`, or zero for an unknown word.
  virtual uint32_t id(uint64_t spelling_hash) = 0;
  virtual Ngram unigram(uint32_t word) = 0;
  // Looks up the n-gram of `length` words that consists of `word` followed by `suffix`.
  virtual std::optional<Ngram> extend(const Ngram& suffix, uint32_t word, int length) = 0;
};

// The context words that can still affect a score, latest first, and the backoff of each suffix of
// the context.
struct NgramState {
  int length = 0;
  std::array<uint32_t, kMaxLmOrder - 1> words{};
  std::array<float, kMaxLmOrder - 1> backoffs{};
};

// Appleby's MurmurHash64A with seed zero, by which kenlm looks words up.
inline uint64_t murmur_hash(View text) {
  constexpr uint64_t kMultiplier = 0xC6A4A7935BD1E995;
  uint64_t state = text.size() * kMultiplier;
  for (size_t start = 0; start < text.size(); start += 8) {
    const size_t size = std::min<size_t>(text.size() - start, 8);
    uint64_t block = 0;
    std::memcpy(&block, &text[start], size);
    if (size == 8) {
      block *= kMultiplier;
      block = (block ^ block >> 47) * kMultiplier;
    }
    state = (state ^ block) * kMultiplier;
  }
  state = (state ^ state >> 47) * kMultiplier;
  return state ^ state >> 47;
}

class PagedModel {
 public:
  struct Score {
    float log10;
    int matched;  // The length of the longest n-gram that matched.
  };

  PagedModel(std::unique_ptr<NgramLookup> lookup, int order)
      : order(order), lookup_(std::move(lookup)) {
    if (order < 2 || order > kMaxLmOrder) throw std::invalid_argument("no such order");
  }

  uint32_t id(View word) {
    const uint64_t hash = murmur_hash(word);
    std::optional<RecentWord>& recent = recent_words_[hash % recent_words_.size()];
    if (!recent || recent->hash != hash) recent = {hash, lookup_->id(hash)};
    return recent->id;
  }

  NgramState sentence_start() {
    const uint32_t begin = id("<s>");
    return {1, {begin}, {lookup_->unigram(begin).backoff}};
  }

  Score score(const NgramState& before, uint32_t word, NgramState& after) {
    NgramState next;
    Score score{};
    std::optional<Ngram> found = lookup_->unigram(word);
    while (found) {
      score.log10 = found->prob;
      if (++score.matched == order) break;
      const int last = score.matched - 1;
      next.words[last] = last ? before.words[last - 1] : word;
      next.backoffs[last] = found->backoff;
      // A backoff of -0.0 says that no longer n-gram starts with this one.
      if (found->backoff != 0 || !std::signbit(found->backoff)) next.length = score.matched;
      if (last == before.length) break;
      found = lookup_->extend(*found, before.words[last], score.matched + 1);
    }
    for (int i = score.matched - 1; i < before.length; ++i) score.log10 += before.backoffs[i];
    after = next;
    return score;
  }

  const int order;

 private:
  struct RecentWord {
    uint64_t hash;
    uint32_t id;
  };

  std::unique_ptr<NgramLookup> lookup_;
  // Every score starts from a word's spelling, and finding that in the file takes several pages.
  std::array<std::optional<RecentWord>, 4096> recent_words_;
};

}  // namespace hiero
