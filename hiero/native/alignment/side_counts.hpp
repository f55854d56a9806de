// What the sampler counts for one language.
#pragma once

#include <unordered_map>

#include "alignment/posteriors.hpp"
#include "core/bytes.hpp"

namespace hiero::alignment {

constexpr int kFertilities = 8;  // The last fertility also counts all higher ones.
using Fertilities = std::array<int32_t, kFertilities>;

struct WordCounts {
  int32_t seen = 0, links = 0, unlinked = 0;
  Fertilities fertilities{};  // How often the word had each fertility: 0, 1, 2 and so on.
};

struct Token {
  uint32_t word_code, prefix_code;
  WordCounts *word, *prefix;
  int choice;  // The linked position on the other side, or one past the last for no link.
};

class SideCounts {
 public:
  // Words that first occur after `bytes` are used up share one set of counts.
  explicit SideCounts(size_t bytes) : most_entries_(bytes / (sizeof(WordCounts) + 40)) {}

  Token token(View text) {
    size_t end = 0;
    for (int letters = 0; end < text.size(); ++end) {
      if ((text[end] & 0xC0) != 0x80 && ++letters > kPrefixLetters) break;
    }
    const auto word = uint32_t(text_hash(text)) | 1;
    const auto prefix = uint32_t(text_hash(text.substr(0, end))) & ~1u;
    return {word, prefix, &entry(word), &entry(prefix), 0};
  }

  // Estimates the jump model and the fertility prior from the counts so far.
  void estimate() {
    jumps.estimate();
    for (int at = 0; at < kFertilities; ++at) prior_[at] = float(fertilities[at] + 1);
    normalize(prior_.data(), kFertilities);
    for (float& share : prior_) share *= kFertilityPrior;
  }

  // The odds that the word has fertility `times` + 1 rather than `times`.
  float fertility_odds(const WordCounts& word, int times) const {
    if (times + 1 >= kFertilities) return 0.001f;
    return (float(word.fertilities[times + 1]) + prior_[times + 1]) /
           (float(word.fertilities[times]) + prior_[times]);
  }

  Jumps jumps;  // The jumps between the links of this side's consecutive words.
  std::array<int64_t, kFertilities> fertilities{};
  int64_t unlinked = 0, vocabulary = 0;

 private:
  static constexpr int kPrefixLetters = 4;
  // The weight, in occurrences, of the fertility distribution of all words.
  static constexpr float kFertilityPrior = 4;

  WordCounts& entry(uint32_t code) {
    if (entries_.size() < most_entries_) return entries_[code];
    const auto found = entries_.find(code);
    return found == entries_.end() ? overflow_[code & 1] : found->second;
  }

  size_t most_entries_;
  std::unordered_map<uint32_t, WordCounts> entries_;
  std::array<WordCounts, 2> overflow_;
  std::array<float, kFertilities> prior_{};
};

}  // namespace hiero::alignment
