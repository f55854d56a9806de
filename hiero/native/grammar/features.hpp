// Every feature that the decoder computes. An imported model's own follow kFeatureCount.
#pragma once

#include <cstdint>

namespace hiero {

// clang-format off
#define HIERO_FEATURES(X)                                                                         \
  X(p_source_given_target) X(lex_source_given_target)                                             \
  X(p_target_given_source) X(lex_target_given_source)                                             \
  X(best_source_given_target) X(best_target_given_source) X(insertions) X(deletions)              \
  X(unaligned_source) X(unaligned_target)                                                         \
  X(frequency) X(rarity) X(source_rarity) X(target_rarity)                                        \
  X(one_gap) X(more_gaps) X(swapped_gaps) X(edge_gaps) X(gap_first) X(head_final)                 \
  X(words) X(rules) X(unknown) X(sentence) X(lm) X(lm_unknown) X(class_lm)                        \
  X(previous_monotone) X(previous_swap) X(previous_right) X(previous_left)                        \
  X(next_monotone) X(next_swap) X(next_right) X(next_left)                                        \
  X(distortion) X(swaps) X(jumps) X(order_near) X(order_far) X(subtree)                           \
  X(phrase_rules) X(reordering_phrase_rules) X(height) X(width) X(glue) X(swapped_glue)
// clang-format on

namespace feature {
#define HIERO_ENUMERATE(name) name,
enum Id : uint32_t { HIERO_FEATURES(HIERO_ENUMERATE) };
#undef HIERO_ENUMERATE
}  // namespace feature

#define HIERO_SPELL(name) #name,
constexpr const char* kFeatureNames[] = {HIERO_FEATURES(HIERO_SPELL)};
#undef HIERO_SPELL
constexpr uint32_t kFeatureCount = sizeof(kFeatureNames) / sizeof(*kFeatureNames);

struct FeatureValue {
  uint32_t id;
  float value;
};

}  // namespace hiero
