// What a feature function is. docs/internals/adding-a-feature.md shows one of each kind.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/feature_ids.hpp"
#include "core/sentence.hpp"
#include "features/lexical_weights.hpp"
#include "index/words.hpp"

namespace hiero {

struct FeatureName {
  const char* name;
  // Before tuning. Without one, only the systems that name it in grammar/defaults.py have it.
  std::optional<double> weight;
};

// Takes a function's values, each by its place among the function's names.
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
  uint64_t source_words;  // bit i is set if source[i] is a word
  double count, source_count, target_count;
  Count times;                    // how often it was seen; `count` shares each time among rules
  const Occurrence& commonest;    // its commonest alignment
  BothWays lexical_weights;       // under its best or its commonest alignment, as the system has it
  const LexicalWeights& lexical;  // the probabilities of its word pairs
};

// Depends on a rule alone, and is worked out once, when the rule is loaded.
class RuleFeature {
 public:
  virtual ~RuleFeature() = default;
  virtual std::vector<FeatureName> names() const = 0;
  virtual void score(const RuleContext& rule, Scores scores) const = 0;
};

struct WordContext {
  const Word* word;  // null at the end of the sentence
  float lm;          // its log probability in the language model, or zero without one
};

// Depends on the target words so far. Hypotheses merge only if their states are equal, so a state
// should hold no more than later scores need. The first word of a sentence has state zero.
class StatefulFeature {
 public:
  using State = uint64_t;

  virtual ~StatefulFeature() = default;
  virtual std::vector<FeatureName> names() const = 0;
  // Called once, and only in a model that judges words against the whole sentence.
  virtual void lend(Lexicon&, Words&) {}
  // Returns false to sit this sentence out, which then costs nothing.
  virtual bool start(const Sentence&) { return true; }
  // The state to estimate a phrase's scores from, before it is known what comes before it.
  virtual State no_context() const { return 0; }
  virtual State score(State state, WordContext next, Scores scores) = 0;
};

}  // namespace hiero
