// The hypotheses that a search has made, and the steps between them.
#pragma once

#include "search/extension.hpp"

namespace hiero {

constexpr uint32_t kNone = UINT32_MAX;

// A node of the word graph.
struct Hypothesis {
  double score;
  float future;
  uint32_t state;
  Context context;
  uint32_t arcs = kNone;  // The newest incoming arc. The others follow through Arc::sibling.

  double estimate() const { return score + future; }
};

// A step from one hypothesis to another.
struct Arc {
  uint32_t from;
  uint32_t sibling;  // The next older arc into the same hypothesis, or kNone.
  uint32_t choice;
  // Which of the step's possible stopping points this arc ends at.
  uint32_t outcome;
  const ScoredRule* rule;
  double score;  // The score of this step alone.
  StringHash string_hash;
};

}  // namespace hiero
