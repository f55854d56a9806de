// One step of a translation: a rule applied, and the words that this lets out.
#pragma once

#include "search/chart.hpp"
#include "search/options.hpp"
#include "search/word_order.hpp"

namespace hiero {

// Rules that may come next, at one place in the sentence, and what the place itself costs.
struct Choice {
  const RuleGroup* group = nullptr;
  double score = 0;  // of the features that the space gives the place
  Site site = 0;
  int progress = 0;                       // how many stacks further on it leads
  float estimate = 0;                     // adds the future cost afterwards
  Orientation previous = kNoOrientation;  // of the rule, from what came before it
  Orientation next = kNoOrientation;      // of the last phrase, to this rule
};

// Sums weighted features, and lists them if there is a list.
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

// Where a rule ended up.
struct Placement {
  Site site;
  Span span;
  std::vector<Span> gaps;
  // For each source symbol of the rule, the word that it is, or -1.
  std::vector<int> symbol_words;
  Slice<Symbol> fragment;       // the source side of a tree rule
  std::vector<int> added_gaps;  // that make a phrase a phrase-based rule, in target order
};

struct TracedWord {
  const Word* word;
  Site site;     // Where the word's rule was applied.
  double score;  // The weighted scores that the language models and stateful features gave it.
};

// All that happened in a step. The search keeps only scores, and traces the steps that it chose.
struct Trace {
  std::vector<FeatureValue> values;
  std::vector<TracedWord> words;
  std::vector<Placement> placements;
};

// What the future's score depends on, besides the state of the space.
struct Context {
  std::array<LmState, kMaxModels> lm{kSentenceStart, kSentenceStart};
  uint32_t features = 0;             // the state of the stateful features
  const ScoredRule* last = nullptr;  // if its orientation to the next rule is still to be paid
  // It depends on all the words so far, so hypotheses merge in spite of it, and keep the best
  // one's.
  JointState joint = 0;

  uint64_t lm_hash() const { return uint64_t{lm[0]} << 32 | lm[1]; }
  uint64_t hash() const { return mix(mix(lm_hash(), features), last ? last->next_hash : 0); }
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

  // Pays for the last phrase's orientation, if that is still owed.
  void leave(Orientation next) {
    if (context.last) add(feature::next_monotone + next, context.last->orientations[4 + next]);
    context.last = nullptr;
  }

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
      spelling.append({word.hash, 0x9E3779B97F4A7C15});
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
  Spelling spelling;
  Trace* trace;

 private:
  // Null is the end of the sentence.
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
