// Which source word each word of a translation comes from.
#pragma once

#include "search/extension.hpp"

namespace hiero {

// A word of a translation.
struct Token {
  const Word* word;
  int source;        // The position of the source word that it translates, or -1.
  int rule;          // The number of the applied rule that wrote it.
  double score;      // Its share of the translation's score.
  double posterior;  // The share of the search's translations that have this word.
};

struct AppliedRule {
  const ScoredRule* rule;
  const Placement* placement;
  std::vector<int> target_positions;  // The positions of the rule's words in the translation.
  double score;  // What the step that applied the rule scored, less its words' own scores.
};

// Gives each of the rule's words the first source position that it is linked to. Each atom gets a
// different source atom of its own spelling, whatever the links say.
inline void link_words(const AppliedRule& applied, const Sentence& sentence,
                       std::vector<Token>& tokens) {
  const ScoredRule& rule = *applied.rule;
  const std::vector<int>& symbols = applied.placement->symbol_words;
  Positions taken = 0;
  const auto find = [&](size_t word, bool by_link) {
    const Word& target = *rule.words[word];
    for (size_t symbol = 0; symbol < symbols.size(); ++symbol) {
      const int at = symbols[symbol];
      if (at < 0 || (by_link && (symbol >= 64 || !(rule.links[word] >> symbol & 1)))) continue;
      if (!is_atom(target.text)) return at;
      if (taken >> at & 1 || sentence.words[at] != target.text) continue;
      taken |= Positions{1} << at;
      return at;
    }
    return -1;
  };
  for (size_t word = 0; word < rule.words.size(); ++word) {
    tokens[applied.target_positions[word]].source = find(word, true);
  }
  for (size_t word = 0; word < rule.words.size(); ++word) {
    int& source = tokens[applied.target_positions[word]].source;
    if (source < 0 && is_atom(rule.words[word]->text)) source = find(word, false);
  }
}

// Divides each rule's score equally among its words, so that the tokens' scores sum to that of
// the translation. A rule with no words adds its score to the last word of an earlier rule, or
// else to the first word.
inline void share_rule_scores(const std::vector<AppliedRule>& rules, std::vector<Token>& tokens) {
  if (tokens.empty()) return;
  int last = 0;
  for (const AppliedRule& applied : rules) {
    for (const int position : applied.target_positions) {
      tokens[position].score += applied.score / double(applied.target_positions.size());
      last = position;
    }
    if (applied.target_positions.empty()) tokens[last].score += applied.score;
  }
}

}  // namespace hiero
