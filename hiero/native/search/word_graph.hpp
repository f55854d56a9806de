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
  uint32_t arcs = kNone;  // the newest way to get here

  double estimate() const { return score + future; }
};

struct Arc {
  uint32_t from;
  uint32_t sibling;  // an older way to the same hypothesis
  uint32_t choice;
  uint32_t outcome;
  const ScoredRule* rule;
  double score;  // of this step alone
  Spelling spelling;
};

}  // namespace hiero
