// Owns the index, the scorers and the rule cache of one model. It divides the memory budget among
// them, and empties a cache whenever something that the cache depends on changes.
#pragma once

#include "grammar/other_forms.hpp"

namespace hiero {

class Grammar {
 public:
  // The budget is in bytes. Of each sixteen, the index gets six, the words and language models
  // five, the rule cache four and the lexicon one.
  Grammar(RuleSource& source, FeatureSet features, GrammarOptions options, size_t budget)
      : index(source, budget / 8 * 3),
        scorers(source, std::move(features)),
        reader(index, scorers.words, scorers.features, options),
        rules(reader, scorers, options),
        other_forms(reader, rules),
        policy_{options.conserves_atoms, {}},
        budget_(budget) {}

  void add_model(std::unique_ptr<LmBackend> backend) {
    scorers.add_model(std::move(backend), budget_ / 16);
    clear_words_and_rules();
  }
  void add_joint_model(const JointNetwork& network, std::function<uint32_t(View word)> row_of) {
    scorers.add_joint_model(network, std::move(row_of));
    clear_words_and_rules();
  }
  void set_word_forms(OtherForms::FormsOf forms_of) {
    other_forms.forms_of = std::move(forms_of);
    rules.clear();
  }
  void set_weights(std::vector<double> values) {
    scorers.set_weights(std::move(values));
    rules.clear();
  }
  void set_candidates(size_t gapless, size_t inner_gaps, size_t edge_gaps) {
    rules.options.gapless = gapless;
    rules.options.inner_gaps = inner_gaps;
    rules.options.edge_gaps = edge_gaps;
    rules.clear();
  }
  void set_polarity(Polarity polarity) {
    reader.meaning.set_polarity(std::move(polarity));
    rules.clear();
  }
  // Moves to another revision of the store. `tiers` are newest first, and each ban is a source key
  // followed by a target key.
  void set_revision(const std::vector<Tier>& tiers, std::set<Bytes> banned) {
    index.set_tiers(tiers);
    policy_.banned = std::move(banned);
    reader.clear_lexicon();
    rules.clear();
  }

  const RulePolicy& policy() const { return policy_; }

  // Shrinks the caches to the budget, which invalidates all rules and words that were handed out.
  void trim() {
    if (rules.bytes() > budget_ / 4) rules.clear();
    const size_t lexicon_share = budget_ / 16, word_share = budget_ / 16 * 5;
    if (reader.lexicon_bytes() > lexicon_share) reader.clear_lexicon();
    if (word_bytes() > word_share) {
      // States multiply far faster than words, and no rule points to one.
      for (LanguageModel& model : scorers.models) model.clear_states();
      if (word_bytes() > word_share / 4 * 3) clear_words_and_rules();
    }
    // With a small vocabulary these two shares never fill, so the block cache borrows the rest.
    const size_t shares = lexicon_share + word_share;
    index.blocks.borrow(shares - std::min(shares, reader.lexicon_bytes() + word_bytes()));
  }

  size_t bytes() const {
    return index.bytes() + rules.bytes() + reader.lexicon_bytes() + word_bytes();
  }

  Index index;
  Scorers scorers;
  RuleReader reader;
  RuleCache rules;
  OtherForms other_forms;

 private:
  size_t word_bytes() const { return scorers.bytes() + reader.label_bytes(); }

  // Scored rules point to words, so the words cannot be dropped without the rules.
  void clear_words_and_rules() {
    rules.clear();
    scorers.clear();
    reader.clear_labels();
  }

  RulePolicy policy_;
  size_t budget_;
};

}  // namespace hiero
