// The log relative frequencies of a rule, given its target side and given its source side.
#include "features/feature.hpp"

namespace hiero {

class RelativeFrequencies : public RuleFeature {
  std::vector<FeatureName> names() const override {
    return {{"p_source_given_target", 0.55}, {"p_target_given_source", 0.5}};
  }

  void score(const RuleContext& rule, Scores scores) const override {
    scores.add(0, std::log(rule.count / rule.target_count));
    scores.add(1, std::log(rule.count / std::max(rule.source_count, rule.count)));
  }
};

std::unique_ptr<RuleFeature> relative_frequencies() {
  return std::make_unique<RelativeFrequencies>();
}

}  // namespace hiero
