// How many more words a rule's target has than its source.
#include "features/feature.hpp"

namespace hiero {

class Growth : public RuleFeature {
  std::vector<FeatureName> names() const override { return {{"growth", -0.1}}; }

  void score(const RuleContext& rule, Scores scores) const override {
    scores.add(0, double(rule.target.size()) - double(rule.source.size()));
  }
};

std::unique_ptr<RuleFeature> growth() { return std::make_unique<Growth>(); }

}  // namespace hiero
