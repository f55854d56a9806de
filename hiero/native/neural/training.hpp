// The inner loops of training a network.
#pragma once

#include <vector>

#include "neural/activations.hpp"
#include "neural/products.hpp"

namespace hiero {

// Writes `start` plus left times right to `out`.
inline void multiply(Simd simd, MatrixView left, MatrixView right, MatrixView start, float* out) {
  with_simd(simd, [&](auto set) { Panels<decltype(set)>(right).multiply(left, start, out); });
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
        const MatrixView before = MatrixView::by_rows(states + offset(step), batch, width());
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
        const auto found = MatrixView::by_rows(d_gates + 4 * offset(step), batch, 4 * width());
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

// One step of the `SparseAdam` in hiero/scorers/optimizer.py.
class SparseAdamStep {
 public:
  // `squares` has a mean squared gradient for each of the table's rows.
  SparseAdamStep(float* table, float* squares, size_t rows, size_t width)
      : table_(table), squares_(squares), width_(width), starts_(rows, kUnused) {}

  void add(size_t row, const float* __restrict gradient) {
    if (starts_[row] == kUnused) {
      starts_[row] = sums_.size();
      sums_.insert(sums_.end(), gradient, gradient + width_);
      return;
    }
    float* __restrict sum = &sums_[starts_[row]];
    for (size_t i = 0; i < width_; ++i) sum[i] += gradient[i];
  }

  // A used row is multiplied by `kept` before it moves.
  void apply(float rate, float kept, float square_rate, float epsilon) {
    // The floor keeps a row that is never used from sinking into slow, subnormal numbers.
    for (size_t row = 0; row < starts_.size(); ++row)
      squares_[row] = std::max(squares_[row] * (1 - square_rate), epsilon * epsilon);
    for (size_t row = 0; row < starts_.size(); ++row) {
      if (starts_[row] == kUnused) continue;
      const float* __restrict sum = &sums_[starts_[row]];
      float* __restrict values = table_ + row * width_;
      const float square = sum_of(width_, [&](size_t i) { return sum[i] * sum[i]; });
      const float step = rate / std::sqrt(squares_[row] += square * square_rate / float(width_));
      for (size_t i = 0; i < width_; ++i) values[i] = values[i] * kept - step * sum[i];
    }
  }

 private:
  static constexpr size_t kUnused = ~size_t{0};

  float *table_, *squares_;
  size_t width_;
  std::vector<size_t> starts_;  // Where each row's summed gradient is in `sums_`.
  std::vector<float> sums_;
};

}  // namespace hiero
