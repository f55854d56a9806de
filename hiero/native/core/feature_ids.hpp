// The features that the search itself computes. The features of features/registry.hpp are numbered
// after them, and an imported model's own features come last.
#pragma once

#include <cstdint>

namespace hiero {

// clang-format off
#define HIERO_SEARCH_FEATURES(X)                                                                  \
  X(words) X(rules) X(unknown) X(sentence) X(lm) X(lm_unknown) X(class_lm)                        \
  X(previous_monotone) X(previous_swap) X(previous_right) X(previous_left)                        \
  X(next_monotone) X(next_swap) X(next_right) X(next_left)                                        \
  X(distortion) X(swaps) X(jumps) X(order_near) X(order_far) X(subtree)                           \
  X(phrase_rules) X(reordering_phrase_rules) X(height) X(width) X(glue) X(swapped_glue)        \
  X(joint_words) X(joint_links) X(joint_dropped)                                                  \
  X(match_rules) X(match_words) X(match_template) X(lesson_rules) X(lesson_words) X(lesson_match) \
  X(joints) X(hyphens) X(lesson_gain) X(lesson_rarity)                                            \
  X(other_forms) X(neural_rules) X(neural_words)
// clang-format on

namespace feature {
#define HIERO_ENUMERATE(name) name,
enum Id : uint32_t { HIERO_SEARCH_FEATURES(HIERO_ENUMERATE) };
#undef HIERO_ENUMERATE
}  // namespace feature

#define HIERO_SPELL(name) #name,
constexpr const char* kSearchFeatures[] = {HIERO_SEARCH_FEATURES(HIERO_SPELL)};
#undef HIERO_SPELL

struct FeatureValue {
  uint32_t id;
  float value;
};

}  // namespace hiero
