// One step of a translation: applying a rule, and scoring the target words that this emits.
#pragma once

#include "search/chart.hpp"
#include "search/options.hpp"
#include "search/word_order.hpp"

namespace hiero {

// A group of rules that may be applied next at one site, with the scores that depend only on the
// site.
struct Choice {
  const RuleGroup* group = nullptr;
  // The weighted reordering and other features that the search space adds for this site.
  double score = 0;
  Site site = 0;
  int progress = 0;                       // How many stacks the step advances.
  float estimate = 0;                     // `score`, plus the future cost after the step.
  Orientation previous = kNoOrientation;  // This rule's orientation from what precedes it.
  Orientation next = kNoOrientation;      // The last phrase's orientation towards this rule.
};

// Sums weighted features, and also records them in `values` if that is not null.
struct FeatureSum {
  const std::vector<double>& weights;
  std::vector<FeatureValue>* values = nullptr;
  double score = 0;

  void add(uint32_t id, float value) {
    score += weights[id] * value;
    if (values) values->push_back({id, value});
  }

  void add(OrderCost cost) {
    add(feature::order_near, cost.near);
    add(feature::order_far, cost.far);
  }
};

inline Orientation orientation(Span from, Span to) {
  if (to.begin == from.end) return kMonotone;
  if (to.end == from.begin) return kSwap;
  return to.begin > from.begin ? kJumpRight : kJumpLeft;
}

// The source words that an applied rule and its gaps covered.
struct Placement {
  Site site;
  Span span;
  std::vector<Span> gaps;
  // For each source symbol of the rule, its position in the sentence, or -1 if it is not a word.
  std::vector<int> symbol_words;
  Slice<Symbol> fragment;  // The source side, if the rule is a tree rule.
  // The gaps that turn a phrase into a phrase-based rule, in target order.
  std::vector<int> added_gaps;
};

struct TracedWord {
  const Word* word;
  Site site;     // Where the word's rule was applied.
  double score;  // The weighted scores that the language models and stateful features gave it.
};

// A full record of a step. The search keeps only scores, and replays the chosen steps to get this.
struct Trace {
  std::vector<FeatureValue> values;
  std::vector<TracedWord> words;
  std::vector<Placement> placements;
};

// What the scores of later steps depend on, besides the state of the search space.
struct Context {
  std::array<LmState, kMaxModels> lm{kSentenceStart, kSentenceStart};
  uint32_t features = 0;  // The state of the stateful features.
  // The last rule, while its orientation towards the next one is still to be scored.
  const ScoredRule* last = nullptr;
  // The joint model's state depends on all the words so far. Hypotheses recombine regardless of it,
  // and keep the state of the better one.
  JointState joint = 0;

  uint64_t lm_hash() const { return uint64_t{lm[0]} << 32 | lm[1]; }
  uint64_t hash() const { return mix(mix(lm_hash(), features), last ? last->next_hash : 0); }
};

// A polynomial hash of a string of words, so that the hashes of two strings can be concatenated.
struct StringHash {
  uint64_t hash = 0, scale = 1;

  void append(StringHash more) {
    hash = hash * more.scale + more.hash;
    scale *= more.scale;
  }
};

// Accumulates the score and the context of one step. It also fills `trace`, if that is not null.
class Extension {
 public:
  Extension(Scorers& scorers, Context before, Trace* trace)
      : context(before), trace(trace), scorers_(scorers) {}

  void add(uint32_t id, float value) {
    score += scorers_.weights[id] * value;
    if (trace) trace->values.push_back({id, value});
  }

  void apply(const Choice& choice, const ScoredRule& rule) {
    score += choice.score;
    leave(choice.next);
    score += rule.score;
    if (trace) trace->values.insert(trace->values.end(), rule.values.begin(), rule.values.end());
    if (trace && rule.dropped) trace->values.push_back({feature::joint_dropped, rule.dropped});
    if (rule.oriented() && choice.previous != kNoOrientation) {
      add(feature::previous_monotone + choice.previous, rule.orientations[choice.previous]);
      context.last = &rule;
    }
  }

  // Scores the last phrase's orientation towards the next, if that is still to be scored.
  void leave(Orientation next) {
    if (context.last) add(feature::next_monotone + next, context.last->orientations[4 + next]);
    context.last = nullptr;
  }

  // Scores the words of one segment of a rule.
  void emit(const ScoredRule& rule, size_t segment, Site site) {
    for (int at = rule.segments[segment].begin; at < rule.segments[segment].end; ++at) {
      const Word& word = *rule.words[at];
      const double score_before = score;
      score_word(&word);
      if (scorers_.joint) {
        const JointStep step =
            scorers_.joint->step(context.joint, word.joint_row, rule.anchors[at]);
        add(feature::joint_words, step.word);
        add(feature::joint_links, step.link);
        context.joint = step.next;
      }
      string_hash.append({word.hash, 0x9E3779B97F4A7C15});
      if (trace) trace->words.push_back({&word, site, score - score_before});
    }
  }

  void end_sentence(const Sentence& sentence) {
    if (!sentence.is_fragment) {
      score_word(nullptr);
      add(feature::sentence, 1);
      if (scorers_.joint) add(feature::joint_links, scorers_.joint->end(context.joint));
    }
    context = {};
  }

  // Records in the trace that a match, with its gaps, covers `whole`.
  void place(const Match& match, Site site, Span whole) {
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
  StringHash string_hash;
  Trace* trace;

 private:
  // Scores a word with the language models and the stateful features. Null means the sentence's
  // end.
  void score_word(const Word* word) {
    float lm = 0;
    for (size_t model = 0; model < scorers_.models.size(); ++model) {
      const LmStep step =
          scorers_.models[model].step(context.lm[model], word ? word->tokens[model] : kSentenceEnd);
      add(kModelFeatures[model], step.score);
      context.lm[model] = step.next;
      if (model == 0) lm = step.score;
    }
    if (!scorers_.features.has_state()) return;
    for (const auto& [id, value] : scorers_.features.score_word(context.features, {word, lm}))
      add(id, value);
  }

  Scorers& scorers_;
};

}  // namespace hiero
