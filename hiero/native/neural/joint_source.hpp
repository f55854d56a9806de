// The joint model's encoding of a source sentence. A place is a position plus one: place 0 is
// before the words, and the last place is after them.
#pragma once

#include "neural/joint_network.hpp"

namespace hiero {

// Vectors of one length, end to end.
class Rows {
 public:
  void reset(size_t rows, size_t width) { values_.assign(rows * (width_ = width), 0); }
  float* operator[](size_t row) { return values_.data() + row * width_; }
  const float* operator[](size_t row) const { return values_.data() + row * width_; }
  ptrdiff_t step() const { return ptrdiff_t(width_); }

 private:
  size_t width_ = 0;
  std::vector<float> values_;
};

class JointSource {
 public:
  explicit JointSource(const JointNetwork& network) : network_(network), width_(network.width) {}

  // Encodes a sentence. `rows` has, for each place, the embedding rows whose sum is its input.
  void read(Simd simd, const std::vector<std::vector<uint32_t>>& rows) {
    places = rows.size();
    for (Rows* vectors : {&embedded_, &memory, &without_context}) vectors->reset(places, width_);
    projected_.reset(places, IntegerMatrix::padded(2 * width_ + 2));
    gates.reset(places, 4 * width_);
    with_simd(simd, [&](auto set) {
      for (size_t place = 0; place < places; ++place) {
        for (const uint32_t row : rows[place]) network_.source.add(row, embedded_[place]);
      }
      run(set, network_.forward, false);
      run(set, network_.backward, true);
      for (size_t place = 0; place < places; ++place) project(set, place);
      keys = IntegerMatrix({projected_[0], width_, places, 1, projected_.step()});
    });
  }

  const float* hidden(size_t place) const { return projected_[place] + width_; }
  // What this place, as the next anchor, adds to the log odds that the next target word has no
  // link.
  float unlinked_odds(size_t place) const { return projected_[place][2 * width_]; }
  // The log odds that the source word at this place has no link.
  float dropped_odds(size_t place) const { return projected_[place][2 * width_ + 1]; }

  size_t places = 0;
  Rows memory;
  Rows gates;            // What each anchor adds to the decoder's gates, including their bias.
  Rows without_context;  // For each anchor, the vector that predicts a word from it alone.
  IntegerMatrix keys;

 private:
  template <class Set>
  void run(Set set, const LstmWeights& lstm, bool backward) {
    const size_t half = width_ / 2;
    float sums[2 * kMaxDepth], more[2 * kMaxDepth];
    float cells[2][kMaxDepth / 2] = {}, state[kMaxDepth / 2] = {};
    for (size_t step = 0; step < places; ++step) {
      const size_t place = backward ? places - 1 - step : step;
      lstm.from_input.multiply(set, {embedded_[place], width_}, sums);
      lstm.from_state.multiply(set, {state, half}, more);
      for (size_t i = 0; i < 4 * half; ++i) sums[i] += more[i] + lstm.bias[i];
      lstm_step(sums, cells[step % 2], cells[1 - step % 2], state, half);
      std::copy_n(state, half, memory[place] + backward * half);
    }
  }

  template <class Set>
  void project(Set set, size_t place) {
    float* remembered = memory[place];
    for (size_t i = 0; i < width_; ++i) remembered[i] += embedded_[place][i];
    const IntegerVector rounded(remembered, width_);
    network_.from_memory.multiply(set, rounded, projected_[place]);
    network_.decoder.from_input.multiply(set, rounded, gates[place]);
    for (size_t i = 0; i < 4 * width_; ++i) gates[place][i] += network_.decoder.bias[i];
    const float* bias = &network_.hidden_bias[JointNetwork::kNoContext * width_];
    for (size_t i = 0; i < width_; ++i)
      without_context[place][i] = quick_tanh(hidden(place)[i] + bias[i]) + remembered[i];
  }

  const JointNetwork& network_;
  const size_t width_;
  Rows embedded_, projected_;
};

}  // namespace hiero
