// The posterior probabilities of each word's links, under an HMM alignment model.
#pragma once

#include <algorithm>
#include <numeric>

#include "alignment/numbered_pairs.hpp"

namespace hiero::alignment {

// Rows are padded with zeros to a whole number of blocks, which the compiler makes vectors of. Sums
// go by the block too, so that they come out the same with any instruction set.
constexpr int kBlock = 8;
using Block = float __attribute__((vector_size(4 * kBlock), aligned(4), may_alias));
using Row = std::array<float, kMaxAlignedWords + 1>;

inline Block& block(float* row, int at) { return *reinterpret_cast<Block*>(row + at); }
inline const Block& block(const float* row, int at) {
  return *reinterpret_cast<const Block*>(row + at);
}

inline float sum_of(const Block& values) {
  using Half = float __attribute__((vector_size(16)));
  const Half sums = Half{values[0], values[1], values[2], values[3]} +
                    Half{values[4], values[5], values[6], values[7]};
  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

// Scales a padded row to sum to one.
inline void normalize(float* row, int width) {
  Block sums = block(row, 0);
  for (int at = kBlock; at < width; at += kBlock) sums += block(row, at);
  const float scale = 1 / sum_of(sums);
  for (int at = 0; at < width; at += kBlock) block(row, at) *= scale;
}

// A matrix with a row for each word, a column for each position of the other side, and a last
// column for no link.
class Choices {
 public:
  void reset(int words, int positions) {
    words_ = words;
    positions_ = positions;
    width_ = (positions / kBlock + 1) * kBlock;
    cells_.assign(size_t(words * width_), 0);
  }

  int words() const { return words_; }
  int positions() const { return positions_; }
  int width() const { return width_; }
  float* operator[](int word) { return cells_.data() + word * width_; }
  const float* operator[](int word) const { return cells_.data() + word * width_; }

 private:
  int words_ = 0, positions_ = 0, width_ = 0;
  std::vector<float> cells_;
};

// The HMM's transition model: the distance from one word's link to the next word's. Both ends of
// the sentence count as links.
class Jumps {
 public:
  static constexpr int kLongest = kMaxAlignedWords + 1, kSize = 2 * kLongest + 1;
  using Counts = std::array<int64_t, kSize>;  // By distance plus `kLongest`.

  explicit Jumps(const Counts& counts) {
    for (int at = 0; at < kSize; ++at) {
      const int skipped = std::abs(at - kLongest - 1);
      ahead_[at] = float(counts[at]) + 0.5f + kNextWordPrior / float(1 + skipped * skipped);
    }
    const float total = std::accumulate(ahead_.begin(), ahead_.end(), 0.0f);
    for (float& share : ahead_) share /= total;
    std::reverse_copy(ahead_.begin(), ahead_.end(), behind_.begin());
  }

  // The probabilities of jumping from `position` to positions 0, 1, 2 and so on.
  const float* from(int position) const { return &ahead_[size_t(kLongest - position)]; }
  // The probabilities of jumping to `position` from positions 0, 1, 2 and so on, and from -1.
  const float* to(int position) const { return &behind_[size_t(kLongest - position)]; }

 private:
  // A prior count that favours short forward jumps, which matters in a small corpus.
  static constexpr float kNextWordPrior = 20;

  std::array<float, kSize> ahead_, behind_;
};

// The forward-backward algorithm. A state is the position of the last link. The state in which
// there has been none is kept apart from the rows, as `start`.
class HiddenMarkovModel {
 public:
  void find_posteriors(const Choices& emissions, const Jumps& jumps, Choices& posteriors) {
    posteriors.reset(emissions.words(), emissions.positions());
    std::fill_n(is_position_.begin(), emissions.positions(), 1.0f);
    std::fill(is_position_.begin() + emissions.positions(), is_position_.end(), 0.0f);
    forward(emissions, jumps, posteriors);
    backward(emissions, jumps, posteriors);
  }

 private:
  static constexpr float kBeam = 1e-4f;    // States less likely than this are pruned.
  static constexpr float kFloor = 1e-20f;  // Keeps slow, subnormal numbers away.

  // Lists the positions whose values are within the beam, and returns their number.
  int find_likely(const float* values, int size) {
    int count = 0;
    for (int at = 0; at < size; ++at) {
      likely_[count] = at;
      count += values[at] >= kBeam;
    }
    return count;
  }

  void forward(const Choices& emissions, const Jumps& jumps, Choices& linking) {
    const int words = emissions.words(), size = emissions.positions(), width = emissions.width();
    states_.reset(words + 1, size);
    starts_[0] = 1;
    for (int word = 0; word < words; ++word) {
      const float *before = states_[word], *emitted = emissions[word];
      float *link = linking[word], *after = states_[word + 1];
      const int count = find_likely(before, size);
      for (int at = 0; at < width; at += kBlock) {
        Block sums = block(jumps.from(-1), at) * starts_[word];
        for (int n = 0; n < count; ++n)
          sums += block(jumps.from(likely_[n]), at) * before[likely_[n]];
        const Block& mask = block(is_position_.data(), at);
        block(link, at) = (sums * mask + (1 - mask)) * block(emitted, at);
      }
      normalize(link, width);
      const float stay = link[size];
      starts_[word + 1] = starts_[word] * stay + kFloor;
      for (int at = 0; at < width; at += kBlock) {
        block(after, at) =
            (block(before, at) * stay + block(link, at) + kFloor) * block(is_position_.data(), at);
      }
    }
  }

  void backward(const Choices& emissions, const Jumps& jumps, Choices& posteriors) {
    const int size = emissions.positions(), width = emissions.width();
    Row rest, weights;
    for (int at = 0; at < width; at += kBlock)
      block(rest.data(), at) = block(jumps.to(size), at) * block(is_position_.data(), at);
    float rest_of_start = jumps.to(size)[-1];
    for (int word = emissions.words() - 1; word >= 0; --word) {
      const float* emitted = emissions[word];
      float* link = posteriors[word];
      Block sums{}, staying{};
      for (int at = 0; at < width; at += kBlock) {
        sums += block(rest.data(), at);
        staying += block(rest.data(), at) * block(states_[word], at);
      }
      const float scale = 1 / (sum_of(sums) + rest_of_start), unlinked = emitted[size] * scale;
      const float stay = (sum_of(staying) + rest_of_start * starts_[word]) * scale;
      for (int at = 0; at < width; at += kBlock) {
        const Block scaled = block(rest.data(), at) * scale;
        block(weights.data(), at) = scaled * block(emitted, at);
        block(link, at) *= scaled + (1 - block(is_position_.data(), at)) * stay;
      }
      normalize(link, width);
      const int count = find_likely(link, size);
      rest_of_start = rest_of_start * unlinked + kFloor;
      for (int n = 0; n < count; ++n)
        rest_of_start += jumps.to(likely_[n])[-1] * weights[likely_[n]];
      for (int at = 0; at < width; at += kBlock) {
        Block next = block(rest.data(), at) * unlinked;
        for (int n = 0; n < count; ++n)
          next += block(jumps.to(likely_[n]), at) * weights[likely_[n]];
        block(rest.data(), at) = next * block(is_position_.data(), at);
      }
    }
  }

  Choices states_;
  Row starts_, is_position_;
  std::array<int, kMaxAlignedWords> likely_;
};

}  // namespace hiero::alignment
