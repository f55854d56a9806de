// Copies a source side's rules for one position in the sentence, and gives each target word its
// anchor: the first source word linked to it. The joint model needs anchors to score the words.
#pragma once

#include "scoring/scored_rule.hpp"
#include "scoring/scorers.hpp"

namespace hiero {

// The typical log probability of a word's link, which serves as its context-free estimate.
constexpr float kUsualLink = -0.3f;

class Anchoring {
 public:
  explicit Anchoring(Scorers& scorers) : scorers_(scorers) {}

  // Returns the anchored copies, ranked again by estimates that include the joint model's.
  // `symbol_words` holds each source symbol's position in the sentence, or -1 if it is not a word.
  // Without a joint model, the side is returned unchanged.
  ScoredSide operator()(const ScoredSide& side, const std::vector<int>& symbol_words) {
    if (!scorers_.joint) return side;
    words_ = 0;
    for (size_t symbol = 0; symbol < std::min<size_t>(symbol_words.size(), 64); ++symbol) {
      if (symbol_words[symbol] < 0) continue;
      words_ |= uint64_t{1} << symbol;
      places_[symbol] = Place(symbol_words[symbol] + 1);
    }
    groups_.clear();
    for (const RuleGroup& group : side.groups) {
      rules_.assign(group.rules.begin(), group.rules.end());
      order_.clear();
      for (ScoredRule& rule : rules_) order_.push_back(&anchor(rule));
      std::sort(order_.begin(), order_.end(), [](const ScoredRule* a, const ScoredRule* b) {
        return a->estimate != b->estimate ? a->estimate > b->estimate : a < b;
      });
      sorted_.clear();
      for (const ScoredRule* rule : order_) sorted_.push_back(*rule);
      groups_.push_back({arena_.copy(sorted_)});
      // The best group comes first.
      if (sorted_[0].estimate > groups_[0].best().estimate) std::swap(groups_[0], groups_.back());
    }
    return {side.source, arena_.copy(groups_)};
  }

 private:
  // Scales a word's context-free log probability, which is too pessimistic.
  static constexpr float kInContext = 0.7f;

  ScoredRule& anchor(ScoredRule& rule) {
    JointScorer& joint = *scorers_.joint;
    const std::vector<double>& weights = scorers_.weights;
    const float for_words = float(weights[feature::joint_words]);
    const float for_link = float(weights[feature::joint_links]) * kUsualLink;
    anchors_.clear();
    uint64_t linked = 0;
    for (const uint64_t links : rule.links) {
      linked |= links;
      anchors_.push_back(links & words_ ? places_[__builtin_ctzll(links & words_)] : 0);
    }
    for (uint64_t left = words_; left; left &= left - 1) {
      const int symbol = __builtin_ctzll(left);
      rule.dropped += joint.dropped(places_[symbol], !(linked >> symbol & 1));
    }
    segments_.assign(rule.segments.begin(), rule.segments.end());
    float ahead = 0;
    for (size_t at = segments_.size(); at--;) {
      for (int i = segments_[at].end; i-- > segments_[at].begin;) {
        rule.first_joint = kInContext * joint.estimate(rule.words[i]->joint_row, anchors_[i]);
        ahead += for_words * rule.first_joint + for_link;
        if (anchors_[i] && at == size_t(rule.gap_first())) rule.first_anchor = anchors_[i];
      }
      segments_[at].lm_ahead += ahead;
    }
    rule.score += weights[feature::joint_dropped] * rule.dropped;
    rule.estimate += float(weights[feature::joint_dropped]) * rule.dropped + ahead;
    rule.anchors = arena_.copy(anchors_);
    rule.segments = arena_.copy(segments_);
    return rule;
  }

  Scorers& scorers_;
  Arena arena_;
  uint64_t words_ = 0;  // A bit set of the source symbols that are words.
  std::array<Place, 64> places_{};
  // Scratch space, reused to avoid allocations.
  std::vector<ScoredRule> rules_, sorted_;
  std::vector<const ScoredRule*> order_;
  std::vector<RuleGroup> groups_;
  std::vector<Segment> segments_;
  std::vector<Place> anchors_;
};

}  // namespace hiero
