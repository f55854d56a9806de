// Finds n-grams in any of KenLM's tries, which hiero/lm/layouts/trie_shape.py describes.
#pragma once

#include "lm/paged_model.hpp"

namespace hiero {

// The layout of one order. `array`, `rows` and the tables are byte offsets into the file. A table's
// offset is zero if its values are not quantised.
struct TrieLevel {
  uint64_t array, array_size, rows, prob_table, backoff_table;
  int word_bits, prob_bits, backoff_bits, pointer_bits;

  uint64_t row_bits() const { return word_bits + prob_bits + backoff_bits + pointer_bits; }
};

class TrieLookup : public NgramLookup {
 public:
  TrieLookup(int descriptor, size_t budget, uint64_t words, uint64_t unigrams,
             std::vector<TrieLevel> levels)
      : file_(descriptor, budget),
        hashes_(words + 8),
        word_count_(file_.read<uint64_t>(words)),
        unigrams_(unigrams),
        levels_(std::move(levels)) {}

  uint32_t id(uint64_t spelling_hash) override {
    const auto rank = find(0, word_count_, spelling_hash, UINT64_MAX,
                           [&](uint64_t at) { return file_.read<uint64_t>(hashes_ + 8 * at); });
    return rank ? uint32_t(*rank + 1) : 0;
  }

  Ngram unigram(uint32_t word) override {
    const uint64_t place = unigrams_ + uint64_t{16} * word;
    const auto [prob, backoff] = file_.read<std::array<float, 2>>(place);
    return {prob, backoff, file_.read<uint64_t>(place + 8), file_.read<uint64_t>(place + 24)};
  }

  std::optional<Ngram> extend(const Ngram& suffix, uint32_t word, int length) override {
    const TrieLevel& level = levels_[length - 2];
    const auto row = find(suffix.begin, suffix.end, word, word_count_, [&](uint64_t at) {
      return file_.read_bits(level.rows, at * level.row_bits(), level.word_bits);
    });
    if (!row) return {};
    uint64_t offset = *row * level.row_bits() + level.word_bits;
    const auto next = [&](int width) {
      return file_.read_bits(level.rows, std::exchange(offset, offset + width), width);
    };
    Ngram found{};
    if (level.prob_table) {
      found.backoff = file_.read<float>(level.backoff_table + 4 * next(level.backoff_bits));
      found.prob = file_.read<float>(level.prob_table + 4 * next(level.prob_bits));
    } else {
      found.prob = -to_float(next(level.prob_bits));
      found.backoff = to_float(next(level.backoff_bits));
    }
    if (&level != &levels_.back()) {
      found.begin = pointer(level, *row);
      found.end = pointer(level, *row + 1);
    }
    return found;
  }

 private:
  static float to_float(uint64_t bits) {
    float value;
    std::memcpy(&value, &bits, sizeof value);
    return value;
  }

  // Interpolation search among sorted keys that are spread evenly from zero to `highest`.
  template <class KeyAt>
  static std::optional<uint64_t> find(uint64_t begin, uint64_t end, uint64_t key, uint64_t highest,
                                      KeyAt key_at) {
    uint64_t lowest = 0;
    while (begin < end) {
      const double share = std::min(double(key - lowest) / (double(highest - lowest) + 1), 1.0);
      const uint64_t at = begin + std::min(uint64_t(share * double(end - begin)), end - begin - 1);
      const uint64_t found = key_at(at);
      if (found == key) return at;
      if (found < key) {
        begin = at + 1;
        lowest = found;
      } else {
        end = at;
        highest = found;
      }
    }
    return {};
  }

  // Returns the row of the next level at which this row's extensions start. The pointer's high bits
  // come from the level's array.
  uint64_t pointer(const TrieLevel& level, uint64_t row) {
    uint64_t high = 0;
    for (uint64_t span = level.array_size; span > 1; span -= span / 2) {
      if (file_.read<uint64_t>(level.array + 8 * (high + span / 2)) <= row) high += span / 2;
    }
    const uint64_t offset = (row + 1) * level.row_bits() - level.pointer_bits;
    return high << level.pointer_bits | file_.read_bits(level.rows, offset, level.pointer_bits);
  }

  PagedFile file_;
  uint64_t hashes_, word_count_, unigrams_;
  std::vector<TrieLevel> levels_;
};

}  // namespace hiero
