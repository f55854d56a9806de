// Sentence pairs as the sampler reads them: as ids, each with its word's choice of link.
#pragma once

#include <array>

#include "core/bytes.hpp"

namespace hiero::alignment {

constexpr int kMaxAlignedWords = 127;
using WordId = uint32_t;

// A pair is a run of cells: its number in the corpus, its two lengths, and its words' ids. Its
// choices are a byte for each cell. A word's is the linked position on the other side, or one past
// the last for no link.
struct NumberedPair {
  static constexpr size_t kHeaderCells = 2;

  static void put(std::vector<WordId>& cells, uint32_t number,
                  const std::array<std::vector<WordId>, 2>& words) {
    cells.insert(cells.end(), {number, WordId(words[0].size() | words[1].size() << 8)});
    for (const std::vector<WordId>& side : words)
      cells.insert(cells.end(), side.begin(), side.end());
  }

  uint32_t number;
  std::array<int, 2> sizes;
  std::array<const WordId*, 2> words;
  std::array<size_t, 2> starts;  // The cell of each side's first word.
};

// Visits each pair of the cells, whose ids must be below `vocabulary`.
template <class Visit>
void each_pair(const WordId* cells, size_t size, size_t vocabulary, Visit visit) {
  for (size_t at = 0; at < size;) {
    if (size - at < NumberedPair::kHeaderCells) throw Damaged("a pair ends too soon");
    NumberedPair pair{
        cells[at], {int(cells[at + 1] & 0xFF), int(cells[at + 1] >> 8 & 0xFF)}, {}, {}};
    at += NumberedPair::kHeaderCells;
    for (int side = 0; side < 2; ++side) {
      const int words = pair.sizes[side];
      if (!words || words > kMaxAlignedWords || size_t(words) > size - at)
        throw Damaged("a pair's length is out of range");
      pair.words[side] = cells + (pair.starts[side] = at);
      for (const size_t end = at + words; at < end; ++at) {
        if (cells[at] >= vocabulary) throw Damaged("a word is out of range");
      }
    }
    visit(pair);
  }
}

}  // namespace hiero::alignment
