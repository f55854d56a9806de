// Rules as the search uses them: weighted, and cut into the runs of words between their gaps.
#pragma once

#include "grammar/words.hpp"

namespace hiero {

// The words before the rule's first gap, between two gaps, or after the last.
struct Segment {
  uint8_t begin, end;  // in ScoredRule::words
  float lm_ahead;      // the weighted LM estimate of this segment and those after it
  uint64_t tail;       // identifies the words and gaps from this segment on
};

struct ScoredRule {
  double score = 0;    // weights times `values`
  float estimate = 0;  // adds the LM without context, and the likeliest orientations
  float best_previous = 0, best_next = 0;
  bool oriented = false;
  std::array<float, Note::kOrientations> orientations{};
  uint64_t next_hash = 0;  // identifies the four orientations to the next phrase
  std::vector<const Word*> words;
  std::vector<Segment> segments;  // one more than there are gaps
  std::vector<uint8_t> gaps;      // their numbers, in target order
  std::vector<FeatureValue> values;
  std::vector<uint64_t> links;  // for each word, the positions of its source symbols

  bool gap_first() const { return !gaps.empty() && segments[0].end == 0; }

  size_t bytes() const {
    constexpr size_t kAllocations = 5 * 24;
    return sizeof(ScoredRule) + kAllocations + 16 * words.size() +
           sizeof(Segment) * segments.size() + sizeof(FeatureValue) * values.size();
  }
};

// Rules that the search can treat alike, since their gaps go the same way. The best is first.
struct RuleGroup {
  std::vector<ScoredRule> rules;

  const ScoredRule& best() const { return rules.front(); }
};

struct ScoredSide {
  Symbols source;  // empty for rules that are not from the store
  std::vector<RuleGroup> groups;
};

}  // namespace hiero
