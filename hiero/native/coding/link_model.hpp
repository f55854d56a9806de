// Codes which source positions a target word is linked to. Usually it is linked to the same source
// words as the last time it occurred, or else to the first source word that has no link yet.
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
      bloom_bits_[left + i] = 1u << slot_of(symbol) % 16 | 1u << (16 + slot_of(symbol) / 16);
    }
  }

  void start_rule() { unlinked_ = words_, last_ = 0; }

  unsigned gaps() const { return gaps_; }
  unsigned words() const { return unsigned(__builtin_popcountll(words_)); }
  // How many source words have no link yet: 0, 1, or 2 for more.
  unsigned unlinked() const { return (unlinked_ != 0) + ((unlinked_ & (unlinked_ - 1)) != 0); }

  template <class Coder>
  uint64_t code(Coder& coder, Symbol word, uint64_t links) {
    LastLinks& known = last_links_[slot_of(word)];
    uint64_t expected = 0;
    if (known.word == word) {
      for (uint64_t left = words_; left; left &= left - 1) {
        const uint32_t bits = bloom_bits_[__builtin_ctzll(left)];
        expected |= (known.sources & bits) == bits ? left & -left : 0;
      }
    }
    const unsigned kind = expected ? 2 : known.word == word && !known.sources;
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
        known.sources |= bloom_bits_[__builtin_ctzll(left)];
    }
    unlinked_ &= ~links;
    if (links) last_ = links;
    return links;
  }

 private:
  static constexpr unsigned kNone = 0, kExpected = 1, kAsLast = 2, kOther = 3, kUnlinked = 4;

  // A target word, with the source words that it was last linked to.
  struct LastLinks {
    Symbol word;
    uint32_t sources;  // A Bloom filter of the source words.
  };

  uint64_t words_ = 0, unlinked_ = 0, last_ = 0;
  unsigned gaps_ = 0;
  // The Bloom filter bits of each source symbol.
  std::array<uint32_t, 64> bloom_bits_;
  std::array<LastLinks, kWordSlots> last_links_{};
};

}  // namespace hiero
