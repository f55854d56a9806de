// Estimates what the untranslated words will score.
#pragma once

#include "search/chart.hpp"

namespace hiero {

// The best score that each span could have by itself, worked out bottom-up.
class FutureCost {
 public:
  explicit FutureCost(const Chart& chart)
      : size_(chart.sentence.size()), best_((size_ + 1) * (size_ + 1), -INFINITY) {
    std::vector<std::vector<const Match*>> by_width(size_ + 1);
    for (const Match& match : chart.matches) by_width[match.core.size()].push_back(&match);
    for (int width = 1; width <= size_; ++width) {
      for (const Match* match : by_width[width]) {
        // A rule with a gap at an edge is left out, since that gap may have no words to take.
        if (match->left_gap || match->right_gap) continue;
        float gaps = 0;
        for (const Span gap : match->inner_gaps) gaps += at(gap);
        at(match->core) = std::max(at(match->core), match->side.groups[0].best().estimate + gaps);
      }
      for (int begin = 0, end = width; end <= size_; ++begin, ++end) {
        float& best = at({begin, end});
        for (int middle = begin + 1; middle < end; ++middle) {
          best = std::max(best, at({begin, middle}) + at({middle, end}));
        }
      }
    }
  }

  // Returns the best estimate for translating all the words that are not covered.
  float operator()(Positions covered) const {
    float total = 0;
    each_run(~covered & positions({0, size_}),
             [&](Span run) { total += best_[run.begin * (size_ + 1) + run.end]; });
    return total;
  }

 private:
  float& at(Span span) { return best_[span.begin * (size_ + 1) + span.end]; }

  int size_;
  std::vector<float> best_;
};

// What the joint model will charge for the jumps that a hypothesis has put off. Without this, the
// beam fills with hypotheses that have skipped the hard words.
class JumpsAhead {
 public:
  explicit JumpsAhead(const Chart& chart)
      : size_(chart.sentence.size()),
        all_(positions({0, size_})),
        weight_(chart.scorers.joint ? float(chart.scorers.weights[feature::joint_links]) : 0) {}

  // `last` is the span that was translated last.
  float operator()(Positions covered, Span last) const {
    const Positions left = all_ & ~covered;
    if (weight_ <= 0 || !left) return 0;
    const int runs = count_positions(left & ~(left << 1));
    const int way_back = std::max(last.begin - first_position(left), 0);
    const bool has_taken_end = !(left >> (size_ - 1));
    return -weight_ *
           (kRun * float(runs) + kWordBack * float(way_back) + kEarlyEnd * has_taken_end);
  }

 private:
  // Natural logs, chosen for the fewest search errors on dev sets.
  static constexpr float kRun = 1.5f, kWordBack = 0.15f, kEarlyEnd = 2.5f;

  int size_;
  Positions all_;
  float weight_;
};

}  // namespace hiero
