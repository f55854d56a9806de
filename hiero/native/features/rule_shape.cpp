// Where a rule's gaps are, and in what order it puts them.
#include "features/feature.hpp"

namespace hiero {

class RuleShape : public RuleFeature {
  std::vector<FeatureName> names() const override {
    return {{"one_gap", {}},   {"more_gaps", {}}, {"swapped_gaps", {}},
            {"edge_gaps", {}}, {"gap_first", {}}, {"head_final", {}}};
  }

  void score(const RuleContext& rule, Scores scores) const override {
    int gaps = 0;
    bool swapped = false;
    for (const Symbol symbol : rule.target) {
      if (symbol < kFirstWord) swapped |= symbol != kGap + gaps++;
    }
    scores.add_nonzero(0, gaps == 1);
    scores.add_nonzero(1, gaps > 1);
    scores.add_nonzero(2, swapped);
    scores.add_nonzero(3, (rule.source.front() == kGap) + (rule.source.back() == kGap));
    scores.add_nonzero(4, gaps && rule.target.front() < kFirstWord);
    scores.add_nonzero(5, (rule.commonest.flags & Occurrence::kHeadFinal) != 0);
  }
};

std::unique_ptr<RuleFeature> rule_shape() { return std::make_unique<RuleShape>(); }

}  // namespace hiero
