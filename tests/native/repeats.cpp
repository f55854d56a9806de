// How often a word repeats the word before it.
#include "features/feature.hpp"

namespace hiero {

class Repeats : public StatefulFeature {
  std::vector<FeatureName> names() const override { return {{"repeats", -1.0}}; }

  State score(State last, WordContext next, Scores scores) override {
    if (!next.word) return 0;
    scores.add(0, next.word->hash == last);
    return next.word->hash;
  }
};

std::unique_ptr<StatefulFeature> repeats() { return std::make_unique<Repeats>(); }

}  // namespace hiero
