// Decides which rules may translate which words of a sentence.
//
// Every stored rule passes this filter, and so does every rule made from a lesson, a near match or
// a template. The terms that the caller supplies, glue, and the fallback that copies a word do not.
//
// To add a check, put what it needs to know of the source words in `Requirements`, fill that in
// `RuleFilter::for_stored`, test it in `Requirements::allow`, and mix it into `cache_key`.
#pragma once

#include <set>

#include "core/sentence.hpp"
#include "index/words.hpp"

namespace hiero {

// What a model demands of its rules in every sentence. Cached rules must be dropped on any change.
struct RulePolicy {
  bool is_banned(View source_key, View target_key) const {
    return !banned.empty() && banned.count(Bytes(source_key).append(target_key));
  }
  // Whether the word is an atom (a number or placeholder) that rules must carry over unchanged.
  bool conserves(View word) const { return conserves_atoms && is_atom(word); }

  bool conserves_atoms = false;
  std::set<Bytes> banned;  // Each ban is a source key followed by a target key.
};

// A rule as the filter sees it.
struct CandidateRule {
  View source_key, target_key;
  const std::vector<const Word*>& words;  // The target's words, without its gaps.
};

// What a rule must satisfy to translate one set of source words.
class Requirements {
 public:
  // The requirements outside any sentence: the rule is not banned, and writes no conserved atom.
  explicit Requirements(const RulePolicy& policy) : policy_(policy) {}

  bool allow(const CandidateRule& rule) const {
    return !splits_or_overrides_term_ && keeps_atoms(rule) && keeps_terms(rule) &&
           !policy_.is_banned(rule.source_key, rule.target_key);
  }

  // Two requirements from `RuleFilter::for_stored` that have the same key allow the same rules. The
  // rule cache outlives the sentence, and files a source side's allowed rules under this key.
  uint64_t cache_key() const { return atoms_; }

 private:
  friend class RuleFilter;

  bool keeps_atoms(const CandidateRule& rule) const {
    uint64_t atoms = 0;
    for (const Word* word : rule.words) atoms += policy_.conserves(word->text) ? word->hash : 0;
    return atoms == atoms_;
  }

  bool keeps_terms(const CandidateRule& rule) const {
    const auto is_same = [](const Word* word, const std::string& text) {
      return word->text == text;
    };
    return std::all_of(terms_.begin(), terms_.end(), [&](const Term* term) {
      return std::search(rule.words.begin(), rule.words.end(), term->target.begin(),
                         term->target.end(), is_same) != rule.words.end();
    });
  }

  const RulePolicy& policy_;
  uint64_t atoms_ = 0;  // The sum of the source atoms' hashes, which ignores their order.
  std::vector<const Term*> terms_;  // The terms whose translations the target must contain.
  bool splits_or_overrides_term_ = false;
};

// The filter for one sentence.
class RuleFilter {
 public:
  RuleFilter(const RulePolicy& policy, const Sentence& sentence)
      : policy_(policy), sentence_(sentence) {
    for (const Term& term : sentence.terms) {
      if (term.exclusive) reserved_ |= positions(term.span);
    }
    for (int at = 0; at < sentence.size(); ++at)
      atoms_ |= Positions{policy.conserves(sentence.words[at])} << at;
  }

  // The words of exclusive terms. No stored rule may translate them, so a search for stored rules
  // must stop at these words.
  Positions reserved() const { return reserved_; }
  // The words that are conserved atoms.
  Positions atoms() const { return atoms_; }

  // The requirements for a stored rule whose source side has these words of the sentence.
  Requirements for_stored(Positions words) const {
    Requirements required(policy_);
    for (Positions left = words & atoms_; left; left &= left - 1)
      required.atoms_ += text_hash(sentence_.words[first_position(left)]);
    return required;
  }

  // The requirements for a rule from a lesson, a near match or a template: those of a stored rule,
  // except that it may cover the whole of a learned term if it keeps that term's translation.
  Requirements for_example(Positions words) const {
    Requirements required = for_stored(words);
    for (const Term& term : sentence_.terms) {
      if (!term.exclusive || !(positions(term.span) & words)) continue;
      required.splits_or_overrides_term_ |= !term.is_learned || positions(term.span) & ~words;
      required.terms_.push_back(&term);
    }
    return required;
  }

 private:
  const RulePolicy& policy_;
  const Sentence& sentence_;
  Positions reserved_ = 0, atoms_ = 0;
};

}  // namespace hiero
