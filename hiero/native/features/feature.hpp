// The interfaces of feature functions. docs/internals/adding-a-feature.md shows one of each kind.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/feature_ids.hpp"
#include "core/sentence.hpp"
#include "features/lexical_weights.hpp"
#include "index/words.hpp"
#include "meaning/meaning.hpp"

namespace hiero {

struct FeatureName {
  const char* name;
  // The weight before tuning. A feature without one is used only by the systems that name it in
  // hiero/grammar/defaults.py.
  std::optional<double> weight;
};

// Collects a feature function's values. `place` is the index of a value's name in `names()`.
class Scores {
 public:
  Scores(uint32_t first, std::vector<FeatureValue>& values) : first_(first), values_(values) {}

  void add(uint32_t place, double value) { values_.push_back({first_ + place, float(value)}); }
  void add_nonzero(uint32_t place, double value) {
    if (value != 0) add(place, value);
  }

 private:
  uint32_t first_;
  std::vector<FeatureValue>& values_;
};

// A rule with its counts. Symbols from kFirstWord up are words, and the others gaps.
struct RuleContext {
  const Symbols &source, &target;
  uint64_t source_words;  // Bit i is set if source[i] is a word.
  double count, source_count, target_count;
  // How often the rule was extracted. `count` is less, since a phrase's rules share each time.
  Count times;
  const Occurrence& commonest;    // The rule's commonest alignment.
  BothWays lexical_weights;       // Under its best or commonest alignment, as the options say.
  const LexicalWeights& lexical;  // The probabilities of its word pairs.
  Meaning* meaning;               // Null if the model does not check meaning.
};

// A feature that depends on the rule alone. It is computed once, when the rule is loaded.
class RuleFeature {
 public:
  virtual ~RuleFeature() = default;
  virtual std::vector<FeatureName> names() const = 0;
  virtual void score(const RuleContext& rule, Scores scores) const = 0;
};

struct WordContext {
  const Word* word;  // Null at the end of the sentence.
  float lm;          // The word's log probability in the language model, or zero without one.
};

// A feature that depends on the target words so far. Hypotheses recombine only if their states are
// equal, so a state should hold no more than later scores need. A sentence starts in state zero.
class StatefulFeature {
 public:
  using State = uint64_t;

  virtual ~StatefulFeature() = default;
  virtual std::vector<FeatureName> names() const = 0;
  // Gives the feature access to the lexicon. It is called once, and only for a model that was
  // trained with `--sentence-lexicon`.
  virtual void lend(Lexicon&, Words&) {}
  // Prepares for a sentence. Return false to skip the feature for this sentence, at no cost.
  virtual bool start(const Sentence&) { return true; }
  // The state from which a phrase's score is estimated while its left context is unknown.
  virtual State no_context() const { return 0; }
  // Adds the values for the next word, and returns the state after it.
  virtual State score(State state, WordContext next, Scores scores) = 0;
};

}  // namespace hiero
