// How often a rule loses or invents a negation or a content word.
#include "features/feature.hpp"

namespace hiero {

class MeaningFaults : public RuleFeature {
  // The names are in the order of Fault::Kind.
  std::vector<FeatureName> names() const override {
    return {
        {"negations", {}}, {"implied_negations", {}}, {"dropped_words", {}}, {"added_words", {}}};
  }

  void score(const RuleContext& rule, Scores scores) const override {
    if (!rule.meaning) return;
    words_.clear();
    std::copy_if(rule.target.begin(), rule.target.end(), std::back_inserter(words_),
                 [](Symbol symbol) { return symbol >= kFirstWord; });
    const auto linked = [&](int source, int target) {
      return rule.commonest.links[target] >> source & 1;
    };
    std::array<int, 4> counts{};
    for (const Fault& fault : rule.meaning->faults(rule.source, words_, linked))
      ++counts[fault.kind];
    for (uint32_t kind = 0; kind < counts.size(); ++kind) scores.add_nonzero(kind, counts[kind]);
  }

  mutable Symbols words_;  // Scratch space, reused to avoid allocations.
};

std::unique_ptr<RuleFeature> meaning_faults() { return std::make_unique<MeaningFaults>(); }

}  // namespace hiero
