// Which source word each word of a translation comes from.
#pragma once

#include "search/extension.hpp"

namespace hiero {

struct AppliedRule {
  const ScoredRule* rule;
  const Placement* placement;
  std::vector<int> target_positions;  // of the rule's words in the translation
};

// Gives each of the rule's words the first source position that it is linked to. Each atom gets a
// different source atom of its own spelling, whatever the links say.
inline void link_words(const AppliedRule& applied, const Sentence& sentence,
                       std::vector<int>& sources) {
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
    sources[applied.target_positions[word]] = find(word, true);
  }
  for (size_t word = 0; word < rule.words.size(); ++word) {
    int& source = sources[applied.target_positions[word]];
    if (source < 0 && is_atom(rule.words[word]->text)) source = find(word, false);
  }
}

}  // namespace hiero
