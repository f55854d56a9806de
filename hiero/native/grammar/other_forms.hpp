// Offers a source word's best translations in their other forms, such as another case or gender.
// The corpus seldom has every form beside every source word, and the language models can choose.
#pragma once

#include "grammar/rule_cache.hpp"

namespace hiero {

class OtherForms {
 public:
  // Gives the other known forms of a target word's stem.
  using FormsOf = std::function<std::vector<std::string>(View word)>;

  OtherForms(RuleReader& reader, RuleCache& cache) : reader_(reader), cache_(cache) {}

  // Returns copies of the best of `stored`, the rules of the one-word side `key`, each with one
  // word in another form. A copy has its original's features, and `other_forms`.
  ScoredSide side(const Bytes& key, const ScoredSide& stored, const Requirements& required) {
    if (!forms_of) return {};
    return cache_.derived_side(key, required, [&] {
      const Slice<ScoredRule> rules = stored.groups[0].rules;
      std::vector<InventedRule> copies;
      for (size_t rank = 0; rank < std::min(rules.size(), kVariedRules); ++rank) {
        const ScoredRule& rule = rules[rank];
        for (size_t at = 0; at < rule.words.size(); ++at) vary(key, rule, at, required, copies);
      }
      return copies;
    });
  }

  FormsOf forms_of;  // Empty if the model knows no forms.

 private:
  static constexpr size_t kVariedRules = 2;

  // Adds to `copies` the rule with each other form of its word at `at`.
  void vary(const Bytes& key, const ScoredRule& rule, size_t at, const Requirements& required,
            std::vector<InventedRule>& copies) {
    const Word& original = *rule.words[at];
    for (const Word* form : reader_.words.look_up(forms_of(original.text))) {
      if (!form->id) continue;
      InventedRule copy{{rule.words.begin(), rule.words.end()}, {}};
      copy.words[at] = form;
      const auto is_same = [&](const InventedRule& other) { return other.words == copy.words; };
      if (std::any_of(copies.begin(), copies.end(), is_same)) continue;
      RuleFeatures& features = copy.features;
      for (const Word* word : copy.words) features.target.push_back(word->id);
      Bytes target_key;
      put_target(target_key, features.target);
      if (!required.allow({key, target_key, copy.words})) continue;
      if (changes_polarity(key, features.target, rule)) continue;
      features.occurrence.links.assign(rule.links.begin(), rule.links.end());
      features.orientations.assign(rule.orientations.begin(), rule.orientations.end());
      for (const FeatureValue value : rule.values) {
        if (!RuleScorer::derives(value.id)) features.values.push_back(value);
      }
      features.values.push_back({feature::other_forms, 1});
      copies.push_back(std::move(copy));
    }
  }

  // Some languages negate by an ending, so another form may mean the opposite.
  bool changes_polarity(const Bytes& key, const Symbols& target, const ScoredRule& rule) {
    const auto linked = [&](int, int word) { return rule.links[word] != 0; };
    for (const Fault& fault : reader_.meaning.faults(source_symbols(key), target, linked)) {
      if (fault.kind == Fault::kNegation || fault.kind == Fault::kImpliedNegation) return true;
    }
    return false;
  }

  RuleReader& reader_;
  RuleCache& cache_;
};

}  // namespace hiero
