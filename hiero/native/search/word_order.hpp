// What it costs to translate source words in an order that the order model finds less likely.
#pragma once

#include "core/sentence.hpp"

namespace hiero {

// Each pair of words in its less likely order costs its log odds; the likelier order is free.
struct OrderCost {
  float near = 0, far = 0;  // The cost of adjacent words, and that of all other pairs.

  OrderCost operator+(OrderCost other) const { return {near + other.near, far + other.far}; }
  OrderCost operator-(OrderCost other) const { return {near - other.near, far - other.far}; }
};

class WordOrder {
 public:
  explicit WordOrder(const Sentence& sentence) : stride_(sentence.size() + 1) {
    if (sentence.log_odds.empty()) return;
    const int size = sentence.size();
    sums_.resize(stride_ * stride_);
    for (int i = 0; i < size; ++i) {
      OrderCost row;
      for (int j = 0; j < size; ++j) {
        const float odds =
            i < j ? sentence.log_odds[i * size + j] : -sentence.log_odds[j * size + i];
        // Multiples of 1/64 add exactly, so a cost does not depend on how it was summed.
        if (i != j && odds < 0)
          (std::abs(i - j) == 1 ? row.near : row.far) += std::round(odds * 64) / 64;
        sums_[(i + 1) * stride_ + j + 1] = sums_[i * stride_ + j + 1] + row;
      }
    }
  }

  // Returns the cost of translating every word of `first` before every word of `later`.
  OrderCost operator()(Positions first, Positions later) const {
    OrderCost cost;
    if (sums_.empty()) return cost;
    each_run(first, [&](Span a) {
      each_run(later, [&](Span b) {
        cost = cost + (at(a.end, b.end) - at(a.begin, b.end)) -
               (at(a.end, b.begin) - at(a.begin, b.begin));
      });
    });
    return cost;
  }

 private:
  OrderCost at(int first, int later) const { return sums_[first * stride_ + later]; }

  int stride_;
  // Prefix sums of the costs: `at(first, later)` covers all pairs of a word before `first` and a
  // word before `later`.
  std::vector<OrderCost> sums_;
};

}  // namespace hiero
