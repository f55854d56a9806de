// What the sampler counts for one language.
#pragma once

#include <unordered_map>

#include "alignment/posteriors.hpp"
#include "core/bytes.hpp"

namespace hiero::alignment {

constexpr int kFertilities = 8;  // The last stands for itself and all above.
using Fertilities = std::array<int32_t, kFertilities>;

struct WordCounts {
  int32_t seen = 0, links = 0, unlinked = 0;
  Fertilities chosen_by{};  // How often it was chosen by no word, by one, by two...
};

struct Token {
  uint32_t word_code, prefix_code;
  WordCounts *word, *prefix;
  int choice;  // A position on the other side, or one past the last for none.
};

class SideCounts {
 public:
  // Words that come once `bytes` are full share one set of counts.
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

  // Takes up the counts so far.
  void estimate() {
    jumps.estimate();
    for (int at = 0; at < kFertilities; ++at) prior_[at] = float(chosen_by[at] + 1);
    normalize(prior_.data(), kFertilities);
    for (float& share : prior_) share *= kFertilityPrior;
  }

  // How much likelier the word is to be chosen once more than `times` times.
  float fertility_odds(const WordCounts& word, int times) const {
    if (times + 1 >= kFertilities) return 0.001f;
    return (float(word.chosen_by[times + 1]) + prior_[times + 1]) /
           (float(word.chosen_by[times]) + prior_[times]);
  }

  Jumps jumps;  // Over the other side, as this side's words go by.
  std::array<int64_t, kFertilities> chosen_by{};
  int64_t unlinked = 0, vocabulary = 0;

 private:
  static constexpr int kPrefixLetters = 4;
  static constexpr float kFertilityPrior = 4;  // Occurrences that behave as all words do.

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
