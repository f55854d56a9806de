// Every feature function. A new one is a file in this folder, and a line here.
#pragma once

#include "features/feature_set.hpp"

namespace hiero {

// clang-format off
#define HIERO_FEATURE_FUNCTIONS(X) \
  X(RuleFeature, relative_frequencies) \
  X(RuleFeature, rarity) \
  X(RuleFeature, lexical_scores) \
  X(RuleFeature, rule_shape) \
  X(RuleFeature, meaning_faults) \
  X(StatefulFeature, example_ngrams) \
  X(StatefulFeature, sentence_lexicon) \
  X(StatefulFeature, lesson_links)
// clang-format on

#define HIERO_DECLARE(Kind, make) std::unique_ptr<Kind> make();
HIERO_FEATURE_FUNCTIONS(HIERO_DECLARE)
#undef HIERO_DECLARE

inline FeatureSet registered_features() {
  FeatureSet features;
#define HIERO_ADD(Kind, make) features.add(make());
  HIERO_FEATURE_FUNCTIONS(HIERO_ADD)
#undef HIERO_ADD
  return features;
}

}  // namespace hiero
