// Applies the weights to the rules of one source side at a time, and keeps the best rules.
#pragma once

#include "scoring/rule_features.hpp"
#include "scoring/scored_rule.hpp"

namespace hiero {

class RuleScorer {
 public:
  RuleScorer(const std::vector<double>& weights, std::vector<LanguageModel>& models)
      : weights_(weights), models_(models) {}

  // Whether `add` works this feature out from a rule's words.
  static bool derives(uint32_t id) {
    return id == feature::words || id == feature::lm_unknown || id == feature::joints ||
           id == feature::hyphens;
  }

  // Scores a rule, whose target has these words. If `stateful` is given, its features join in the
  // estimate. They depend on the sentence, so pass it only for a rule that will not be reused.
  void add(RuleFeatures& found, const std::vector<const Word*>& words,
           FeatureSet* stateful = nullptr) {
    ScoredRule& rule = rules_.emplace_back();
    segments_.assign(1, {});
    int unknown = 0, next = 0;
    for (const Symbol symbol : found.target) {
      if (symbol >= kFirstWord) {
        unknown += words[next++]->lm_unknown;
        ++segments_.back().end;
        continue;
      }
      segments_.back().gap = uint8_t(symbol - kGap);
      rule.shape = rule.shape * 9 + symbol;
      segments_.push_back({segments_.back().end, segments_.back().end, 0, 0, 0});
    }
    rule.shape = rule.shape << 1 | (segments_.size() > 1 && segments_[0].end == 0);
    found.values.push_back({feature::words, float(words.size())});
    if (unknown) found.values.push_back({feature::lm_unknown, float(unknown)});
    for (const Word* word : words) {
      if (word->text == kJoint) found.values.push_back({feature::joints, 1});
      if (word->text == kHyphen) found.values.push_back({feature::hyphens, 1});
    }
    for (const auto& [id, value] : found.values) {
      if (id >= weights_.size()) throw Damaged("a rule has an unknown feature");
      rule.score += weights_[id] * value;
    }
    if (!found.orientations.empty()) orient(found.orientations, rule);
    estimate_segments(words);
    if (stateful && stateful->has_state()) estimate_stateful(words, *stateful);
    if (!models_.empty() && !words.empty()) {
      rule.first_token = words[0]->tokens[0];
      rule.first_score = models_[0].step(kNoContext, rule.first_token).score;
    }
    rule.estimate = float(rule.score) + segments_[0].lm_ahead + rule.best_previous + rule.best_next;
    if (!std::isfinite(rule.estimate)) throw Damaged("a rule's score is not a finite number");
    rule.words = arena_.copy(words);
    rule.segments = arena_.copy(segments_);
    rule.values = arena_.copy(found.values);
    rule.links = arena_.copy(found.occurrence.links);
  }

  // Starts a source side, and discards the rules of any side that was never finished.
  void start() { rules_.clear(); }

  // Returns the best `limit` rules, grouped by shape. Ties are broken by spelling, not by word ids,
  // which depend on the order in which the model learned its words.
  ScoredSide finish(const Symbols& source, size_t limit) {
    order_.clear();
    groups_.clear();
    for (const ScoredRule& rule : rules_) order_.push_back(&rule);
    std::sort(order_.begin(), order_.end(), [](const ScoredRule* a, const ScoredRule* b) {
      if (a->estimate != b->estimate) return a->estimate > b->estimate;
      return a->segments[0].tail < b->segments[0].tail;
    });
    order_.resize(std::min(order_.size(), limit));
    for (size_t first = 0; first < order_.size(); ++first) {
      if (!order_[first]) continue;
      group_.assign(1, *order_[first]);
      for (size_t at = first + 1; at < order_.size(); ++at) {
        if (order_[at] && order_[at]->shape == group_[0].shape) {
          group_.push_back(*std::exchange(order_[at], nullptr));
        }
      }
      groups_.push_back({arena_.copy(group_)});
    }
    return {arena_.copy(source), arena_.copy(groups_)};
  }

  // Frees every side that `finish` has returned.
  void clear() { arena_ = {}; }
  size_t bytes() const { return arena_.bytes(); }

 private:
  void orient(const std::vector<float>& orientations, ScoredRule& rule) {
    rule.orientations = arena_.copy(orientations);
    rule.best_previous = rule.best_next = -INFINITY;
    for (int i = 0; i < 8; ++i) {
      float& best = i < 4 ? rule.best_previous : rule.best_next;
      best = std::max(best, float(weights_[feature::previous_monotone + i] * orientations[i]));
    }
    rule.next_hash = text_hash(View(reinterpret_cast<const char*>(&orientations[4]), 16));
  }

  void estimate_segments(const std::vector<const Word*>& words) {
    double ahead = 0;
    uint64_t tail = 0;
    for (size_t at = segments_.size(); at--;) {
      Segment& segment = segments_[at];
      if (at + 1 < segments_.size()) tail = mix(tail, kGap + segment.gap);
      for (int i = segment.begin; i < segment.end; ++i) tail = mix(tail, words[i]->hash);
      for (size_t model = 0; model < models_.size(); ++model) {
        LmStep step{0, kNoContext};
        for (int i = segment.begin; i < segment.end; ++i) {
          step = models_[model].step(step.next, words[i]->tokens[model]);
          ahead += weights_[kModelFeatures[model]] * step.score;
        }
      }
      segment.lm_ahead = float(ahead);
      segment.tail = tail;
    }
  }

  // Estimates the stateful features as if the words had no gaps between them, and adds the estimate
  // to the first segment.
  void estimate_stateful(const std::vector<const Word*>& words, FeatureSet& features) {
    uint32_t state = features.no_context;
    LmStep step{0, kNoContext};
    for (const Word* word : words) {
      if (!models_.empty()) step = models_[0].step(step.next, word->tokens[0]);
      for (const auto& [id, value] : features.score_word(state, {word, step.score})) {
        segments_[0].lm_ahead += float(weights_[id] * value);
      }
    }
  }

  const std::vector<double>& weights_;
  std::vector<LanguageModel>& models_;
  Arena arena_;
  // Scratch space, reused to avoid allocations.
  std::vector<ScoredRule> rules_, group_;
  std::vector<const ScoredRule*> order_;
  std::vector<RuleGroup> groups_;
  std::vector<Segment> segments_;
};

}  // namespace hiero
