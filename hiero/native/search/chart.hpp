// The rules that match a sentence and pass its filter. Stored rules are found by looking up each
// n-gram, with and without gaps.
#pragma once

#include "examples/rules.hpp"
#include "grammar/grammar.hpp"
#include "search/anchoring.hpp"

namespace hiero {

// The number of a match in its chart, or of an edge in its forest. A site occurs at most once in a
// derivation, so it names the rule that was applied there.
using Site = uint32_t;

// A source side placed in the sentence.
struct Match {
  ScoredSide side;
  Span core;            // The span from the side's first word to its last.
  Positions words = 0;  // The core without its inner gaps.
  // A gap at the edge of a rule can have any width, so it is not placed yet.
  bool left_gap = false, right_gap = false;
  std::vector<Span> inner_gaps;

  bool has_gaps() const { return left_gap || right_gap || !inner_gaps.empty(); }
  int gap_count() const { return left_gap + right_gap + int(inner_gaps.size()); }

  // Where a gap lies if the rule and its gaps span `whole`.
  Span gap(int number, Span whole) const {
    if (left_gap && number == 0) return {whole.begin, core.begin};
    const size_t inner = number - left_gap;
    return inner < inner_gaps.size() ? inner_gaps[inner] : Span{core.end, whole.end};
  }
};

// Throws Damaged unless every target has each of the source's `count` gaps exactly once.
inline void require_gaps(const ScoredSide& side, size_t count) {
  for (const RuleGroup& group : side.groups) {
    size_t seen = 0;
    for (size_t at = 0; at < group.best().gap_count(); ++at) seen |= 1 << group.best().gap(at);
    if (group.best().gap_count() != count || count > kMaxGaps || seen + 1 != size_t{1} << count) {
      throw Damaged("a rule's two sides have different gaps");
    }
  }
}

class Chart {
 public:
  Chart(Grammar& grammar, const Sentence& sentence, int rule_span)
      : index(grammar.index),
        rules(grammar.rules),
        scorers(grammar.scorers),
        sentence(sentence),
        filter(grammar.policy(), sentence),
        anchoring(scorers),
        other_forms_(grammar.other_forms),
        rule_span_(rule_span) {
    for (const Term& term : sentence.terms) {
      std::vector<FeatureValue> values = term.values;
      if (values.empty()) values.push_back({feature::rules, 1});
      add_invented(term.span, term.target, std::move(values));
    }
    Positions translated = filter.reserved();
    for (int begin = 0; begin < sentence.size(); ++begin) {
      Match match;
      match.core.begin = begin;
      extend(match, begin);
    }
    ExampleRules examples(grammar.reader, rules, filter, sentence);
    for (const Template& one : sentence.templates) add_template(one, examples);
    examples.each_side([&](Span span, ScoredSide side) {
      matches.push_back({side, span, positions(span), false, false, {}});
    });
    for (const Match& match : matches) {
      if (match.core.size() == 1 && !match.has_gaps()) translated |= match.words;
    }
    // A word that has no one-word rule passes through, so that every sentence has a translation.
    for (int at = 0; at < sentence.size(); ++at) {
      if (translated >> at & 1) continue;
      std::vector<FeatureValue> values{{feature::rules, 1}};
      if (!(filter.atoms() >> at & 1)) values.push_back({feature::unknown, 1});
      add_invented({at, at + 1}, {sentence.words[at]}, std::move(values));
    }
    if (scorers.joint) anchor_matches();
    std::stable_sort(matches.begin(), matches.end(),
                     [](const Match& a, const Match& b) { return a.core.key() < b.core.key(); });
    for (int at = 0, next = 0; at <= sentence.size(); ++at) {
      while (next < int(matches.size()) && matches[next].core.begin < at) ++next;
      starts_.push_back(next);
    }
  }

  // Visits the matches whose cores lie inside `span`.
  template <class Visit>
  void each_inside(Span span, Visit visit) const {
    for (int at = starts_[span.begin]; at < starts_[span.end]; ++at) {
      if (matches[at].core.end <= span.end) visit(matches[at]);
    }
  }

  Site site(const Match& match) const { return Site(&match - matches.data()); }

  Index& index;
  RuleCache& rules;
  Scorers& scorers;
  const Sentence& sentence;
  const RuleFilter filter;
  Anchoring anchoring;
  std::vector<Match> matches;

 private:
  void anchor_matches() {
    std::vector<int> symbol_words;
    for (Match& match : matches) {
      symbol_words.assign(match.left_gap, -1);
      for (int at = match.core.begin; at < match.core.end; ++at) {
        const bool is_word = match.words >> at & 1;
        if (is_word || symbol_words.back() >= 0) symbol_words.push_back(is_word ? at : -1);
      }
      match.side = anchoring(match.side, symbol_words);
    }
  }

  // Appends the word at `at` to the core in `key_`, adds that core's stored rules, and recurses to
  // longer cores.
  void extend(Match match, int at) {
    if (!sentence.ids[at] || filter.reserved() >> at & 1) return;
    const size_t key_size = key_.size();
    put_symbol(key_, sentence.ids[at]);
    match.words |= Positions{1} << at;
    match.core.end = at + 1;
    const Index::Probe found = index.probe(key_);
    for (int flags = 0; flags < 4; ++flags) {
      if (found.sides >> flags & 1) add_stored(match, flags);
    }
    if (found.extends && at + 1 < sentence.size()) {
      extend(match, at + 1);
      put_symbol(key_, kGap);
      const int last = std::min(sentence.size(), match.core.begin + rule_span_) - 1;
      if (at + 2 <= last && rules.options.inner_gaps > 0 && index.probe(key_).extends) {
        match.inner_gaps.emplace_back();
        for (int next = at + 2; next <= last; ++next) {
          match.inner_gaps.back() = {at + 1, next};
          extend(match, next);
        }
      }
    }
    key_.resize(key_size);
  }

  void add_stored(const Match& core, int flags) {
    const bool left = flags & kLeftGap, right = flags & kRightGap;
    if ((left && core.core.begin == 0) || (right && core.core.end == sentence.size())) return;
    const Bytes key = key_ + '\0' + static_cast<char>(flags);
    const Requirements required = filter.for_stored(core.words);
    const ScoredSide side = rules.side(key, required);
    if (side.groups.empty()) return;
    Match& match = matches.emplace_back(core);
    match.side = side;
    match.left_gap = left;
    match.right_gap = right;
    require_gaps(side, match.gap_count());
    if (flags || core.core.size() > 1 || !scorers.weights[feature::other_forms]) return;
    const ScoredSide forms = other_forms_.side(key, side, required);
    if (!forms.groups.empty()) matches.emplace_back(core).side = forms;
  }

  void add_template(const Template& one, ExampleRules& examples) {
    Match match;
    match.core = {0, sentence.size()};
    match.words = positions(match.core);
    for (const Span gap : one.gaps) {
      match.words &= ~positions(gap);
      if (gap.begin == 0) {
        match.left_gap = true;
        match.core.begin = gap.end;
      } else if (gap.end == sentence.size()) {
        match.right_gap = true;
        match.core.end = gap.begin;
      } else {
        match.inner_gaps.push_back(gap);
      }
    }
    match.side = examples.side_of(one, match.words);
    require_gaps(match.side, one.gaps.size());
    if (!match.side.groups.empty()) matches.push_back(std::move(match));
  }

  void add_invented(Span span, const std::vector<std::string>& target,
                    std::vector<FeatureValue> values) {
    Match& match = matches.emplace_back();
    const uint64_t all_words = span.size() < 64 ? (uint64_t{1} << span.size()) - 1 : ~uint64_t{0};
    match.side = rules.invent(target, {}, all_words, std::move(values));
    match.core = span;
    match.words = positions(span);
  }

  OtherForms& other_forms_;
  int rule_span_;
  Bytes key_;
  // For each position, the index of the first match that begins there or later.
  std::vector<int> starts_;
};

}  // namespace hiero
