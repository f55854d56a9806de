// Codes words. Neighbouring rules mostly come from the same sentences, so a word is often the one
// that last followed the previous word, or else a recent word.
#pragma once

#include <algorithm>

#include "coding/contexts.hpp"
#include "coding/entropy.hpp"

namespace hiero {

// The symbols of a target side, or of a source side's core.
struct Sequence {
  void read(Reader& in) {
    size = 0;
    while (const Symbol symbol = in.symbol()) add(symbol);
  }

  void add(Symbol symbol) {
    if (size == kMaxSymbols) throw Damaged("a rule is too long");
    at[size++] = symbol;
  }

  char* put(char* out) const {
    for (unsigned i = 0; i < size; ++i) out = put_symbol(out, at[i]);
    *out++ = 0;
    return out;
  }

  Symbol symbol(unsigned i) const { return i < size ? at[i] : 0; }

  unsigned shared(const Sequence& other) const {
    unsigned i = 0;
    while (i < size && i < other.size && at[i] == other.at[i]) ++i;
    return i;
  }

  unsigned size = 0;
  Symbol at[kMaxSymbols];
};

// The models' tables are indexed by a hash of the word. A collision only makes predictions worse.
constexpr size_t kWordSlots = 256;
inline size_t slot_of(Symbol word) { return word * 0x9E3779B1u >> 24; }

class WordModel {
 public:
  explicit WordModel(unsigned contexts) : contexts_(contexts) {}

  // Codes the symbol that follows the symbols in `start`. If `above` is nonzero, the symbol is
  // known to sort after it.
  template <class Coder>
  Symbol code(Coder& coder, unsigned kind, const Sequence& start, Symbol above, Symbol symbol) {
    Symbol before = start.size ? start.at[start.size - 1] : 0;
    if (before < kFirstWord && start.size > 1) before = ~start.at[start.size - 2];
    Symbol& follower = followers_[slot_of(before)];
    const bool is_above = above >= kFirstWord, predicts = follower > above;
    const unsigned context =
        is_above ? context::kFirstNew + predicts : context::kNext + 2 * kind + predicts;
    if (!is_above) above = 0;
    // Rarer words have higher ids, so the step to the next id in sorted order grows with the id.
    const int shortest = is_above ? std::max(bit_length(above) - 14, 1) : 4;
    unsigned rank = 0, token = 0;
    if constexpr (Coder::kWrites) {
      if (symbol < kFirstWord) {
        token = std::min(symbol, kLaterGap);
      } else if (symbol == follower) {
        token = kFollower;
      } else if ((rank = rank_of(symbol)) < kRemembered) {
        token = kRecent + bit_length(rank);
      } else {
        const int length = bit_length(symbol - above);
        token = length < shortest ? kAny : std::min(kNew + length - shortest, kAny);
      }
    }
    token = coder.token(contexts_ + context, token);
    if (token < kLaterGap) return token;
    if (token == kLaterGap) return kGap + Symbol(coder.bits(3, symbol - kGap));
    if (token == kFollower) return checked(follower);
    if (token < kNew) {
      rank = unsigned(code_low_bits(coder, token - kRecent, rank));
      symbol = recent_[rank];
    } else {
      rank = kRemembered - 1;
      symbol = Symbol(token == kAny
                          ? coder.bits(32, symbol)
                          : above + code_low_bits(coder, token - kNew + shortest, symbol - above));
    }
    std::memmove(&recent_[1], &recent_[0], rank * sizeof(Symbol));
    return recent_[0] = follower = checked(symbol);
  }

 private:
  // Tokens 0 to 2 are the end of the sequence and the first two gaps. These are the other tokens.
  static constexpr unsigned kLaterGap = 3, kFollower = 4, kRecent = 5, kNew = 12, kAny = 31;
  static constexpr unsigned kRemembered = 64;

  static Symbol checked(Symbol word) {
    if (word < kFirstWord) throw Damaged("a word is out of range");
    return word;
  }

  unsigned rank_of(Symbol word) const {
    // No word is remembered twice. The loop has no branch, so that compilers vectorise it.
    unsigned from_end = 0;
#pragma GCC unroll 1
    for (unsigned rank = 0; rank < kRemembered; ++rank)
      from_end += (kRemembered - rank) & -unsigned(recent_[rank] == word);
    return kRemembered - from_end;
  }

  unsigned contexts_;
  std::array<Symbol, kRemembered> recent_{};
  std::array<Symbol, kWordSlots> followers_{};
};

}  // namespace hiero
