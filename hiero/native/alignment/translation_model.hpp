// The probabilities that the counts of all the other pairs give to one pair's links.
#pragma once

#include "alignment/link_counts.hpp"

namespace hiero::alignment {

// The counts are only read. A pair's own links are subtracted from copies of those that it needs.
class TranslationModel {
 public:
  explicit TranslationModel(const LinkCounts& counts) : counts_(counts) {
    for (int side = 0; side < 2; ++side) {
      const auto& seen = counts.totals(side).fertilities;
      const int64_t total = std::accumulate(seen.begin(), seen.end(), int64_t{kFertilities});
      for (int at = 0; at < kFertilities; ++at)
        priors_[side][at] = kFertilityPrior * float(seen[at] + 1) / float(total);
    }
  }

  // Turns to this pair, whose `choices` are in the counts.
  void leave_out(const NumberedPair& pair, const PairChoices& choices) {
    sizes_ = pair.sizes;
    for (int side = 0; side < 2; ++side) {
      words_[side].read(counts_, sizes_[side], [&](int at) { return pair.words[side][at]; });
      prefixes_[side].read(counts_, sizes_[side],
                           [&](int at) { return counts_.prefix_of(pair.words[side][at]); });
      unlinked_[side] = counts_.totals(side).unlinked;
    }
    keys_.clear();
    add_keys(words_);
    add_keys(prefixes_);
    cells_.resize(keys_.size());
    for (size_t at = 0; at < keys_.size(); ++at) cells_[at] = counts_.pairs().count(keys_[at]);
    prefix_cells_ = words_[0].size * words_[1].size;
    for (int side = 0; side < 2; ++side) subtract(side, choices[side]);
    // Identical spelling counts as one link, which helps names and numbers to align.
    for (int source = 0; source < words_[0].size; ++source) {
      const uint32_t spelling = words_[0].counts[source].spelling;
      for (int target = 0; spelling && target < words_[1].size; ++target) {
        if (spelling == words_[1].counts[target].spelling)
          cells_[source * words_[1].size + target] += 2;
      }
    }
  }

  // Computes the probability of each of a side's words given each choice of link. `smoothing` is
  // added to every link's count, and `unlinked` weights the choice of no link.
  void find_emissions(int side, float smoothing, float unlinked, Choices& emissions) const {
    const int words = sizes_[side], size = sizes_[!side];
    const float unseen = smoothing * float(counts_.totals(side).vocabulary);
    std::array<float, kMaxAlignedWords> by_word, by_prefix;
    std::array<int, kMaxAlignedWords> word_cell, prefix_cell;
    for (int at = 0; at < size; ++at) {
      const float links = float(words_[!side].of(at).links) / 2;
      const float trust = kWordShare * (links + 0.2f) / (links + 1);
      by_word[at] = trust / (links + unseen) / 2;
      by_prefix[at] = (1 - trust) / (float(prefixes_[!side].of(at).links) / 2 + unseen) / 2;
      word_cell[at] = offset(words_, !side, at);
      prefix_cell[at] = offset(prefixes_, !side, at);
    }
    emissions.reset(words, size);
    for (int word = 0; word < words; ++word) {
      const WordCounts& counts = words_[side].of(word);
      const float of_prefix = float(counts.seen) / float(prefixes_[side].of(word).seen);
      const uint32_t* of_words = &cells_[offset(words_, side, word)];
      const uint32_t* of_prefixes = &cells_[prefix_cells_ + offset(prefixes_, side, word)];
      float* __restrict emitted = emissions[word];
      for (int at = 0; at < size; ++at) {
        emitted[at] =
            (float(of_words[word_cell[at]]) + 2 * smoothing) * by_word[at] +
            (float(of_prefixes[prefix_cell[at]]) + 2 * smoothing) * by_prefix[at] * of_prefix;
      }
      emitted[size] =
          unlinked * (float(counts.unlinked) + smoothing) / (float(unlinked_[side]) + unseen);
    }
  }

  // The odds that a word of the pair has fertility `times` + 1 rather than `times`.
  float fertility_odds(int side, int word, int times) const {
    if (times + 1 >= kFertilities) return 0.001f;
    const auto& seen = words_[side].of(word).fertilities;
    return (float(seen[times + 1]) + priors_[side][times + 1]) /
           (float(seen[times]) + priors_[side][times]);
  }

 private:
  // At most this share of a probability comes from the whole word, and less if the word is rare.
  // The rest comes from its first letters, which pool its inflections.
  static constexpr float kWordShare = 0.7f;
  // The weight, in occurrences, of the fertility distribution of all words.
  static constexpr float kFertilityPrior = 4;

  // Copies of the counts of a side's distinct words, or of its distinct prefixes.
  struct Distinct {
    template <class IdAt>
    void read(const LinkCounts& all, int words, IdAt id_at) {
      size = 0;
      for (int at = 0; at < words; ++at) {
        const WordId id = id_at(at);
        int found = 0;
        for (int known = 0; known < size; ++known) found += ids[known] == id ? known + 1 : 0;
        if (!found) {
          ids[size] = id;
          counts[size] = all.word(id);
          found = ++size;
        }
        places[at] = uint8_t(found - 1);
      }
    }

    const WordCounts& of(int word) const { return counts[places[word]]; }
    WordCounts& of(int word) { return counts[places[word]]; }

    int size;
    std::array<WordId, kMaxAlignedWords> ids;
    std::array<WordCounts, kMaxAlignedWords> counts;
    std::array<uint8_t, kMaxAlignedWords> places;  // For each position, its index in the above.
  };
  using BothSides = std::array<Distinct, 2>;

  // A cell's index is the sum of the offsets of its source word and its target word.
  static int offset(const BothSides& both, int side, int word) {
    return both[side].places[word] * (side ? 1 : both[1].size);
  }

  void add_keys(const BothSides& both) {
    keys_.resize(keys_.size() + both[0].size * both[1].size);
    PairCounts::Key* key = &keys_[keys_.size() - both[0].size * both[1].size];
    const PairCounts pairs = counts_.pairs();
    for (int source = 0; source < both[0].size; ++source) {
      for (int target = 0, end = both[1].size; target < end; ++target)
        *key++ = pairs.key(both[0].ids[source], both[1].ids[target]);
    }
  }

  void subtract(int side, const uint8_t* choices) {
    const int none = sizes_[!side];
    for (int word = 0; word < sizes_[side]; ++word) {
      const int choice = choices[word];
      if (choice == none) {
        --words_[side].of(word).unlinked;
        --unlinked_[side];
        continue;
      }
      for (BothSides* both : {&words_, &prefixes_}) {
        const int first = both == &words_ ? 0 : prefix_cells_;
        uint32_t& cell = cells_[first + offset(*both, side, word) + offset(*both, !side, choice)];
        cell -= cell > 0;  // The table may have had no room for the link.
        --(*both)[side].of(word).links;
        --(*both)[!side].of(choice).links;
      }
    }
    each_fertility(choices, sizes_[side], none,
                   [&](int at, int fertility) { --words_[!side].of(at).fertilities[fertility]; });
  }

  const LinkCounts& counts_;
  std::array<std::array<float, kFertilities>, 2> priors_;
  std::array<int, 2> sizes_{};
  std::array<int64_t, 2> unlinked_{};
  BothSides words_, prefixes_;
  std::vector<PairCounts::Key> keys_;
  // The counts of the pairs of distinct words, and from `prefix_cells_` on those of prefixes.
  std::vector<uint32_t> cells_;
  int prefix_cells_ = 0;
};

}  // namespace hiero::alignment
