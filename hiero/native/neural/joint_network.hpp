// The joint model's weights. hiero/scorers/joint/network.py says what they mean, and learns them.
#pragma once

#include <array>
#include <stdexcept>

#include "neural/integer_matrix.hpp"

namespace hiero {

// Embeddings quantised to eight bits. The caller keeps the arrays alive.
struct Embeddings {
  const int8_t* values;
  const float* units;  // The scale of each row.
  size_t rows, width;

  void add(size_t row, float* __restrict sum) const {
    const int8_t* __restrict from = values + row * width;
    const float unit = units[row];
    for (size_t i = 0; i < width; ++i) sum[i] += float(from[i]) * unit;
  }

  float dot(size_t row, const float* vector) const {
    const int8_t* from = values + row * width;
    return units[row] * sum_of(width, [&](size_t i) { return float(from[i]) * vector[i]; });
  }
};

struct LstmWeights {
  LstmWeights(MatrixView all, size_t inputs)
      : from_input({all.data, inputs, all.columns, all.row_step, 1}),
        from_state({all.at(inputs, 0), all.columns / 4, all.columns, all.row_step, 1}),
        bias(all.at(all.rows - 1, 0), all.at(all.rows - 1, all.columns)) {}

  IntegerMatrix from_input, from_state;
  std::vector<float> bias;
};

struct JointNetwork {
  enum Weights { kForward, kBackward, kDecoder, kFromMemory, kFromState, kHiddenBias, kWeights };
  enum Kind { kLinked, kUnlinked, kNoContext, kKinds };
  static constexpr int kFarthest = 11, kJumps = 2 * kFarthest + 1, kExtras = kJumps + 8 + 1;
  static constexpr uint32_t kStartRow = 1;

  // Each row of each weight matrix must be contiguous.
  JointNetwork(Embeddings source, Embeddings target, const float* word_bias,
               const std::array<MatrixView, kWeights>& weights)
      : width(checked_width(source, target, weights)),
        source(source),
        target(target),
        word_bias(word_bias),
        forward(weights[kForward], width),
        backward(weights[kBackward], width),
        decoder(weights[kDecoder], width),
        from_memory(weights[kFromMemory]),
        from_state(weights[kFromState]),
        hidden_bias(weights[kHiddenBias].data, weights[kHiddenBias].at(kKinds, 0)) {}

  size_t width;
  Embeddings source, target;
  const float* word_bias;
  LstmWeights forward, backward, decoder;
  IntegerMatrix from_memory, from_state;
  std::vector<float> hidden_bias;

 private:
  static size_t checked_width(Embeddings source, Embeddings target,
                              const std::array<MatrixView, kWeights>& weights) {
    const size_t width = source.width;
    const size_t shapes[kWeights][2] = {
        {width + width / 2 + 1, 2 * width}, {width + width / 2 + 1, 2 * width},
        {2 * width + 1, 4 * width},         {width, 2 * width + 2},
        {width, width + kExtras},           {kKinds, width}};
    bool fits = width && width <= kMaxDepth && width % IntegerMatrix::kGroup == 0 &&
                target.width == width && target.rows > kStartRow;
    for (int at = 0; at < kWeights; ++at)
      fits &= weights[at].rows == shapes[at][0] && weights[at].columns == shapes[at][1];
    if (!fits) throw std::invalid_argument("the joint model's arrays do not fit each other");
    return width;
  }
};

}  // namespace hiero
