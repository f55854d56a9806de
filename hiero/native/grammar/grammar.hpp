// Loads a source side's best rules under the present weights, and remembers them.
#pragma once

#include "neural/joint_scorer.hpp"
#include "scoring/rule_scorer.hpp"

namespace hiero {

struct GrammarOptions {
  // How many of a side's commonest rules get scored, by the gaps that it has.
  size_t gapless = SIZE_MAX, inner_gaps = SIZE_MAX, edge_gaps = SIZE_MAX;
  size_t table_limit = SIZE_MAX;  // the best of those, which get searched
  bool best_alignment = true;
  bool has_labels = false;       // source sides may be tree fragments
  bool orient_invented = false;  // or else a word that passes through moves for free
  bool conserves_atoms = false;  // a rule is used only if its two sides have the same atoms
  bool is_imported = false;      // its rules carry their features, and it has no counts
};

// A rule that is made for one sentence.
struct InventedRule {
  std::vector<const Word*> words;  // those of `features.target`, whose ids do not count
  RuleFeatures features;
};

class Grammar {
 public:
  Grammar(RuleSource& source, FeatureSet features, GrammarOptions options, size_t budget)
      : features(std::move(features)),
        index(source, budget / 8 * 3),
        lexicon(index),
        words(source, models),
        side_features(this->features, lexicon, options.best_alignment),
        options_(options),
        budget_(budget) {}
  Grammar(const Grammar&) = delete;

  void add_model(std::unique_ptr<LmBackend> backend) {
    if (models.size() == kMaxModels) throw std::invalid_argument("too many language models");
    models.emplace_back(std::move(backend), budget_ / 16);
    forget_everything();
  }

  void add_joint_model(const JointNetwork& network, std::function<uint32_t(View word)> row_of) {
    joint_scorer_.emplace(network, widest_simd());
    words.joint_row = [row_of, rows = network.target.rows](View word) {
      return uint32_t(std::min<size_t>(row_of(word), rows - 1));
    };
    forget_everything();
  }

  // Readies the features that depend on the sentence.
  void start(const Sentence& sentence, size_t beam) {
    features.start(sentence);
    joint = joint_scorer_ && !sentence.joint_rows.empty() ? &*joint_scorer_ : nullptr;
    if (joint) joint->start(sentence.joint_rows, kJointSlots * (beam + 10));
  }

  void set_weights(std::vector<double> values) {
    if (values.size() < features.size()) throw std::invalid_argument("too few weights");
    weights = std::move(values);
    forget_sides();
  }

  // `tiers` are newest first. `banned` holds source keys, each followed by a target key.
  void set_revision(const std::vector<Tier>& tiers, std::set<Bytes> banned) {
    index.set_tiers(tiers);
    banned_ = std::move(banned);
    lexicon.clear();
    forget_sides();
  }

  // Gets back within the budget. Rules and words that were handed out are no longer valid.
  void trim() {
    if (side_bytes() > budget_ / 4) forget_sides();
    const size_t lexicon_share = budget_ / 16, language_share = budget_ / 16 * 5;
    if (lexicon.bytes() > lexicon_share) lexicon.clear();
    if (language_bytes() > language_share) forget_everything();
    // These two grow slowly, and with a small vocabulary never fill their shares.
    const size_t shares = lexicon_share + language_share;
    index.blocks.borrow(shares - std::min(shares, lexicon.bytes() + language_bytes()));
  }

  size_t bytes() const { return index.bytes() + side_bytes() + lexicon.bytes() + language_bytes(); }

  // Loads a side, with at least its `wanted` commonest rules, and readies `side_features` for them.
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
    side_features.start(std::move(source), is_word, side, typical);
    return side;
  }

  // Visits the `wanted` commonest rules of a side with their features, banned or not.
  template <class Visit>
  void each_rule(View key, size_t wanted, Visit visit) {
    SideRules side = start_side(key, wanted);
    move_commonest_first(side.rules, wanted);
    side.rules.resize(std::min(side.rules.size(), wanted));
    for (StoredRule& rule : side.rules) rule.target_count = index.target_count(rule);
    words.load(side.rules);
    for (const StoredRule& rule : side.rules) {
      side_features.compute(rule, scratch_);
      visit(rule, scratch_, side.count);
    }
  }

  void move_commonest_first(std::vector<StoredRule>& rules, size_t wanted) {
    select_commonest(rules, rules.size(), wanted, [&](Symbol id) { return words[id]->hash; });
  }

  bool loads_inner_gaps() const { return options_.inner_gaps > 0; }

  bool is_banned(View source, View target) const {
    return !banned_.empty() && banned_.count(Bytes(source).append(target));
  }

  // Equal for two sides that have the same atoms, if summed over their words.
  uint64_t atom_hash(View word) const {
    return options_.conserves_atoms && is_atom(word) ? text_hash(word) : 0;
  }

  uint64_t atom_hash(const Sentence& sentence, Positions among) const {
    uint64_t atoms = 0;
    for (; among; among &= among - 1) atoms += atom_hash(sentence.words[first_position(among)]);
    return atoms;
  }

  // `atoms` is the sum of `atom_hash` over the side's words.
  ScoredSide side(const Bytes& key, uint64_t atoms = 0) {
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
      if (is_banned(key, stored.target) || atoms_of(found.target) != atoms) return;
      found.values.push_back({feature::rules, 1});
      scorer_.add(found, [&](Symbol id) { return words[id]; });
    });
    return sides_.put(hash, scorer_.finish(source, options_.table_limit));
  }

  // A rule that is not stored, of these words and then these gaps.
  ScoredSide invent(const std::vector<std::string>& target, const std::vector<int>& gaps,
                    uint64_t linked_to, std::vector<FeatureValue> values) {
    std::vector<InventedRule> rules(1);
    for (const std::string& text : target) rules[0].words.push_back(&words.add(text));
    RuleFeatures& rule = rules[0].features;
    rule.target.assign(target.size(), kFirstWord);
    for (const int gap : gaps) rule.target.push_back(kGap + gap);
    rule.occurrence.links.assign(target.size(), linked_to);
    rule.values = std::move(values);
    return invent(rules);
  }

  ScoredSide invent(std::vector<InventedRule>& rules) {
    scorer_.start();
    for (InventedRule& invented : rules) {
      RuleFeatures& rule = invented.features;
      if (options_.orient_invented && rule.target.size() == invented.words.size() &&
          rule.orientations.empty()) {
        for (int i = 0; i < 8; ++i)
          rule.orientations.push_back(std::log(kUsualOrientations[i % 4]));
      }
      scorer_.add(
          rule, [&, next = 0](Symbol) mutable { return invented.words[next++]; }, &features);
    }
    return scorer_.finish({}, rules.size());
  }

  bool is_imported() const { return options_.is_imported; }

  FeatureSet features;
  Index index;
  Lexicon lexicon;
  std::vector<LanguageModel> models;
  Words words;
  SideFeatures side_features;
  std::vector<double> weights;
  JointScorer* joint = nullptr;  // unless it sits this sentence out

 private:
  // How many of a side's commonest rules say what orientations to expect of the others.
  static constexpr size_t kTypical = 16;
  // For each hypothesis of a stack: enough for those of the few stacks that steps start from.
  static constexpr size_t kJointSlots = 24;

  bool is_label(Symbol id) {
    if (!options_.has_labels) return false;
    if (const bool* known = labels_.find(id)) return *known;
    return labels_.put(id, index.source.source_word(id).find(' ') != std::string::npos);
  }

  uint64_t atoms_of(const Symbols& target) {
    uint64_t atoms = 0;
    for (size_t at = 0; options_.conserves_atoms && at < target.size(); ++at) {
      if (target[at] >= kFirstWord) atoms += atom_hash(words[target[at]]->text);
    }
    return atoms;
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
  Scorer scorer_{weights, models};
  std::optional<JointScorer> joint_scorer_;
  FlatMap<ScoredSide> sides_;
  std::set<Bytes> banned_;
  FlatMap<bool> labels_;
  RuleFeatures scratch_;
};

}  // namespace hiero
