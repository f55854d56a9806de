// The inner loops of training a network.
#pragma once

#include <vector>

#include "neural/activations.hpp"
#include "neural/products.hpp"

namespace hiero {

// Adds left times right to `out`.
inline void add_product(Simd simd, MatrixView left, MatrixView right, float* out) {
  with_simd(simd, [&](auto set) { Panels<decltype(set)>(right).add_product(left, out); });
}

// An LSTM's run over a batch. Gates are (steps, batch, 4 widths); cells and states are
// (steps + 1, batch, width), and start from zeros.
struct LstmRun {
  size_t steps, batch;
  MatrixView weights;  // The weights from the state to the gates.
  float *gates, *cells;

  size_t width() const { return weights.rows; }
  size_t offset(size_t step, size_t sequence = 0) const {
    return (step * batch + sequence) * width();
  }

  // On entry `gates` holds the inputs' contributions, and on return the gates' activations.
  void forward(Simd simd, float* states) const {
    with_simd(simd, [&](auto set) {
      const Panels<decltype(set)> panels(weights);
      for (size_t step = 0; step < steps; ++step) {
        const MatrixView before{states + offset(step), batch, width(), ptrdiff_t(width()), 1};
        if (step) panels.add_product(before, gates + 4 * offset(step));
        for (size_t one = 0; one < batch; ++one) {
          const size_t now = offset(step, one), next = offset(step + 1, one);
          lstm_step(gates + 4 * now, cells + now, cells + next, states + next, width());
        }
      }
    });
  }

  // `d_states` holds the gradients of the states after each step, and is overwritten.
  void backward(Simd simd, float* d_states, float* d_gates) const {
    with_simd(simd, [&](auto set) {
      const Panels<decltype(set)> panels(weights.transposed());
      std::vector<float> d_cells(batch * width());
      for (size_t step = steps; step--;) {
        for (size_t one = 0; one < batch; ++one) {
          const size_t now = offset(step, one);
          lstm_step_back(gates + 4 * now, cells + now, cells + offset(step + 1, one),
                         d_states + now, &d_cells[one * width()], d_gates + 4 * now, width());
        }
        const MatrixView found{d_gates + 4 * offset(step), batch, 4 * width(),
                               ptrdiff_t(4 * width()), 1};
        if (step) panels.add_product(found, d_states + offset(step - 1));
      }
    });
  }
};

struct AdamStep {
  float rate, mean_rate, square_rate, epsilon;

  void apply(Simd simd, const float* __restrict gradient, float* __restrict weights,
             float* __restrict means, float* __restrict squares, size_t size) const {
    with_simd(simd, [&, step = *this](auto) {
#pragma GCC ivdep
      for (size_t i = 0; i < size; ++i) {
        // The offset keeps an unused weight's moments from decaying into slow, subnormal numbers.
        const float slope = gradient[i] + 1e-15f;
        means[i] += step.mean_rate * (slope - means[i]);
        squares[i] += step.square_rate * (slope * slope - squares[i]);
        weights[i] -= step.rate * means[i] / (std::sqrt(squares[i]) + step.epsilon);
      }
    });
  }
};

}  // namespace hiero
