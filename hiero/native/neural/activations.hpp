// Functions of each element of a vector. They give the same bits at any vector width.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace hiero {

// Sums are split into this many running totals at every vector width, so they round identically.
constexpr size_t kTotals = 16;

// Lambert's continued fraction, cut off after seven terms; the error is under 1e-4.
inline float quick_tanh(float x) {
  x = std::min(std::max(x, -4.97f), 4.97f);
  const float square = x * x;
  return x * (135135 + square * (17325 + square * (378 + square))) /
         (135135 + square * (62370 + square * (3150 + square * 28)));
}

// Approximates exp(x) for x <= 0, as a power of two times a Taylor series for the remainder.
inline float quick_exp(float x) {
  x = std::max(x, -60.0f);
  const int32_t twos = int32_t(x * 1.44269504f - 0.5f), bits = (twos + 127) << 23;
  const float r = x - float(twos) * 0.69314718f;
  float power;
  std::memcpy(&power, &bits, sizeof power);
  return power * (1 + r * (1 + r * (1.0f / 2 + r * (1.0f / 6 + r * (1.0f / 24 + r / 120)))));
}

inline float log_sigmoid(float x) { return std::min(x, 0.0f) - std::log1p(std::exp(-std::abs(x))); }

// Reduces term(0) to term(size - 1) with `join`, whose identity is `none`.
template <class Term, class Join>
float fold(size_t size, float none, Term term, Join join) {
  float totals[kTotals];
  std::fill_n(totals, kTotals, none);
  size_t at = 0;
  for (; at + kTotals <= size; at += kTotals) {
#pragma GCC unroll 1
    for (size_t i = 0; i < kTotals; ++i) totals[i] = join(totals[i], term(at + i));
  }
  for (size_t i = 0; i < 8; ++i) totals[i] = join(totals[i], totals[i + 8]);
  for (size_t i = 0; i < 4; ++i) totals[i] = join(totals[i], totals[i + 4]);
  float total = join(join(totals[0], totals[2]), join(totals[1], totals[3]));
  for (; at < size; ++at) total = join(total, term(at));
  return total;
}

template <class Term>
float sum_of(size_t size, Term term) {
  return fold(size, 0, term, [](float a, float b) { return a + b; });
}

template <class Term>
float highest_of(size_t size, Term term) {
  return fold(size, -INFINITY, term, [](float a, float b) { return a > b ? a : b; });
}

// Turns scores into probabilities, and returns the log of their normaliser.
inline float softmax(float* values, size_t size) {
  const float highest = highest_of(size, [&](size_t i) { return values[i]; });
  for (size_t i = 0; i < size; ++i) values[i] = quick_exp(values[i] - highest);
  const float total = sum_of(size, [&](size_t i) { return values[i]; }), share = 1 / total;
  for (size_t i = 0; i < size; ++i) values[i] *= share;
  return highest + std::log(total);
}

// One step of an LSTM. `gates` has the sums for the input, forget and output gates and the
// candidate, each `width` long, and is left with their activations.
inline void lstm_step(float* __restrict gates, const float* __restrict cell_before,
                      float* __restrict cell, float* __restrict state, size_t width) {
  for (size_t i = 0; i < 3 * width; ++i) gates[i] = quick_tanh(gates[i]) * 0.5f + 0.5f;
  for (size_t i = 3 * width; i < 4 * width; ++i) gates[i] = quick_tanh(gates[i]);
  for (size_t i = 0; i < width; ++i) {
    cell[i] = gates[width + i] * cell_before[i] + gates[i] * gates[3 * width + i];
    state[i] = gates[2 * width + i] * quick_tanh(cell[i]);
  }
}

// Backpropagates through one LSTM step: writes the gradients of the gates' sums, and replaces
// `d_cell` with the gradient of the previous cell.
inline void lstm_step_back(const float* __restrict gates, const float* __restrict cell_before,
                           const float* __restrict cell, const float* __restrict d_state,
                           float* __restrict d_cell, float* __restrict d_gates, size_t width) {
#pragma GCC ivdep
  for (size_t i = 0; i < width; ++i) {
    const float enter = gates[i], forget = gates[width + i], emit = gates[2 * width + i];
    const float candidate = gates[3 * width + i], squashed = quick_tanh(cell[i]);
    const float d = d_cell[i] + d_state[i] * emit * (1 - squashed * squashed);
    d_gates[i] = d * candidate * 2 * enter * (1 - enter);
    d_gates[width + i] = d * cell_before[i] * 2 * forget * (1 - forget);
    d_gates[2 * width + i] = d_state[i] * squashed * 2 * emit * (1 - emit);
    d_gates[3 * width + i] = d * enter * (1 - candidate * candidate);
    d_cell[i] = d * forget;
  }
}

}  // namespace hiero
