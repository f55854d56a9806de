// Products of matrices of floats, for training. Each factor is rounded to 13 bits, since processors
// multiply twice as many 16-bit integers at once. Every instruction set gives the same result.
//
// A factor's values must lie together without gaps, by rows or by columns.
#pragma once

#include <algorithm>
#include <memory>

#include "core/simd.hpp"
#include "neural/activations.hpp"
#include "neural/matrix_view.hpp"

namespace hiero {

// Two rounded values that are neighbours in a product's sums.
struct IntegerPair {
  int16_t values[2];
};

// The scale at which one matrix is rounded.
class Rounding {
 public:
  // The products of kPairsInSum pairs of values up to kLargest cannot overflow 32 bits.
  static constexpr int kLargest = 4095;
  static constexpr size_t kPairsInSum = 64;

  explicit Rounding(MatrixView matrix) {
    const float largest = highest_of(matrix.rows * matrix.columns,
                                     [&](size_t i) { return std::abs(matrix.data[i]); });
    unit = std::max(largest, 1e-12f) / kLargest;
    scale_ = 1 / unit;
  }

  // Pairs the values at `first` with those `apart` floats later, `count` times at a fixed step.
  template <size_t Step>
  void pair(const float* first, ptrdiff_t apart, size_t count, IntegerPair* __restrict out) const {
    const float scale = scale_, *second = first + apart;
    for (size_t i = 0; i < count; ++i) {
      const uint32_t both =
          (rounded(first[i * Step] * scale) & 0xFFFF) | rounded(second[i * Step] * scale) << 16;
      std::memcpy(out + i, &both, sizeof both);
    }
  }

  float unit;

 private:
  // Adding this number leaves the nearest integer in the low bits of the float.
  static constexpr float kShift = 3 << 22;

  static uint32_t rounded(float value) {
    value += kShift;
    uint32_t bits;
    std::memcpy(&bits, &value, sizeof bits);
    return bits;
  }

  float scale_;
};

// The left-hand matrix of a product, rounded. Its columns are paired, an odd last one with zeros.
class PairedColumns {
 public:
  explicit PairedColumns(MatrixView matrix)
      : rows(matrix.rows), pairs((matrix.columns + 1) / 2), values_(new IntegerPair[rows * pairs]) {
    const Rounding rounding(matrix);
    const size_t whole = matrix.columns / 2;
    unit = rounding.unit;
    if (matrix.is_by_rows()) {
      row_step = pairs, pair_step = 1;
      for (size_t row = 0; row < rows; ++row)
        rounding.pair<2>(matrix.at(row, 0), 1, whole, at(row, 0));
    } else {
      row_step = 1, pair_step = rows;
      for (size_t pair = 0; pair < whole; ++pair)
        rounding.pair<1>(matrix.at(0, 2 * pair), matrix.column_step, rows, at(0, pair));
    }
    for (size_t row = 0; whole < pairs && row < rows; ++row) {
      const float last[] = {*matrix.at(row, 2 * whole), 0};
      rounding.pair<2>(last, 1, 1, at(row, whole));
    }
  }

  IntegerPair* at(size_t row, size_t pair) const {
    return &values_[row * row_step + pair * pair_step];
  }

  size_t rows, pairs, row_step, pair_step;
  float unit;

 private:
  std::unique_ptr<IntegerPair[]> values_;
};

// The right-hand matrix of a product, rounded, and cut into panels that fit in the L1 cache.
template <class Set>
class Panels {
 public:
  explicit Panels(MatrixView matrix) : Panels(PairedColumns(matrix.transposed())) {}

  // Writes `start` plus `left` times this matrix to `out`, which is row-major and contiguous.
  // `start` may be `out` itself, or one row with a row step of zero.
  void multiply(MatrixView left, MatrixView start, float* out) const {
    const PairedColumns rounded(left);
    const MatrixView so_far = MatrixView::by_rows(out, left.rows, columns_);
    for (size_t top = 0; top < left.rows; top += kBlockRows) {
      const size_t bottom = std::min(top + kBlockRows, left.rows);
      for (size_t first = 0; first < columns_; first += kWidth) {
        for (size_t pair = 0; !pair || pair < pairs_; pair += Rounding::kPairsInSum) {
          for (size_t row = top; row < bottom; row += kRows)
            add_tile(rounded, row, pair, first, pair ? so_far : start, out);
        }
      }
    }
  }

  void add_product(MatrixView left, float* out) const {
    multiply(left, MatrixView::by_rows(out, left.rows, columns_), out);
  }

 private:
  using Floats = typename Set::Floats;
  using Ints = typename Set::Ints;
  // A tile of the result fills three quarters of the registers.
  static constexpr size_t kRows = 6, kVectors = Set::kRegisters / 8;
  static constexpr size_t kWidth = kVectors * Set::kLanes, kBlockRows = 16 * kRows;

  struct alignas(sizeof(Ints)) Line {
    IntegerPair pairs[kWidth];
  };

  explicit Panels(const PairedColumns& transposed)
      : pairs_(transposed.pairs),
        columns_(transposed.rows),
        unit_(transposed.unit),
        lines_(new Line[(columns_ + kWidth - 1) / kWidth * pairs_]) {
    for (size_t first = 0; first < columns_; first += kWidth) {
      const size_t width = std::min(kWidth, columns_ - first), step = transposed.row_step;
      for (size_t pair = 0; pair < pairs_; ++pair) {
        IntegerPair* line = lines_[first / kWidth * pairs_ + pair].pairs;
        const IntegerPair* from = transposed.at(first, pair);
        if (step == 1 && width == kWidth) {
          std::memcpy(line, from, sizeof(Line));
          continue;
        }
        if (width < kWidth) std::fill_n(line, kWidth, IntegerPair{});
        for (size_t i = 0; i < width; ++i) line[i] = from[i * step];
      }
    }
  }

  void add_tile(const PairedColumns& left, size_t row, size_t pair, size_t first, MatrixView start,
                float* out) const {
    const IntegerPair* from[kRows];
    for (size_t r = 0; r < kRows; ++r) from[r] = left.at(std::min(row + r, left.rows - 1), pair);
    Ints sums[kRows][kVectors] = {};
    const Line* line = &lines_[first / kWidth * pairs_ + pair];
    size_t count = std::min(Rounding::kPairsInSum, pairs_ - pair);
    for (size_t offset = 0; count--; ++line, offset += left.pair_step) {
#pragma GCC unroll 6
      for (size_t r = 0; r < kRows; ++r) {
#pragma GCC unroll 4
        for (size_t v = 0; v < kVectors; ++v) {
          Set::add_pair_products(sums[r][v], line->pairs[v * Set::kLanes].values,
                                 from[r][offset].values);
        }
      }
    }
    const float unit = unit_ * left.unit;
    Floats tile[kRows][kVectors];
#pragma GCC unroll 6
    for (size_t r = 0; r < kRows; ++r) {
#pragma GCC unroll 4
      for (size_t v = 0; v < kVectors; ++v)
        tile[r][v] = __builtin_convertvector(sums[r][v], Floats) * unit;
    }
    for (size_t r = 0; r < std::min(kRows, left.rows - row); ++r) {
      const float* before = start.at(row + r, first);
      float* to = out + (row + r) * columns_ + first;
      if (first + kWidth > columns_) {
        for (size_t i = 0; first + i < columns_; ++i)
          to[i] = before[i] + tile[r][i / Set::kLanes][i % Set::kLanes];
        continue;
      }
      for (size_t v = 0; v < kVectors; ++v)
        reinterpret_cast<Floats*>(to)[v] = reinterpret_cast<const Floats*>(before)[v] + tile[r][v];
    }
  }

  size_t pairs_, columns_;
  float unit_;
  std::unique_ptr<Line[]> lines_;
};

}  // namespace hiero
