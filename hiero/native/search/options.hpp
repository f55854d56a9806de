// The settings of one search.
#pragma once

#include "core/sentence.hpp"

namespace hiero {

enum class System {
  kNormalized,  // target-normalised rules and phrase-based rules, on a stack of spans
  kHiero,       // any rules, joined in any order that an inversion transduction grammar allows
  kGlued,       // any rules, joined left to right, as in Moses, cdec and Joshua
  kTree,        // tree-to-string rules
  kIbm,         // phrases, within a distortion limit
  kItg,         // phrases, in any order that an inversion transduction grammar allows
  kIstItg,      // phrases, in any order that rotating the tree's nodes gives
  kSubtree,     // the same, with a probability for each rotation
  kItgWindow,   // as kItg, but each phrase starts within the limit of the first open word
};

struct SearchOptions {
  System system = System::kHiero;
  int reordering_limit = kMaxWords;  // the longest jump, or the widest span of a rule with gaps
  int rule_span = kMaxWords;         // from a rule's first source word to its last
  size_t beam = 100;
  double threshold = 10;  // how far a hypothesis may fall behind the best of its stack
};

}  // namespace hiero
