// Loads a source side's best rules under the present weights, and remembers them.
#pragma once

#include <unordered_map>

#include "grammar/rule_features.hpp"
#include "grammar/scored_rule.hpp"

namespace hiero {

struct GrammarOptions {
  size_t candidates = SIZE_MAX;   // a side's commonest rules, which get scored
  size_t table_limit = SIZE_MAX;  // the best of those, which get searched
  bool best_alignment = true;
  bool has_labels = false;  // source sides may be tree fragments
};

class Grammar {
 public:
  Grammar(RuleSource& source, GrammarOptions options, size_t budget)
      : index(source, budget / 8 * 3),
        lexicon(index),
        words(source, models),
        options_(options),
        budget_(budget) {}
  Grammar(const Grammar&) = delete;

  void add_model(std::unique_ptr<LmBackend> backend) {
    if (models.size() == kMaxModels) throw std::invalid_argument("too many language models");
    models.emplace_back(std::move(backend), budget_ / 16);
    forget_everything();
  }

  void set_weights(std::vector<double> values) { weights = std::move(values), forget_sides(); }

  // `banned` holds source keys, each followed by a target key.
  void set_revision(uint64_t revision, std::set<Bytes> banned) {
    index.blocks.set_revision(revision), banned_ = std::move(banned);
    lexicon.clear(), forget_sides();
  }

  // Gets back within the budget. Rules and words that were handed out are no longer valid.
  void trim() {
    if (side_bytes_ > budget_ / 4) forget_sides();
    if (lexicon.bytes() > budget_ / 16) lexicon.clear();
    if (language_bytes() > budget_ / 16 * 5) forget_everything();
  }

  size_t bytes() const {
    return index.blocks.bytes() + side_bytes_ + lexicon.bytes() + language_bytes();
  }

  // Visits the `wanted` commonest rules of a side with their features, banned or not.
  template <class Visit>
  void each_rule(View key, size_t wanted, Visit visit) {
    const auto hash_of = [&](Symbol id) { return words[id]->hash; };
    SideRules side = index.commonest(key, wanted, hash_of);
    words.load(side.rules);
    const size_t typical = std::min(side.rules.size(), options_.candidates);
    if (typical < side.rules.size()) rank_rules(side.rules, typical, hash_of);
    Symbols source = source_symbols(key);
    uint64_t is_word = 0;
    for (size_t i = 0; i < source.size(); ++i) {
      is_word |= uint64_t(source[i] >= kFirstWord && !is_label(source[i])) << i;
    }
    if (source.empty()) throw Damaged("a rule has no source");
    SideFeatures features(std::move(source), is_word, side, typical, lexicon,
                          options_.best_alignment);
    for (const StoredRule& rule : side.rules) {
      features.compute(rule, scratch_);
      visit(rule, scratch_, side.count);
    }
  }

  bool is_banned(View source, View target) const {
    return !banned_.empty() && banned_.count(Bytes(source).append(target));
  }

  const ScoredSide& side(const Bytes& key) {
    if (const auto known = sides_.find(key); known != sides_.end()) return known->second;
    std::vector<ScoredRule> rules;
    each_rule(key, options_.candidates, [&](const StoredRule& stored, RuleFeatures& found, Count) {
      if (is_banned(key, stored.target)) return;
      found.values.push_back({feature::rules, 1});
      rules.push_back(score(found, [&](Symbol id) { return words[id]; }));
    });
    ScoredSide side = group(std::move(rules));
    side.source = source_symbols(key);
    side_bytes_ += 200 + key.size();
    for (const RuleGroup& group : side.groups) {
      for (const ScoredRule& rule : group.rules) side_bytes_ += rule.bytes();
    }
    return sides_[key] = std::move(side);
  }

  // A rule that is not stored, of these words and then these gaps.
  ScoredSide invent(const std::vector<std::string>& target, const std::vector<int>& gaps,
                    uint64_t linked_to, std::vector<FeatureValue> values) {
    RuleFeatures rule;
    for (size_t i = 0; i < target.size(); ++i) rule.target.push_back(Symbol(kFirstWord + i));
    for (const int gap : gaps) rule.target.push_back(kGap + gap);
    rule.note.links.assign(target.size(), linked_to);
    rule.values = std::move(values);
    return group({score(rule, [&](Symbol id) { return words.add(target[id - kFirstWord]); })});
  }

  Index index;
  Lexicon lexicon;
  std::vector<LanguageModel> models;
  Words words;
  std::vector<double> weights;

 private:
  template <class WordOf>
  ScoredRule score(RuleFeatures& found, WordOf word_of) {
    ScoredRule rule;
    rule.links = found.note.links;
    rule.words.reserve(rule.links.size());
    rule.segments.push_back({});
    int unknown = 0;
    for (const Symbol symbol : found.target) {
      const uint8_t at = uint8_t(rule.words.size());
      if (symbol < kFirstWord) {
        rule.gaps.push_back(uint8_t(symbol - kGap)), rule.segments.push_back({at, at, 0, 0});
      } else {
        unknown += rule.words.emplace_back(word_of(symbol))->lm_unknown;
        ++rule.segments.back().end;
      }
    }
    found.values.push_back({feature::words, float(rule.words.size())});
    if (unknown) found.values.push_back({feature::lm_unknown, float(unknown)});
    rule.values = found.values;
    for (const auto& [id, value] : rule.values) {
      if (id >= weights.size()) throw Damaged("a rule has an unknown feature");
      rule.score += weights[id] * value;
    }
    if (found.oriented) orient(found.orientations, rule);
    estimate_segments(rule);
    rule.estimate =
        float(rule.score) + rule.segments[0].lm_ahead + rule.best_previous + rule.best_next;
    return rule;
  }

  void orient(const std::array<float, Note::kOrientations>& orientations, ScoredRule& rule) const {
    rule.oriented = true, rule.orientations = orientations;
    rule.best_previous = rule.best_next = -INFINITY;
    for (int i = 0; i < 8; ++i) {
      float& best = i < 4 ? rule.best_previous : rule.best_next;
      best = std::max(best, float(weights[feature::previous_monotone + i] * orientations[i]));
    }
    rule.next_hash = text_hash(View(reinterpret_cast<const char*>(&orientations[4]), 16));
  }

  void estimate_segments(ScoredRule& rule) {
    double ahead = 0;
    uint64_t tail = 0;
    for (size_t at = rule.segments.size(); at--;) {
      Segment& segment = rule.segments[at];
      if (at < rule.gaps.size()) tail = mix(tail, kGap + rule.gaps[at]);
      for (int i = segment.begin; i < segment.end; ++i) tail = mix(tail, rule.words[i]->hash);
      for (size_t model = 0; model < models.size(); ++model) {
        LmStep step{0, kNoContext};
        for (int i = segment.begin; i < segment.end; ++i) {
          step = models[model].step(step.next, rule.words[i]->tokens[model]);
          ahead += weights[kModelFeatures[model]] * step.score;
        }
      }
      segment.lm_ahead = float(ahead), segment.tail = tail;
    }
  }

  // Orders by nothing that depends on word ids, so that a model's history cannot show.
  ScoredSide group(std::vector<ScoredRule> rules) const {
    std::vector<ScoredRule*> order;
    for (ScoredRule& rule : rules) order.push_back(&rule);
    std::sort(order.begin(), order.end(), [](const ScoredRule* a, const ScoredRule* b) {
      if (a->estimate != b->estimate) return a->estimate > b->estimate;
      return a->segments[0].tail < b->segments[0].tail;
    });
    order.resize(std::min(order.size(), options_.table_limit));
    ScoredSide side;
    for (ScoredRule* rule : order) {
      auto group = std::find_if(side.groups.begin(), side.groups.end(), [&](const RuleGroup& g) {
        return g.best().gaps == rule->gaps && g.best().gap_first() == rule->gap_first();
      });
      if (group == side.groups.end()) group = side.groups.emplace(group);
      group->rules.push_back(std::move(*rule));
    }
    for (RuleGroup& group : side.groups) group.rules.shrink_to_fit();
    return side;
  }

  bool is_label(Symbol id) {
    if (!options_.has_labels) return false;
    if (const bool* known = labels_.find(id)) return *known;
    return labels_.put(id, index.source.source_word(id).find(' ') != std::string::npos);
  }

  size_t language_bytes() const {
    size_t total = words.bytes() + labels_.bytes();
    for (const LanguageModel& model : models) total += model.bytes();
    return total;
  }

  void forget_sides() { sides_.clear(), side_bytes_ = 0; }

  void forget_everything() {
    forget_sides(), words.clear(), labels_.clear();
    for (LanguageModel& model : models) model.clear();
  }

  GrammarOptions options_;
  size_t budget_, side_bytes_ = 0;
  std::unordered_map<Bytes, ScoredSide> sides_;
  std::set<Bytes> banned_;
  FlatMap<bool> labels_;
  RuleFeatures scratch_;
};

}  // namespace hiero
