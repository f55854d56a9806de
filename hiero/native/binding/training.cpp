// The inner loops of training a network, over numpy's arrays.
#include "neural/training.hpp"

#include "binding/conversions.hpp"

namespace hiero {
namespace {

using Matrix = nb::ndarray<const float, nb::ndim<2>, nb::any_contig>;
using Rows = nb::ndarray<const float, nb::ndim<2>, nb::c_contig>;
template <size_t Dimensions>
using Output = nb::ndarray<float, nb::ndim<Dimensions>, nb::c_contig>;

void require(bool fits) {
  if (!fits) throw std::invalid_argument("the arrays do not fit each other");
}

MatrixView view_of(const Matrix& matrix) {
  return {matrix.data(), matrix.shape(0), matrix.shape(1), matrix.stride(0), matrix.stride(1)};
}

bool has_shape(const Output<3>& array, size_t steps, size_t batch, size_t width) {
  return array.shape(0) == steps && array.shape(1) == batch && array.shape(2) == width;
}

LstmRun run_of(const Matrix& weights, Output<3>& gates, Output<3>& cells) {
  const LstmRun run{gates.shape(0), gates.shape(1), view_of(weights), gates.data(), cells.data()};
  require(weights.shape(1) == 4 * run.width() && gates.shape(2) == 4 * run.width() &&
          has_shape(cells, run.steps + 1, run.batch, run.width()));
  return run;
}

void multiply_matrices(Matrix left, Matrix right, Rows start, Output<2> out) {
  const size_t rows = left.shape(0), columns = right.shape(1);
  require(left.shape(1) == right.shape(0) && out.shape(0) == rows && out.shape(1) == columns &&
          (start.shape(0) == 1 || start.shape(0) == rows) && start.shape(1) == columns);
  const ptrdiff_t step = start.shape(0) == 1 ? 0 : columns;
  multiply(widest_simd(), view_of(left), view_of(right), {start.data(), rows, columns, step, 1},
           out.data());
}

void run_lstm(Matrix weights, Output<3> gates, Output<3> cells, Output<3> states) {
  const LstmRun run = run_of(weights, gates, cells);
  require(has_shape(states, run.steps + 1, run.batch, run.width()));
  run.forward(widest_simd(), states.data());
}

void run_lstm_back(Matrix weights, Output<3> gates, Output<3> cells, Output<3> d_states,
                   Output<3> d_gates) {
  const LstmRun run = run_of(weights, gates, cells);
  require(has_shape(d_states, run.steps, run.batch, run.width()) &&
          has_shape(d_gates, run.steps, run.batch, 4 * run.width()));
  run.backward(widest_simd(), d_states.data(), d_gates.data());
}

void softmax_rows(Output<2> scores, Output<1> normalisers) {
  require(normalisers.size() == scores.shape(0));
  with_simd(widest_simd(), [&, width = scores.shape(1)](auto) {
    for (size_t row = 0; row < normalisers.size(); ++row)
      normalisers.data()[row] = softmax(scores.data() + row * width, width);
  });
}

void add_rows(Output<2> sums, nb::ndarray<const int64_t, nb::ndim<1>, nb::c_contig> places,
              Rows rows) {
  require(places.size() == rows.shape(0) && sums.shape(1) == rows.shape(1));
  for (size_t row = 0; row < places.size(); ++row) require(size_t(places(row)) < sums.shape(0));
  with_simd(widest_simd(), [&, width = rows.shape(1)](auto) {
    for (size_t row = 0; row < places.size(); ++row) {
      float* sum = sums.data() + places(row) * width;
      for (size_t i = 0; i < width; ++i) sum[i] += rows.data()[row * width + i];
    }
  });
}

void adam_step(Output<1> gradient, Output<1> weights, Output<1> means, Output<1> squares,
               float rate, float mean_rate, float square_rate, float epsilon) {
  const size_t size = gradient.size();
  require(weights.size() == size && means.size() == size && squares.size() == size);
  AdamStep{rate, mean_rate, square_rate, epsilon}.apply(
      widest_simd(), gradient.data(), weights.data(), means.data(), squares.data(), size);
}

void sparse_adam_step(Output<2> table, Output<1> squares,
                      nb::ndarray<const int64_t, nb::ndim<2>, nb::c_contig> rows, Rows gradients,
                      float rate, float kept, float square_rate, float epsilon) {
  const size_t size = table.shape(0), width = table.shape(1), count = gradients.shape(0);
  require(width && squares.size() == size && gradients.shape(1) == width && rows.shape(1) == count);
  for (size_t at = 0; at < rows.size(); ++at) require(size_t(rows.data()[at]) < size);
  with_simd(widest_simd(), [&](auto) {
    SparseAdamStep step(table.data(), squares.data(), size, width);
    for (size_t at = 0; at < rows.size(); ++at)
      step.add(rows.data()[at], gradients.data() + at % count * width);
    step.apply(rate, kept, square_rate, epsilon);
  });
}

}  // namespace

void bind_training(nb::module_& module) {
  // An array that is written to must not be converted, or the writes would go to a copy.
  const auto exact = nb::arg().noconvert();
  const auto any = nb::arg();
  module.def("multiply", &multiply_matrices, any, any, any, exact);
  module.def("run_lstm", &run_lstm, any, exact, exact, exact);
  module.def("run_lstm_back", &run_lstm_back, any, exact, exact, exact, exact);
  module.def("softmax_rows", &softmax_rows, exact, exact);
  module.def("add_rows", &add_rows, exact, any, any);
  module.def("sparse_adam_step", &sparse_adam_step, exact, exact, any, any, any, any, any, any);
  module.def("adam_step", &adam_step, any, exact, exact, exact, any, any, any, any);
}

}  // namespace hiero
