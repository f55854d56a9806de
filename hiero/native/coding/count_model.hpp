// Codes counts. Most counts are a fraction 1/n, the sum of two such fractions, or a recent count.
#pragma once

#include "coding/contexts.hpp"
#include "coding/entropy.hpp"

namespace hiero {

class CountModel {
 public:
  explicit CountModel(unsigned contexts) : contexts_(contexts) {}

  // Encodes `count`, or decodes a count, and returns it. `kind` selects the context.
  template <class Coder>
  Count code(Coder& coder, unsigned kind, Count count, Count expected = -1) {
    Form form = kOther;
    uint32_t first = 0, second = 0;
    if constexpr (Coder::kWrites) form = form_of(count, expected, first, second);
    const unsigned token = coder.token(contexts_ + context::kForm + kind, form);
    if (token == kZero) return 0;
    if (token == kExpected) return checked(expected);
    if (token >= kRecent) {
      const unsigned rank = (token - kRecent) % kRemembered;
      return remember(recent_[rank], rank);
    }
    if (token == kShare) {
      count = share(code_number(coder, contexts_ + context::kDenominator, first - 1));
    } else if (token == kTwoShares) {
      const unsigned both = contexts_ + context::kTwoDenominators;
      const uint64_t low = code_number(coder, both, first - 1);
      count = share(low) + share(low + code_number(coder, both, second - first));
    } else if (token == kWhole) {
      const uint64_t whole = code_number(coder, contexts_ + context::kDenominator, count / kUnit);
      count = whole < kMaxCount / kUnit ? Count(whole) * kUnit : -1;
    } else {
      const uint64_t high = code_magnitude(coder, contexts_ + context::kUnits, count >> kLowBits);
      count = Count(high << kLowBits | coder.bits(kLowBits, count));
    }
    return remember(checked(count), kRemembered - 1);
  }

 private:
  enum Form : unsigned { kZero, kShare, kTwoShares, kWhole, kOther, kExpected, kRecent };
  static constexpr unsigned kRemembered = 4;
  static constexpr int kLowBits = 12;
  static constexpr uint32_t kWholeUnit = kUnit, kMostTried = 64;

  static Count checked(Count count) {
    if (count < 0 || count >= kMaxCount) throw Damaged("a count is out of range");
    return count;
  }

  static Count share(uint64_t less_one) {
    return kWholeUnit / (uint32_t(less_one % kMaxShare) + 1);
  }
  static constexpr uint32_t kMaxShare = 1 << 20;

  // Returns n if the count is 1/n, and otherwise zero.
  static uint32_t denominator(uint32_t count) {
    const uint32_t n = count ? kWholeUnit / count : 0;
    return n && kWholeUnit / n == count ? n : 0;
  }

  Form form_of(Count count, Count expected, uint32_t& first, uint32_t& second) const {
    if (!count) return kZero;
    if (count == expected) return kExpected;
    for (unsigned rank = 0; rank < kRemembered; ++rank) {
      if (recent_[rank] == count) return Form(kRecent + rank);
    }
    if (count > 2 * kUnit) return count % kUnit ? kOther : kWhole;
    const uint32_t small = uint32_t(count);
    if ((first = denominator(small))) return kShare;
    for (first = kWholeUnit / small + 1; first <= kMostTried; ++first) {
      const uint32_t larger = kWholeUnit / first;
      if (2 * larger < small) break;
      if ((second = denominator(small - larger)) >= first) return kTwoShares;
    }
    return kOther;
  }

  // Moves a count to the front of the recent ones, in place of the count at `rank`.
  Count remember(Count count, unsigned rank) {
    for (unsigned at = kRemembered; --at;) recent_[at] = recent_[at - (at <= rank)];
    return recent_[0] = count;
  }

  unsigned contexts_;
  std::array<Count, kRemembered> recent_{};
};

}  // namespace hiero
