// Products of matrices of floats, for training. They round differently with each instruction set.
#pragma once

#include <algorithm>
#include <memory>

#include "core/simd.hpp"

namespace hiero {

struct MatrixView {
  const float* data;
  size_t rows, columns;
  ptrdiff_t row_step, column_step;

  const float* at(size_t row, size_t column) const {
    return data + ptrdiff_t(row) * row_step + ptrdiff_t(column) * column_step;
  }
  MatrixView transposed() const { return {data, columns, rows, column_step, row_step}; }
};

// The right-hand matrix of a product, cut into panels that fit in the L1 cache.
template <class Set>
class Panels {
 public:
  explicit Panels(MatrixView matrix)
      : depth_(matrix.rows),
        columns_(matrix.columns),
        lines_(new Line[(columns_ + kWidth - 1) / kWidth * depth_]) {
    for (size_t first = 0; first < columns_; first += kWidth) {
      const size_t width = std::min(kWidth, columns_ - first);
      for (size_t k = 0; k < depth_; ++k) {
        float* line = lines_[first / kWidth * depth_ + k].values;
        const float* from = matrix.at(k, first);
        if (matrix.column_step == 1 && width == kWidth) {
          std::memcpy(line, from, sizeof(Line));
          continue;
        }
        if (width < kWidth) std::fill_n(line, kWidth, 0.0f);
        for (size_t i = 0; i < width; ++i) line[i] = from[ptrdiff_t(i) * matrix.column_step];
      }
    }
  }

  // Adds `left` times this matrix to `out`, which is row-major and contiguous.
  void add_product(MatrixView left, float* out) const {
    for (size_t k = 0; k < depth_; k += kDepth) {
      for (size_t first = 0; first < columns_; first += kWidth) {
        for (size_t row = 0; row < left.rows; row += kRows) add_tile(left, row, k, first, out);
      }
    }
  }

 private:
  using Floats = typename Set::Floats;
  // A tile of the result fills three quarters of the registers.
  static constexpr size_t kRows = 6, kVectors = Set::kRegisters / 8;
  static constexpr size_t kWidth = kVectors * Set::kLanes, kDepth = 8192 / kWidth;

  struct alignas(sizeof(Floats)) Line {
    float values[kWidth];
  };

  void add_tile(MatrixView left, size_t row, size_t k, size_t first, float* out) const {
    const float* from[kRows];
    for (size_t r = 0; r < kRows; ++r) from[r] = left.at(std::min(row + r, left.rows - 1), k);
    Floats sums[kRows][kVectors] = {};
    const Line* line = &lines_[first / kWidth * depth_ + k];
    ptrdiff_t offset = 0;
    for (size_t count = std::min(kDepth, depth_ - k); count--; ++line, offset += left.column_step) {
#pragma GCC unroll 6
      for (size_t r = 0; r < kRows; ++r) {
#pragma GCC unroll 4
        for (size_t v = 0; v < kVectors; ++v) {
          Set::add_product(sums[r][v], reinterpret_cast<const Floats*>(line)[v], from[r][offset]);
        }
      }
    }
    Line tile[kRows];
#pragma GCC unroll 6
    for (size_t r = 0; r < kRows; ++r) {
#pragma GCC unroll 4
      for (size_t v = 0; v < kVectors; ++v) reinterpret_cast<Floats*>(&tile[r])[v] = sums[r][v];
    }
    for (size_t r = 0; r < std::min(kRows, left.rows - row); ++r) {
      float* to = out + (row + r) * columns_ + first;
      if (first + kWidth > columns_) {
        for (size_t i = 0; first + i < columns_; ++i) to[i] += tile[r].values[i];
        continue;
      }
      for (size_t v = 0; v < kVectors; ++v)
        reinterpret_cast<Floats*>(to)[v] += reinterpret_cast<const Floats*>(&tile[r])[v];
    }
  }

  size_t depth_, columns_;
  std::unique_ptr<Line[]> lines_;
};

}  // namespace hiero
