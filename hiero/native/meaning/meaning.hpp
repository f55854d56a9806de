// Finds where a translation loses or invents a negation or a content word. The same test scores
// each rule, and finds the words to warn of in a whole translation.
#pragma once

#include "index/lexicon.hpp"
#include "index/words.hpp"
#include "meaning/polarity.hpp"

namespace hiero {

struct Fault {
  enum Kind {
    kNegation,         // A negation is lost or invented, or a word becomes its opposite.
    kImpliedNegation,  // A negator is rendered by a negative word, as "not found" by "fehlt".
    kDropped,          // A source content word has no counterpart.
    kAdded,            // A target content word has no counterpart.
  };

  Kind kind;
  int source, target;  // Positions on each side, or -1.
};

class Meaning {
 public:
  Meaning(RuleSource& source, Words& words, Lexicon& lexicon)
      : source_(source), words_(words), lexicon_(lexicon) {}

  void set_polarity(Polarity polarity) {
    polarity_ = std::move(polarity);
    clear();
  }

  // Returns the faults of `target` as a translation of `source`, valid until the next call. Gaps
  // and unknown words are passed over. `linked(s, t)` says whether two positions are aligned.
  template <class Linked>
  const std::vector<Fault>& faults(const Symbols& source, const Symbols& target, Linked linked) {
    sources_.clear();
    targets_.clear();
    faults_.clear();
    for (const Symbol id : source) sources_.push_back(source_word(id));
    for (const Symbol id : target) targets_.push_back(target_word(id));
    check_polarity(linked);
    check_content();
    return faults_;
  }

  // The id that stands in for a word which the store lacks. It tells whether the word negates.
  Symbol source_stand_in(View word) const { return kNoWord - Symbol(polarity_.source(word)); }
  Symbol target_stand_in(View word) const { return kNoWord - Symbol(polarity_.target(word)); }

  // The facts depend on the lexicon's counts, so they are cleared with the lexicon.
  void clear() {
    source_facts_.clear();
    target_facts_.clear();
  }
  size_t bytes() const { return source_facts_.bytes() + target_facts_.bytes(); }

 private:
  struct Facts {
    uint64_t hash = 0;
    Symbol id = 0;  // Zero for a gap, and for a word that the lexicon has not counted.
    Negator negator = Negator::kNone;
    bool is_content = false, is_short = true;
  };

  // A content word is unaligned at most this often. Function words are short, so a short word must
  // be unaligned more seldom still, and a long word is a content word however it is aligned.
  static constexpr double kUnaligned = 0.125, kUnalignedIfShort = 0.04;
  static constexpr int kShort = 3, kLong = 9;
  // This many aligned sightings are assumed of every word, since rare words are content words.
  static constexpr double kPriorCount = 10;
  // A word is accounted for by a word that gives it at least this probability.
  static constexpr float kTelling = 0.01f;
  // It is also accounted for by a word that it gives enough. Function words get stray links from
  // every word, so they need more. Longer ones include the verbs that aligners often miss.
  static constexpr float kForContent = 0.002f, kForOther = 0.02f, kForShortOther = 0.3f;

  // The number of letters in UTF-8 text, where an ideograph or a syllable counts as two. It is zero
  // for punctuation, symbols and atoms.
  static int letters(View word) {
    const auto byte = [&](size_t at) { return at < word.size() ? uint8_t(word[at]) : 0; };
    const bool is_latin = (byte(0) | 0x20) >= 'a' && (byte(0) | 0x20) <= 'z';
    const bool is_symbol = byte(0) <= 0xC2 || byte(0) == 0xE2 || byte(0) >= 0xEE ||
                           (byte(0) == 0xE3 && byte(1) == 0x80);
    if (is_symbol && !is_latin) return 0;
    int count = 0;
    for (const uint8_t one : word) count += ((one & 0xC0) != 0x80) + (one >= 0xE3);
    return count;
  }

  static Facts describe(Symbol id, View word, Negator negator, double count, double unaligned) {
    const int length = letters(word);
    const double share = unaligned * count / (count + kPriorCount);
    const bool is_short = length <= kShort;
    const bool is_content =
        length >= kLong || (length && share <= (is_short ? kUnalignedIfShort : kUnaligned));
    return {text_hash(word), count ? id : 0, negator, is_content && count, is_short};
  }

  // A word that only lessons have needs no counterpart, but may be another word's.
  static Facts uncounted(Symbol id) {
    return id < kFirstWord ? Facts{} : Facts{0, id, Negator(kNoWord - id)};
  }

  Facts source_word(Symbol id) {
    if (id < kFirstWord || id >= kFirstStandIn) return uncounted(id);
    if (const Facts* known = source_facts_.find(id)) return *known;
    const std::string word = source_.source_word(id);
    return source_facts_.put(
        id, describe(id, word, polarity_.source(word), lexicon_.total(id, kAnyWord) / kUnit,
                     lexicon_(id, kNull).target_given_source));
  }

  Facts target_word(Symbol id) {
    if (id < kFirstWord || id >= kFirstStandIn) return uncounted(id);
    if (const Facts* known = target_facts_.find(id)) return *known;
    const std::string& word = words_[id]->text;
    return target_facts_.put(
        id, describe(id, word, polarity_.target(word), lexicon_.total(kAnyWord, id) / kUnit,
                     lexicon_(kNull, id).source_given_target));
  }

  static int find(const std::vector<Facts>& side, Negator negator) {
    for (size_t at = 0; at < side.size(); ++at) {
      if (side[at].negator == negator) return int(at);
    }
    return -1;
  }

  // Negators are not counted, since many languages negate once with two words.
  template <class Linked>
  void check_polarity(Linked linked) {
    const int in_source = find(sources_, Negator::kStrong);
    const int in_target = find(targets_, Negator::kStrong);
    const bool differs = (in_source < 0) != (in_target < 0);
    int implied = -1;
    for (int s = 0; s < int(sources_.size()); ++s) {
      for (int t = 0; t < int(targets_.size()); ++t) {
        if (!linked(s, t)) continue;
        if (s == in_source && targets_[t].negator == Negator::kWeak) implied = t;
        if (!polarity_.are_opposites(sources_[s].hash, targets_[t].hash)) continue;
        if (in_source < 0 && in_target < 0) return faults_.push_back({Fault::kNegation, s, t});
        implied = t;
        sources_[s].is_content = targets_[t].is_content = false;
      }
    }
    if (!differs) return;
    if (in_source >= 0) {
      const Fault::Kind kind = implied < 0 ? Fault::kNegation : Fault::kImpliedNegation;
      faults_.push_back({kind, in_source, implied});
    } else if (implied < 0 && find(sources_, Negator::kWeak) < 0) {
      faults_.push_back({Fault::kNegation, -1, in_target});
    }
  }

  static bool accounts_for(const Facts& other, float given_other, float gives_other) {
    const float enough = other.is_content ? kForContent
                         : other.is_short ? kForShortOther
                                          : kForOther;
    return given_other >= kTelling || gives_other >= enough;
  }

  // Strong negators are left to `check_polarity`.
  void check_content() {
    const auto needs_counterpart = [](const Facts& word) {
      return word.is_content && word.negator != Negator::kStrong;
    };
    for (int s = 0; s < int(sources_.size()); ++s) {
      const auto is_counterpart = [&](const Facts& word) {
        const WordPair pair = word.id ? lexicon_(sources_[s].id, word.id) : WordPair{};
        return accounts_for(word, pair.source_given_target, pair.target_given_source);
      };
      if (needs_counterpart(sources_[s]) &&
          std::none_of(targets_.begin(), targets_.end(), is_counterpart)) {
        faults_.push_back({Fault::kDropped, s, -1});
      }
    }
    for (int t = 0; t < int(targets_.size()); ++t) {
      const auto is_counterpart = [&](const Facts& word) {
        const WordPair pair = word.id ? lexicon_(word.id, targets_[t].id) : WordPair{};
        return accounts_for(word, pair.target_given_source, pair.source_given_target);
      };
      if (needs_counterpart(targets_[t]) &&
          std::none_of(sources_.begin(), sources_.end(), is_counterpart)) {
        faults_.push_back({Fault::kAdded, -1, t});
      }
    }
  }

  RuleSource& source_;
  Words& words_;
  Lexicon& lexicon_;
  Polarity polarity_;
  FlatMap<Facts> source_facts_, target_facts_;
  // Scratch space, reused to avoid allocations.
  std::vector<Facts> sources_, targets_;
  std::vector<Fault> faults_;
};

}  // namespace hiero
