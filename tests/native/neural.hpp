// A joint network of random weights.
#pragma once

#include <random>

#include "neural/joint_scorer.hpp"

namespace hiero {

inline std::vector<float> random_floats(std::mt19937& random, size_t size) {
  std::vector<float> values(size);
  for (float& value : values) value = float(int(random() % 2001) - 1000) / 3000;
  return values;
}

class RandomJoint {
 public:
  static constexpr size_t kWidth = 32, kRows = 20;

  explicit RandomJoint(std::mt19937& random)
      : floats_(random_floats(random, 20000)), table_(kRows * kWidth), units_(kRows, 0.01f) {
    for (int8_t& value : table_) value = int8_t(random());
  }

  JointNetwork network() const {
    const auto view = [&](size_t first, size_t rows, size_t columns) {
      return MatrixView{&floats_[first], rows, columns, ptrdiff_t(columns), 1};
    };
    const Embeddings table{table_.data(), units_.data(), kRows, kWidth};
    return {table,
            table,
            floats_.data(),
            {view(1, 49, 64), view(2, 49, 64), view(3, 65, 128), view(4, 32, 66), view(5, 32, 64),
             view(6, 3, 32)}};
  }

  static std::vector<std::vector<uint32_t>> source_rows(std::mt19937& random, size_t words) {
    std::vector<std::vector<uint32_t>> rows(words + 2);
    for (auto& place : rows) place = {uint32_t(random() % kRows), uint32_t(random() % kRows)};
    return rows;
  }

 private:
  std::vector<float> floats_;
  std::vector<int8_t> table_;
  std::vector<float> units_;
};

}  // namespace hiero
