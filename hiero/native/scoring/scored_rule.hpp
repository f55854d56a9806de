// Rules as the search uses them: weighted, and cut into the runs of words between their gaps.
#pragma once

#include "core/arena.hpp"
#include "index/words.hpp"

namespace hiero {

// The words before the rule's first gap, between two gaps, or after the last.
struct Segment {
  uint8_t begin, end;  // in ScoredRule::words
  uint8_t gap;         // the number of the gap that follows, if one does
  float lm_ahead;      // the weighted LM estimate of this segment and those after it
  uint64_t tail;       // identifies the words and gaps from this segment on
};

struct ScoredRule {
  double score = 0;    // weights times `values`
  float estimate = 0;  // adds the LM without context, and the likeliest orientations
  float best_previous = 0, best_next = 0;
  LmToken first_token = 0;  // of its first word,
  float first_score = 0;    // which the LM gives this out of context
  uint32_t shape = 0;       // the same for rules whose gaps go the same way
  uint64_t next_hash = 0;   // identifies the four orientations to the next phrase
  Slice<float> orientations;
  Slice<const Word*> words;
  Slice<Segment> segments;
  Slice<FeatureValue> values;
  Slice<uint64_t> links;  // for each word, the positions of its source symbols
  // Only in the copies that search/anchoring.hpp makes:
  Slice<uint8_t> anchors;    // of each word
  float dropped = 0;         // the value of joint_dropped
  float first_joint = 0;     // what the joint model gives its first word out of context
  uint8_t first_anchor = 0;  // among the words that it starts with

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

struct ScoredSide {
  Slice<Symbol> source;     // empty for rules that are not from the store
  Slice<RuleGroup> groups;  // the best is first
};

}  // namespace hiero
