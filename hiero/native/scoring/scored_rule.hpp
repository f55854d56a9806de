// Rules as the search uses them: weighted, and cut into the runs of words between their gaps.
#pragma once

#include "core/arena.hpp"
#include "index/words.hpp"

namespace hiero {

// The words before the rule's first gap, between two gaps, or after the last.
struct Segment {
  uint8_t begin, end;  // Indexes into ScoredRule::words.
  uint8_t gap;         // The source-order number of the gap that follows, if one does.
  float lm_ahead;      // The weighted language model estimate of this segment and the later ones.
  uint64_t tail;       // A hash of the words and gaps from this segment on.
};

struct ScoredRule {
  double score = 0;  // The weighted sum of `values`.
  // `score`, plus the context-free language model score and the likeliest orientations.
  float estimate = 0;
  // The best weighted orientation score towards the previous phrase, and towards the next.
  float best_previous = 0, best_next = 0;
  LmToken first_token = 0;  // The first word's token in the language model.
  float first_score = 0;    // The first word's context-free language model score.
  // Encodes the order of the gaps. Bit 0 is set if the target starts with a gap.
  uint32_t shape = 0;
  uint64_t next_hash = 0;  // A hash of the four orientations towards the next phrase.
  Slice<float> orientations;
  Slice<const Word*> words;
  Slice<Segment> segments;
  Slice<FeatureValue> values;
  Slice<uint64_t> links;  // For each target word, a bit set of the source symbols linked to it.
  // The fields below are set only in the copies that search/anchoring.hpp makes for the joint
  // model. A word's anchor is the position, plus one, of the first source word linked to it, or
  // else zero.
  Slice<uint8_t> anchors;
  float dropped = 0;         // The value of the feature joint_dropped.
  float first_joint = 0;     // The joint model's context-free score of the first word.
  uint8_t first_anchor = 0;  // The first nonzero anchor in the rule's first run of words.

  bool oriented() const { return !orientations.empty(); }
  size_t gap_count() const { return segments.size() - 1; }
  int gap(size_t in_target_order) const { return segments[in_target_order].gap; }
  bool gap_first() const { return shape & 1; }
};

// Rules of one shape, which the search can treat alike. The best is first.
struct RuleGroup {
  Slice<ScoredRule> rules;

  const ScoredRule& best() const { return rules[0]; }
};

// The rules of one source side.
struct ScoredSide {
  Slice<Symbol> source;     // Empty for rules that are not from the store.
  Slice<RuleGroup> groups;  // The group with the best rule is first.
};

}  // namespace hiero
