// One step of a translation: a rule applied, and the words that this lets out.
#pragma once

#include "search/chart.hpp"
#include "search/word_order.hpp"

namespace hiero {

// Rules that may come next, at one place in the sentence, and what the place itself costs.
struct Choice {
  const RuleGroup* group = nullptr;
  const void* site = nullptr;             // a match or an edge, as the space likes
  int progress = 0;                       // how many stacks further on it leads
  float estimate = 0;                     // the cost of the place, and the rest cost afterwards
  Orientation previous = kNoOrientation;  // of the rule, from what came before it
  Orientation next = kNoOrientation;      // of the last phrase, to this rule
  std::array<FeatureValue, 5> values{};

  void set_order(OrderCost cost) {
    values[0] = {feature::order_near, cost.near};
    values[1] = {feature::order_far, cost.far};
  }

  double score(const std::vector<double>& weights) const {
    double total = 0;
    for (const auto& [id, value] : values) total += weights[id] * value;
    return total;
  }
};

inline Orientation orientation(Span from, Span to) {
  if (to.begin == from.end) return kMonotone;
  if (to.end == from.begin) return kSwap;
  return to.begin > from.begin ? kJumpRight : kJumpLeft;
}

// Where a rule ended up. A site occurs at most once in a derivation, so it names the rule.
struct Placement {
  const void* site;
  Span span;
  std::vector<Span> gaps;
  // For each source symbol of the rule, the word that it is, or -1.
  std::vector<int> symbol_words;
  Slice<Symbol> fragment;       // the source side of a tree rule
  std::vector<int> added_gaps;  // that make a phrase a phrase-based rule, in target order
};

// All that happened in a step. The search keeps only scores, and traces the steps that it chose.
struct Trace {
  std::vector<FeatureValue> values;
  std::vector<std::pair<const Word*, const void*>> words;  // each with the site of its rule
  std::vector<Placement> placements;
};

// What the future's score depends on, besides the state of the space.
struct Context {
  std::array<LmState, kMaxModels> lm{kSentenceStart, kSentenceStart};
  const ScoredRule* last = nullptr;  // if its orientation to the next rule is still to be paid

  uint64_t lm_hash() const { return uint64_t{lm[0]} << 32 | lm[1]; }
  uint64_t hash() const { return mix(lm_hash(), last ? last->next_hash : 0); }
};

// The hash of a string of words, which can be appended to another.
struct Spelling {
  uint64_t hash = 0, scale = 1;

  void append(Spelling more) {
    hash = hash * more.scale + more.hash;
    scale *= more.scale;
  }
};

class Extension {
 public:
  Extension(Grammar& grammar, Context before, Trace* trace)
      : context(before), trace(trace), grammar_(grammar) {}

  void add(uint32_t id, float value) {
    score += grammar_.weights[id] * value;
    if (trace) trace->values.push_back({id, value});
  }

  void apply(const Choice& choice, const ScoredRule& rule) {
    for (const auto& [id, value] : choice.values) add(id, value);
    leave(choice.next);
    score += rule.score;
    if (trace) trace->values.insert(trace->values.end(), rule.values.begin(), rule.values.end());
    if (rule.oriented() && choice.previous != kNoOrientation) {
      add(feature::previous_monotone + choice.previous, rule.orientations[choice.previous]);
      context.last = &rule;
    }
  }

  // Pays for the last phrase's orientation, if that is still owed.
  void leave(Orientation next) {
    if (context.last) add(feature::next_monotone + next, context.last->orientations[4 + next]);
    context.last = nullptr;
  }

  void emit(const ScoredRule& rule, size_t segment, const void* site) {
    for (int at = rule.segments[segment].begin; at < rule.segments[segment].end; ++at) {
      const Word& word = *rule.words[at];
      step_models(word.tokens);
      spelling.append({word.hash, 0x9E3779B97F4A7C15});
      if (trace) trace->words.emplace_back(&word, site);
    }
  }

  void end_sentence() {
    step_models({kSentenceEnd, kSentenceEnd});
    add(feature::sentence, 1);
    context = {};
  }

  void place(const Match& match, const void* site, Span whole) {
    if (!trace) return;
    Placement& placed = trace->placements.emplace_back(Placement{site, whole, {}, {}, {}, {}});
    for (int at = whole.begin; at < whole.end;) {
      const bool is_word = match.words >> at & 1;
      placed.symbol_words.push_back(is_word ? at : -1);
      at = is_word ? at + 1
                   : placed.gaps.emplace_back(match.gap(int(placed.gaps.size()), whole)).end;
    }
  }

  double score = 0;
  Context context;
  Spelling spelling;
  Trace* trace;

 private:
  void step_models(const std::array<LmToken, kMaxModels>& tokens) {
    for (size_t model = 0; model < grammar_.models.size(); ++model) {
      const LmStep step = grammar_.models[model].step(context.lm[model], tokens[model]);
      add(kModelFeatures[model], step.score);
      context.lm[model] = step.next;
    }
  }

  Grammar& grammar_;
};

// Gives equal values the same number, so that states compare and copy as integers.
template <class Value>
class Interned {
 public:
  template <class Make>
  uint32_t find_or_make(uint64_t hash, Make make) {
    if (const uint32_t* known = numbers_.find(hash)) return *known;
    values_.push_back(make());
    return numbers_.put(hash, uint32_t(values_.size() - 1));
  }

  uint32_t operator()(uint64_t hash, const Value& value) {
    return find_or_make(hash, [&] { return value; });
  }

  const Value& operator[](uint32_t number) const { return values_[number]; }

 private:
  FlatMap<uint32_t> numbers_;
  std::vector<Value> values_;
};

}  // namespace hiero
