// Loads a source side's best rules under the present weights, and remembers them.
#pragma once

#include "grammar/scorer.hpp"
#include "grammar/target_changes.hpp"

namespace hiero {

struct GrammarOptions {
  // How many of a side's commonest rules get scored, by the gaps that it has.
  size_t gapless = SIZE_MAX, inner_gaps = SIZE_MAX, edge_gaps = SIZE_MAX;
  size_t table_limit = SIZE_MAX;  // the best of those, which get searched
  bool best_alignment = true;
  bool has_labels = false;       // source sides may be tree fragments
  bool orient_invented = false;  // or else a word that passes through moves for free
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

  void set_weights(std::vector<double> values) {
    weights = std::move(values);
    forget_sides();
  }

  // `banned` holds source keys, each followed by a target key.
  void set_revision(uint64_t revision, std::set<Bytes> banned) {
    index.blocks.set_revision(revision);
    target_changes_.clear();
    banned_ = std::move(banned);
    lexicon.clear();
    forget_sides();
  }

  // Gets back within the budget. Rules and words that were handed out are no longer valid.
  void trim() {
    if (side_bytes() > budget_ / 4) forget_sides();
    if (lexicon.bytes() > budget_ / 16) lexicon.clear();
    if (language_bytes() + target_changes_.bytes() > budget_ / 16 * 5) forget_everything();
  }

  size_t bytes() const {
    return index.blocks.bytes() + target_changes_.bytes() + side_bytes() + lexicon.bytes() +
           language_bytes();
  }

  // Visits the `wanted` commonest rules of a side with their features, banned or not.
  template <class Visit>
  void each_rule(View key, size_t wanted, Visit visit) {
    const auto hash_of = [&](Symbol id) { return words[id]->hash; };
    SideRules side = index.commonest(key, std::max(wanted, kTypical), hash_of);
    const size_t typical = std::min(side.rules.size(), kTypical);
    select_commonest(side.rules, side.rules.size(), typical, hash_of);
    Symbols source = source_symbols(key);
    uint64_t is_word = 0;
    for (size_t i = 0; i < source.size(); ++i) {
      is_word |= uint64_t(source[i] >= kFirstWord && !is_label(source[i])) << i;
    }
    if (source.empty()) throw Damaged("a rule has no source");
    features_.start(std::move(source), is_word, side, typical);
    select_commonest(side.rules, side.rules.size(), wanted, hash_of);
    side.rules.resize(std::min(side.rules.size(), wanted));
    if (index.blocks.has_changes()) target_changes_.add_to(side.rules);
    words.load(side.rules);
    for (const StoredRule& rule : side.rules) {
      features_.compute(rule, scratch_);
      visit(rule, scratch_, side.count);
    }
  }

  bool loads_inner_gaps() const { return options_.inner_gaps > 0; }

  bool is_banned(View source, View target) const {
    return !banned_.empty() && banned_.count(Bytes(source).append(target));
  }

  ScoredSide side(const Bytes& key) {
    const uint64_t hash = text_hash(key);
    if (const ScoredSide* known = sides_.find(hash)) return *known;
    const Symbols source = source_symbols(key);
    const bool has_gaps = std::count(source.begin(), source.end(), kGap);
    const size_t wanted = key.back() ? options_.edge_gaps
                          : has_gaps ? options_.inner_gaps
                                     : options_.gapless;
    if (!wanted) return {};
    scorer_.start();
    each_rule(key, wanted, [&](const StoredRule& stored, RuleFeatures& found, Count) {
      if (is_banned(key, stored.target)) return;
      found.values.push_back({feature::rules, 1});
      scorer_.add(found, [&](Symbol id) { return words[id]; });
    });
    return sides_.put(hash, scorer_.finish(source, options_.table_limit));
  }

  // A rule that is not stored, of these words and then these gaps.
  ScoredSide invent(const std::vector<std::string>& target, const std::vector<int>& gaps,
                    uint64_t linked_to, std::vector<FeatureValue> values) {
    RuleFeatures rule;
    for (size_t i = 0; i < target.size(); ++i) rule.target.push_back(Symbol(kFirstWord + i));
    for (const int gap : gaps) rule.target.push_back(kGap + gap);
    rule.note.links.assign(target.size(), linked_to);
    rule.values = std::move(values);
    for (int i = 0; options_.orient_invented && gaps.empty() && i < 8; ++i)
      rule.orientations.push_back(std::log(kUsualOrientations[i % 4]));
    scorer_.start();
    scorer_.add(rule, [&](Symbol id) { return words.add(target[id - kFirstWord]); });
    return scorer_.finish({}, 1);
  }

  Index index;
  Lexicon lexicon;
  std::vector<LanguageModel> models;
  Words words;
  std::vector<double> weights;

 private:
  // How many of a side's commonest rules say what orientations to expect of the others.
  static constexpr size_t kTypical = 16;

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

  size_t side_bytes() const { return scorer_.bytes() + sides_.bytes(); }
  void forget_sides() {
    sides_.clear();
    scorer_.clear();
  }

  void forget_everything() {
    forget_sides();
    words.clear();
    labels_.clear();
    for (LanguageModel& model : models) model.clear();
  }

  GrammarOptions options_;
  size_t budget_;
  TargetChanges target_changes_{index.source, budget_ / 8};
  Scorer scorer_{weights, models};
  SideFeatures features_{lexicon, options_.best_alignment};
  FlatMap<ScoredSide> sides_;
  std::set<Bytes> banned_;
  FlatMap<bool> labels_;
  RuleFeatures scratch_;
};

}  // namespace hiero
