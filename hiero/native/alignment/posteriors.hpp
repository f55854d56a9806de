// The posterior probabilities of each word's links, under an HMM alignment model.
#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

namespace hiero::alignment {

constexpr int kMaxAlignedWords = 127;

// A matrix with a row for each word, a column for each position of the other side, and a last
// column for no link.
class Choices {
 public:
  void reset(int words, int positions) {
    words_ = words;
    positions_ = positions;
    cells_.assign(size_t(words * (positions + 1)), 0);
  }

  int words() const { return words_; }
  int positions() const { return positions_; }
  float* operator[](int word) { return cells_.data() + word * (positions_ + 1); }
  const float* operator[](int word) const { return cells_.data() + word * (positions_ + 1); }

 private:
  int words_ = 0, positions_ = 0;
  std::vector<float> cells_;
};

// Scales the values to sum to one, and returns the factor.
inline float normalize(float* values, int size) {
  const float scale = 1 / std::accumulate(values, values + size, 0.0f);
  for (int at = 0; at < size; ++at) values[at] *= scale;
  return scale;
}

// The HMM's transition model: the distance from one word's link to the next word's. Both ends of
// the sentence count as links.
class Jumps {
 public:
  void add(int distance, int change) { counts_[size_t(kLongest + distance)] += change; }

  // Estimates the probabilities from the counts so far.
  void estimate() {
    for (int at = 0; at < kSize; ++at) {
      const int skipped = std::abs(at - kLongest - 1);
      ahead_[at] = float(counts_[at]) + 0.5f + kNextWordPrior / float(1 + skipped * skipped);
    }
    normalize(ahead_.data(), kSize);
    std::reverse_copy(ahead_.begin(), ahead_.end(), behind_.begin());
  }

  // The probabilities of jumping from `position` to positions 0, 1, 2 and so on.
  const float* from(int position) const { return &ahead_[size_t(kLongest - position)]; }
  // The probabilities of jumping to `position` from positions -1, 0, 1 and so on.
  const float* to(int position) const { return &behind_[size_t(kLongest - position - 1)]; }

 private:
  static constexpr int kLongest = kMaxAlignedWords + 1, kSize = 2 * kLongest + 1;
  // A prior count that favours short forward jumps, which matters in a small corpus.
  static constexpr float kNextWordPrior = 20;

  std::array<int64_t, kSize> counts_{};
  std::array<float, kSize> ahead_{}, behind_{};
};

// The forward-backward algorithm. State k means that the last link was to position k - 1.
class HiddenMarkovModel {
 public:
  void find_posteriors(const Choices& emissions, const Jumps& jumps, Choices& posteriors) {
    posteriors.reset(emissions.words(), emissions.positions());
    forward(emissions, jumps, posteriors);
    backward(emissions, jumps, posteriors);
  }

 private:
  static constexpr float kBeam = 1e-4f;    // States less likely than this are pruned.
  static constexpr float kFloor = 1e-20f;  // Keeps slow, subnormal numbers away.

  void forward(const Choices& emissions, const Jumps& jumps, Choices& linking) {
    const int words = emissions.words(), size = emissions.positions();
    states_.reset(words + 1, size);
    states_[0][0] = 1;
    for (int word = 0; word < words; ++word) {
      const float *before = states_[word], *emitted = emissions[word];
      float *link = linking[word], *after = states_[word + 1];
      for (int state = 0; state <= size; ++state) {
        if (before[state] >= kBeam) add_scaled(link, jumps.from(state - 1), before[state], size);
      }
      for (int at = 0; at < size; ++at) link[at] *= emitted[at];
      link[size] = emitted[size];
      normalize(link, size + 1);
      const float stay = link[size];
      after[0] = before[0] * stay + kFloor;
      for (int at = 0; at < size; ++at) after[at + 1] = before[at + 1] * stay + link[at] + kFloor;
    }
  }

  void backward(const Choices& emissions, const Jumps& jumps, Choices& posteriors) const {
    const int size = emissions.positions();
    std::array<float, kMaxAlignedWords + 1> after, before;
    std::copy_n(jumps.to(size), size + 1, after.begin());
    for (int word = emissions.words() - 1; word >= 0; --word) {
      const float *emitted = emissions[word], *state = states_[word];
      float* link = posteriors[word];
      normalize(after.data(), size + 1);
      for (int at = 0; at < size; ++at) link[at] *= after[at + 1];
      link[size] *= std::inner_product(state, state + size + 1, after.begin(), 0.0f);
      normalize(link, size + 1);
      for (int at = 0; at <= size; ++at) before[at] = after[at] * emitted[size];
      for (int at = 0; at < size; ++at) {
        if (link[at] < kBeam) continue;
        add_scaled(before.data(), jumps.to(at), after[at + 1] * emitted[at], size + 1);
      }
      std::copy_n(before.begin(), size + 1, after.begin());
    }
  }

  static void add_scaled(float* __restrict sums, const float* values, float factor, int size) {
    for (int at = 0; at < size; ++at) sums[at] += factor * values[at];
  }

  Choices states_;
};

}  // namespace hiero::alignment
