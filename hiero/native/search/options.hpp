// The settings of one search.
#pragma once

#include "core/sentence.hpp"

namespace hiero {

// The kinds of rule, and the reordering, that a search allows.
enum class System {
  kNormalized,  // Target-normalised rules and phrase-based rules, on a stack of spans.
  kHiero,       // Any rules, joined in any order that an inversion transduction grammar allows.
  kGlued,       // Any rules, joined left to right, as in Moses, cdec and Joshua.
  kTree,        // Tree-to-string rules.
  kIbm,         // Phrases, within a distortion limit.
  kItg,         // Phrases, in any order that an inversion transduction grammar allows.
  kIstItg,      // Phrases, in any order that rotating the tree's nodes gives.
  kSubtree,     // As kIstItg, with a probability for each rotation.
  kItgWindow,   // As kItg, but each phrase starts within the limit of the first untranslated word.
};

struct SearchOptions {
  System system = System::kHiero;
  int reordering_limit = kMaxWords;  // The longest jump, or the widest span of a rule with gaps.
  int rule_span = kMaxWords;         // The widest span from a rule's first source word to its last.
  size_t beam = 100;
  double threshold = 10;  // How far a hypothesis may score below the best of its stack.
  double sharpness = 1;   // Turns a score into a log probability, for the words' posteriors.
  // Rules with gaps pay for orientation and distortion as phrases do, whatever their shape.
  bool orients_gap_rules = false;
};

}  // namespace hiero
