// Reads a source side's rules from the index, and computes their unweighted features.
#pragma once

#include "grammar/options.hpp"
#include "scoring/rule_features.hpp"

namespace hiero {

class RuleReader {
 public:
  RuleReader(Index& index, Words& words, const FeatureSet& features, const GrammarOptions& options)
      : index(index),
        words(words),
        lexicon(index),
        meaning(index.source, words, lexicon),
        side_features_(features, lexicon, options.checks_meaning ? &meaning : nullptr,
                       options.best_alignment),
        has_labels_(options.has_labels) {}
  RuleReader(const RuleReader&) = delete;

  // Loads a source side's common rules, or all its rules if `wanted` is SIZE_MAX, and makes it the
  // side that `compute_features` works on.
  SideRules start_side(View key, size_t wanted) {
    SideRules side = wanted == SIZE_MAX ? index.all_rules(key) : index.common_rules(key);
    const size_t typical = std::min(side.rules.size(), kTypical);
    move_commonest_first(side.rules, typical);
    Symbols source = source_symbols(key);
    uint64_t is_word = 0;
    for (size_t i = 0; i < source.size(); ++i) {
      is_word |= uint64_t(source[i] >= kFirstWord && !is_label(source[i])) << i;
    }
    if (source.empty()) throw Damaged("a rule has no source");
    side_features_.start(std::move(source), is_word, side, typical);
    return side;
  }

  // Computes the features of a rule whose source side is the one that was started last.
  void compute_features(const StoredRule& rule, RuleFeatures& out) {
    side_features_.compute(rule, out);
  }

  // Calls visit(rule, features, the side's count) for the `wanted` commonest rules of a source
  // side. No rule is filtered out.
  template <class Visit>
  void each_rule(View key, size_t wanted, Visit visit) {
    SideRules side = start_side(key, wanted);
    move_commonest_first(side.rules, wanted);
    side.rules.resize(std::min(side.rules.size(), wanted));
    for (StoredRule& rule : side.rules) rule.target_count = index.target_count(rule);
    words.load(side.rules);
    for (const StoredRule& rule : side.rules) {
      compute_features(rule, scratch_);
      visit(rule, scratch_, side.count);
    }
  }

  void move_commonest_first(std::vector<StoredRule>& rules, size_t wanted) {
    select_commonest(rules, rules.size(), wanted, [&](Symbol id) { return words.hash(id); });
  }

  // The reader caches the lexicon's probabilities, and the facts about words that follow from them.
  size_t lexicon_bytes() const { return lexicon.bytes() + meaning.bytes(); }
  void clear_lexicon() {
    lexicon.clear();
    meaning.clear();
  }

  // The reader caches which source ids are tree labels.
  size_t label_bytes() const { return labels_.bytes(); }
  void clear_labels() { labels_.clear(); }

  Index& index;
  Words& words;
  Lexicon lexicon;
  Meaning meaning;

 private:
  // The orientation prior of a source side is estimated from this many of its commonest rules.
  static constexpr size_t kTypical = 16;

  // A tree label shares the source vocabulary with words, and differs by containing a space.
  bool is_label(Symbol id) {
    if (!has_labels_ || id >= kFirstStandIn) return false;
    if (const bool* known = labels_.find(id)) return *known;
    return labels_.put(id, index.source.source_word(id).find(' ') != std::string::npos);
  }

  SideFeatures side_features_;
  bool has_labels_;
  FlatMap<bool> labels_;
  RuleFeatures scratch_;
};

}  // namespace hiero
