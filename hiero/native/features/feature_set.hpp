// A model's feature functions. It assigns the feature ids, and combines the functions' states into
// one.
#pragma once

#include "core/interned.hpp"
#include "features/feature.hpp"

namespace hiero {

class FeatureSet {
 public:
  enum class Kind { kSearch, kRule, kStateful };
  struct Entry {
    FeatureName name;
    Kind kind;
  };

  FeatureSet() {
    for (const char* name : kSearchFeatures) entries_.push_back({{name, {}}, Kind::kSearch});
  }

  void add(std::unique_ptr<RuleFeature> function) {
    const uint32_t first = number(function->names(), Kind::kRule);
    rule_.push_back({first, std::move(function)});
  }

  void add(std::unique_ptr<StatefulFeature> function) {
    const uint32_t first = number(function->names(), Kind::kStateful);
    stateful_.push_back({first, std::move(function)});
  }

  const std::vector<Entry>& entries() const { return entries_; }
  uint32_t size() const { return uint32_t(entries_.size()); }

  void score_rule(const RuleContext& rule, std::vector<FeatureValue>& values) const {
    for (const auto& [first, function] : rule_) function->score(rule, {first, values});
  }

  void lend(Lexicon& lexicon, Words& words) {
    for (auto& one : stateful_) one.function->lend(lexicon, words);
  }

  // Starts the stateful functions on a sentence, which invalidates all earlier states.
  void start(const Sentence& sentence) {
    active_.clear();
    for (auto& one : stateful_) {
      if (one.function->start(sentence)) active_.push_back(&one);
    }
    states_ = {};
    states_(0, {});
    no_context = 0;
    for (auto one = active_.rbegin(); one != active_.rend(); ++one) {
      no_context = number({(*one)->function->no_context(), no_context});
    }
  }

  bool has_state() const { return !active_.empty(); }

  // Advances `state` past a word, and returns the word's values, which are valid until the next
  // call.
  const std::vector<FeatureValue>& score_word(uint32_t& state, WordContext next) {
    values_.clear();
    state = advance(0, state, next);
    return values_;
  }

  // The combined state for estimating a phrase whose left context is unknown.
  uint32_t no_context = 0;

 private:
  template <class Function>
  struct Numbered {
    uint32_t first;
    std::unique_ptr<Function> function;
  };

  // A link in an interned list of states: one function's state, and the number of the list for the
  // functions after it. List 0 is all zeros.
  struct States {
    StatefulFeature::State own = 0;
    uint32_t others = 0;
  };

  uint32_t number(const std::vector<FeatureName>& names, Kind kind) {
    for (const FeatureName& name : names) {
      for (const Entry& entry : entries_) {
        if (View(entry.name.name) == name.name) {
          throw std::logic_error(std::string("two features are named ") + name.name);
        }
      }
      entries_.push_back({name, kind});
    }
    return uint32_t(entries_.size() - names.size());
  }

  uint32_t advance(size_t function, uint32_t state, WordContext next) {
    if (function == active_.size()) return 0;
    const States before = states_[state];
    const auto& [first, one] = *active_[function];
    return number({one->score(before.own, next, {first, values_}),
                   advance(function + 1, before.others, next)});
  }

  uint32_t number(States states) { return states_(mix(mix(0, states.own), states.others), states); }

  std::vector<Entry> entries_;
  std::vector<Numbered<RuleFeature>> rule_;
  std::vector<Numbered<StatefulFeature>> stateful_;
  std::vector<Numbered<StatefulFeature>*> active_;
  Interned<States> states_;
  std::vector<FeatureValue> values_;
};

}  // namespace hiero
