// Codes which source positions a target word is linked to. Mostly they have the words that it was
// linked to last time, or else are the first that has no link yet.
#pragma once

#include "coding/key_model.hpp"
#include "coding/rule_parts.hpp"

namespace hiero {

class LinkModel {
 public:
  void start_side(const Key& key) {
    const unsigned left = key.edges & kLeftGap;
    words_ = 0;
    gaps_ = left + (key.edges >> 1);
    for (unsigned i = 0; i < key.core.size; ++i) {
      const Symbol symbol = key.core.at[i];
      gaps_ += symbol < kFirstWord;
      words_ |= uint64_t(symbol >= kFirstWord) << (left + i);
      marks_[left + i] = 1u << place_of(symbol) % 16 | 1u << (16 + place_of(symbol) / 16);
    }
  }

  void start_rule() { unlinked_ = words_, last_ = 0; }

  unsigned gaps() const { return gaps_; }
  unsigned words() const { return unsigned(__builtin_popcountll(words_)); }
  // None, one, or 2 for more.
  unsigned unlinked() const { return (unlinked_ != 0) + ((unlinked_ & (unlinked_ - 1)) != 0); }

  template <class Coder>
  uint64_t code(Coder& coder, Symbol word, uint64_t links) {
    Known& known = known_[place_of(word)];
    uint64_t expected = 0;
    if (known.word == word) {
      for (uint64_t left = words_; left; left &= left - 1) {
        const uint32_t mark = marks_[__builtin_ctzll(left)];
        expected |= (known.marks & mark) == mark ? left & -left : 0;
      }
    }
    const unsigned kind = expected ? 2 : known.word == word && !known.marks;
    unsigned token = kOther;
    if constexpr (Coder::kWrites) {
      if (!links) {
        token = kNone;
      } else if (links == expected) {
        token = kExpected;
      } else if (links == last_) {
        token = kAsLast;
      } else if (!(links & (links - 1)) && links & unlinked_) {
        token = std::min<unsigned>(kUnlinked + __builtin_popcountll(unlinked_ & (links - 1)), 31);
        if (token == 31) token = kOther;
      }
    }
    token = coder.token(context::kLinks + 3 * kind + unlinked(), token);
    if (token == kOther) {
      links = code_number(coder, context::kMask, links);
    } else if (token >= kUnlinked) {
      for (links = unlinked_; token > kUnlinked; --token) links &= links - 1;
      links &= -links;
    } else {
      links = token == kExpected ? expected : token == kAsLast ? last_ : 0;
    }
    if (token != kExpected) {
      known = {word, 0};
      for (uint64_t left = links & words_; left; left &= left - 1)
        known.marks |= marks_[__builtin_ctzll(left)];
    }
    unlinked_ &= ~links;
    if (links) last_ = links;
    return links;
  }

 private:
  static constexpr unsigned kNone = 0, kExpected = 1, kAsLast = 2, kOther = 3, kUnlinked = 4;

  struct Known {
    Symbol word;
    uint32_t marks;  // a Bloom filter of the source words
  };

  uint64_t words_ = 0, unlinked_ = 0, last_ = 0;
  unsigned gaps_ = 0;
  std::array<uint32_t, 64> marks_;
  std::array<Known, kWordPlaces> known_{};
};

}  // namespace hiero
