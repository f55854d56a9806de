// How well the words of each side of a rule are accounted for by those of the other.
#include "features/feature.hpp"

namespace hiero {

static double floored_log(double product) { return std::log(std::max(product, 1e-300)); }

class LexicalScores : public RuleFeature {
  std::vector<FeatureName> names() const override {
    return {{"lex_target_given_source", 0.1},
            {"lex_source_given_target", 0.05},
            {"best_target_given_source", 0.17},
            {"best_source_given_target", 0.13},
            {"insertions", 0.0},
            {"deletions", -1.4},
            {"unaligned_target", 0.0},
            {"unaligned_source", -0.25}};
  }

  void score(const RuleContext& rule, Scores scores) const override {
    scores.add(0, floored_log(rule.lexical_weights.target));
    scores.add(1, floored_log(rule.lexical_weights.source));

    const auto [likeliest, unaccounted] = rule.lexical.likeliest();
    scores.add_nonzero(2, floored_log(likeliest.target));
    scores.add_nonzero(3, floored_log(likeliest.source));
    scores.add_nonzero(4, unaccounted.target);
    scores.add_nonzero(5, unaccounted.source);

    const std::vector<uint64_t>& links = rule.commonest.links;
    uint64_t linked = 0;
    for (const uint64_t sources : links) linked |= sources;
    scores.add_nonzero(6, double(std::count(links.begin(), links.end(), 0)));
    scores.add_nonzero(7, __builtin_popcountll(rule.source_words & ~linked));
  }
};

std::unique_ptr<RuleFeature> lexical_scores() { return std::make_unique<LexicalScores>(); }

}  // namespace hiero
