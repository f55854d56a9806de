// The counts of a corpus's sampled links, and the probabilities that they give.
#pragma once

#include "alignment/pair_counts.hpp"
#include "alignment/side_counts.hpp"

namespace hiero::alignment {

using TokenPair = std::array<std::vector<Token>, 2>;

// Every word of both sides chooses a partner, and the two directions pool their counts. So a link
// that both choose counts twice, and each count stands for half a link.
class TranslationModel {
 public:
  explicit TranslationModel(size_t pair_bytes, size_t word_bytes)
      : sides{SideCounts(word_bytes / 2), SideCounts(word_bytes / 2)}, pairs_(pair_bytes) {}

  // Adds `change` to every count that the pair's current links contribute to.
  void count(const TokenPair& pair, int change) {
    for (int side = 0; side < 2; ++side) {
      const std::vector<Token>& others = pair[!side];
      const int none = int(others.size());
      std::array<int, kMaxAlignedWords> chosen{};
      int last = -1;
      for (const Token& token : pair[side]) {
        if (token.choice == none) {
          token.word->unlinked += change;
          sides[side].unlinked += change;
          continue;
        }
        const Token& other = others[token.choice];
        count_link(side ? other : token, side ? token : other, change);
        sides[side].jumps.add(token.choice - last, change);
        ++chosen[last = token.choice];
      }
      sides[side].jumps.add(none - last, change);
      for (int at = 0; at < none; ++at) {
        const int times = std::min(chosen[at], kFertilities - 1);
        others[at].word->fertilities[times] += change;
        sides[!side].fertilities[times] += change;
      }
    }
  }

  // Computes, for each side, the probability of each of its words given each choice of link.
  // `smoothing` is added to every link's count, and `unlinked` weights the choice of no link.
  void find_emissions(const TokenPair& pair, float smoothing, float unlinked,
                      std::array<Choices, 2>& emissions) {
    look_up(pair);
    for (int side = 0; side < 2; ++side) {
      const std::vector<Token>&tokens = pair[side], &others = pair[!side];
      const int words = int(tokens.size()), size = int(others.size());
      const int row = side ? 1 : size, column = side ? words : 1;
      const float unseen = smoothing * float(sides[side].vocabulary);
      std::array<float, kMaxAlignedWords> by_word, by_prefix;
      for (int at = 0; at < size; ++at) {
        const float links = float(others[at].word->links) / 2;
        const float trust = kWordShare * (links + 0.2f) / (links + 1);
        by_word[at] = trust / (links + unseen);
        by_prefix[at] = (1 - trust) / (float(others[at].prefix->links) / 2 + unseen);
      }
      emissions[side].reset(words, size);
      for (int word = 0; word < words; ++word) {
        const WordCounts& counts = *tokens[word].word;
        const float of_prefix =
            std::min(1.0f, float(counts.seen) / float(tokens[word].prefix->seen));
        float* emitted = emissions[side][word];
        for (int at = 0; at < size; ++at) {
          const Cell& cell = cells_[word * row + at * column];
          emitted[at] = (cell.words + smoothing) * by_word[at] +
                        (cell.prefixes + smoothing) * by_prefix[at] * of_prefix;
        }
        emitted[size] = unlinked * (float(counts.unlinked) + smoothing) /
                        (float(sides[side].unlinked) + unseen);
      }
    }
  }

  std::array<SideCounts, 2> sides;

 private:
  // At most this share of a probability comes from the whole word, and less if the word is rare.
  // The rest comes from its first letters, which pool its inflections.
  static constexpr float kWordShare = 0.7f;

  struct Cell {
    float words, prefixes;
  };

  void count_link(const Token& source, const Token& target, int change) {
    pairs_.add(pairs_.key(source.word_code, target.word_code), change);
    pairs_.add(pairs_.key(source.prefix_code, target.prefix_code), change);
    for (WordCounts* counts : {source.word, source.prefix, target.word, target.prefix}) {
      counts->links += change;
    }
  }

  void look_up(const TokenPair& pair) {
    cells_.resize(pair[0].size() * pair[1].size());
    keys_.resize(2 * cells_.size());
    PairCounts::Key* key = keys_.data();
    for (const Token& source : pair[0]) {
      for (const Token& target : pair[1]) {
        *key++ = pairs_.key(source.word_code, target.word_code);
        *key++ = pairs_.key(source.prefix_code, target.prefix_code);
      }
    }
    key = keys_.data();
    Cell* cell = cells_.data();
    for (const Token& source : pair[0]) {
      for (const Token& target : pair[1]) {
        // Identical spelling counts as one link, which helps names and numbers to align.
        cell->words = float(pairs_.count(*key++)) / 2 + (source.word_code == target.word_code);
        cell++->prefixes = float(pairs_.count(*key++)) / 2;
      }
    }
  }

  PairCounts pairs_;
  std::vector<PairCounts::Key> keys_;
  std::vector<Cell> cells_;
};

}  // namespace hiero::alignment
