// A vector times a matrix in 16-bit integers, whose sums are exact with any instruction set.
#pragma once

#include <vector>

#include "core/simd.hpp"
#include "neural/activations.hpp"
#include "neural/matrix_view.hpp"

namespace hiero {

// If neither factor exceeds this, a sum of kMaxDepth products cannot overflow 32 bits.
constexpr int kLargestInteger = 2047;
constexpr size_t kMaxDepth = 512;

// A quantised vector: each element stands for its value times `unit`.
struct IntegerVector {
  int16_t values[kMaxDepth];
  float unit;

  IntegerVector(const float* floats, size_t size) {
    const float largest = highest_of(size, [&](size_t i) { return std::abs(floats[i]); });
    unit = std::max(largest, 1e-9f) / kLargestInteger;
    const float scale = 1 / unit;
    // The offset makes each value positive, so that truncating it rounds to the nearest integer.
    for (size_t i = 0; i < size; ++i) values[i] = int16_t(int(floats[i] * scale + 4096.5f) - 4096);
  }
};

class IntegerMatrix {
 public:
  static constexpr size_t kGroup = 32;  // How many columns are multiplied in one pass.
  static size_t padded(size_t columns) { return (columns + kGroup - 1) / kGroup * kGroup; }

  IntegerMatrix() = default;

  // Quantises each column. The number of rows must be a multiple of eight, and at most kMaxDepth.
  explicit IntegerMatrix(MatrixView matrix)
      : pairs_(matrix.rows / 2),
        units_(padded(matrix.columns)),
        lines_(pairs_ * units_.size() / kGroup) {
    float column[kMaxDepth];
    for (size_t at = 0; at < matrix.columns; ++at) {
      for (size_t row = 0; row < matrix.rows; ++row) column[row] = *matrix.at(row, at);
      const IntegerVector rounded(column, matrix.rows);
      units_[at] = rounded.unit;
      for (size_t pair = 0; pair < pairs_; ++pair) {
        std::copy_n(rounded.values + 2 * pair, 2,
                    lines_[at / kGroup * pairs_ + pair].values + at % kGroup * 2);
      }
    }
  }

  // Writes the product to `out`, which has room for the padded columns.
  template <class Set>
  void multiply(Set, const IntegerVector& vector, float* out) const {
    constexpr size_t kVectors = kGroup / Set::kLanes, kChains = 8 / kVectors;
    const Line* line = lines_.data();
    for (size_t first = 0; first < units_.size(); first += kGroup, line += pairs_) {
      // The pairs are summed in several chains, so that no addition waits for the one before it.
      typename Set::Ints sums[kChains][kVectors] = {};
      for (size_t pair = 0; pair < pairs_; pair += kChains) {
#pragma GCC unroll 4
        for (size_t chain = 0; chain < kChains; ++chain) {
#pragma GCC unroll 8
          for (size_t v = 0; v < kVectors; ++v) {
            Set::add_pair_products(sums[chain][v], line[pair + chain].values + 2 * v * Set::kLanes,
                                   vector.values + 2 * (pair + chain));
          }
        }
      }
#pragma GCC unroll 8
      for (size_t v = 0; v < kVectors; ++v) {
        using Floats = typename Set::Floats;
#pragma GCC unroll 4
        for (size_t chain = 1; chain < kChains; ++chain) sums[0][v] += sums[chain][v];
        const size_t at = first + v * Set::kLanes;
        *reinterpret_cast<Floats*>(out + at) = __builtin_convertvector(sums[0][v], Floats) *
                                               *reinterpret_cast<const Floats*>(&units_[at]) *
                                               vector.unit;
      }
    }
  }

 private:
  // Two rows of a group, interleaved.
  struct alignas(64) Line {
    int16_t values[2 * kGroup];
  };

  size_t pairs_ = 0;
  std::vector<float> units_;
  std::vector<Line> lines_;
};

}  // namespace hiero
