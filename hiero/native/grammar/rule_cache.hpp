// Holds scored rules: each source side's best stored rules, and the rules invented for a sentence.
#pragma once

#include "grammar/rule_filter.hpp"
#include "grammar/rule_reader.hpp"
#include "scoring/rule_scorer.hpp"
#include "scoring/scorers.hpp"

namespace hiero {

// A rule that is not in the store, but is made for one sentence.
struct InventedRule {
  std::vector<const Word*> words;  // The target's words. The word ids in `features` are ignored.
  RuleFeatures features;
};

// Every ScoredSide that the cache returns stays valid until `clear`.
class RuleCache {
 public:
  RuleCache(RuleReader& reader, Scorers& scorers, const GrammarOptions& options)
      : options(options),
        reader_(reader),
        scorers_(scorers),
        scorer_(scorers.weights, scorers.models) {}

  // Returns a source side's best stored rules among those that meet the requirements. Rules are
  // filtered before the table limit applies, so a refused rule does not take an allowed one's
  // place.
  ScoredSide side(const Bytes& key, const Requirements& required) {
    const uint64_t hash = mix(text_hash(key), required.cache_key());
    if (const ScoredSide* known = sides_.find(hash)) return *known;
    const Symbols source = source_symbols(key);
    const bool has_gaps = std::count(source.begin(), source.end(), kGap);
    const size_t wanted = key.back() ? options.edge_gaps
                          : has_gaps ? options.inner_gaps
                                     : options.gapless;
    if (!wanted) return {};
    scorer_.start();
    reader_.each_rule(key, wanted, [&](const StoredRule& stored, RuleFeatures& found, Count) {
      words_.clear();
      for (const Symbol id : found.target) {
        if (id >= kFirstWord) words_.push_back(scorers_.words[id]);
      }
      if (!required.allow({key, stored.target, words_})) return;
      found.values.push_back({feature::rules, 1});
      scorer_.add(found, words_);
    });
    return sides_.put(hash, scorer_.finish(source, options.table_limit));
  }

  // Returns the rules that `make` invents from a side's stored rules, which are cached as those
  // are.
  template <class Make>
  ScoredSide derived_side(const Bytes& key, const Requirements& required, Make make) {
    const uint64_t hash = mix(mix(text_hash(key), required.cache_key()), 1);
    if (const ScoredSide* known = sides_.find(hash)) return *known;
    std::vector<InventedRule> rules = make();
    scorer_.start();
    for (InventedRule& rule : rules) scorer_.add(rule.features, rule.words);
    return sides_.put(hash, scorer_.finish({}, options.table_limit));
  }

  // Scores one invented rule, whose target is `target` followed by `gaps`. Every target word is
  // linked to the source positions in the bit set `linked_to`.
  ScoredSide invent(const std::vector<std::string>& target, const std::vector<int>& gaps,
                    uint64_t linked_to, std::vector<FeatureValue> values) {
    std::vector<InventedRule> rules(1);
    for (const std::string& text : target) rules[0].words.push_back(&scorers_.words.add(text));
    RuleFeatures& rule = rules[0].features;
    rule.target.assign(target.size(), kFirstWord);
    for (const int gap : gaps) rule.target.push_back(kGap + gap);
    rule.occurrence.links.assign(target.size(), linked_to);
    rule.values = std::move(values);
    return invent(rules);
  }

  // Scores invented rules that share a source side. The table limit does not apply to them.
  ScoredSide invent(std::vector<InventedRule>& rules) {
    scorer_.start();
    for (InventedRule& invented : rules) {
      RuleFeatures& rule = invented.features;
      if (options.orient_invented && rule.target.size() == invented.words.size() &&
          rule.orientations.empty()) {
        for (int i = 0; i < 8; ++i)
          rule.orientations.push_back(std::log(kUsualOrientations[i % 4]));
      }
      scorer_.add(rule, invented.words, &scorers_.features);
    }
    return scorer_.finish({}, rules.size());
  }

  // Whether a feature is one of an imported model's own, which are numbered after all others.
  bool is_imported_feature(uint32_t id) const { return id >= scorers_.features.size(); }

  size_t bytes() const { return scorer_.bytes() + sides_.bytes(); }
  void clear() {
    sides_.clear();
    scorer_.clear();
  }

  GrammarOptions options;  // The cache must be cleared after a change.

 private:
  RuleReader& reader_;
  Scorers& scorers_;
  RuleScorer scorer_;
  FlatMap<ScoredSide> sides_;
  std::vector<const Word*> words_;  // Scratch space, reused to avoid allocations.
};

}  // namespace hiero
