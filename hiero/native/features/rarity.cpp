// Features for how much evidence a rule has, which smooth its relative frequencies.
#include "features/feature.hpp"

namespace hiero {

class Rarity : public RuleFeature {
  std::vector<FeatureName> names() const override {
    return {{"frequency", 0.0}, {"rarity", -1.1}, {"source_rarity", 0.8}, {"target_rarity", -2.5}};
  }

  void score(const RuleContext& rule, Scores scores) const override {
    scores.add_nonzero(0, std::log(double(rule.times)));
    scores.add(1, 1 / double(rule.times));
    scores.add(2, 1 / (1 + rule.source_count));
    scores.add(3, 1 / (1 + rule.target_count));
  }
};

std::unique_ptr<RuleFeature> rarity() { return std::make_unique<Rarity>(); }

}  // namespace hiero
