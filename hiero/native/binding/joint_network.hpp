// A joint network whose tables stay in numpy's arrays, so that workers can share their pages.
#pragma once

#include "binding/conversions.hpp"
#include "neural/joint_scorer.hpp"

namespace hiero {

class PythonJointNetwork {
 public:
  using Vector = nb::ndarray<const float, nb::ndim<1>, nb::c_contig>;
  using Matrix = nb::ndarray<const float, nb::ndim<2>, nb::c_contig>;
  using Table = std::pair<nb::ndarray<const int8_t, nb::ndim<2>, nb::c_contig>, Vector>;

  PythonJointNetwork(Table source, Table target, Vector word_bias,
                     const std::vector<Matrix>& weights)
      : source_(source),
        target_(target),
        word_bias_(word_bias),
        network_(embeddings(source), embeddings(target), word_bias.data(), views(weights)),
        scorer_(network_, widest_simd()) {
    require(word_bias.size() == network_.target.rows && word_bias.size() < 1 << 24);
  }

  PythonJointNetwork(const PythonJointNetwork&) = delete;

  const JointNetwork& network() const { return network_; }

  // A translation's rows in the target table, and its words' anchors.
  using Translation = std::pair<std::vector<uint32_t>, std::vector<Place>>;

  // Returns `JointScorer::whole` for each translation. Those that start alike share that work.
  std::vector<std::pair<double, double>> score(
      const std::vector<std::vector<uint32_t>>& source_rows,
      const std::vector<Translation>& translations) {
    // One translation needs only the state before each word.
    scorer_.start(source_rows, translations.size() > 1 ? kSharedSlots : 2);
    std::vector<std::pair<double, double>> scores;
    for (const auto& [rows, anchors] : translations) scores.push_back(scorer_.whole(rows, anchors));
    return scores;
  }

 private:
  static constexpr size_t kSharedSlots = 256;

  static void require(bool fits) {
    if (!fits) throw std::invalid_argument("the joint model's arrays do not fit each other");
  }

  static Embeddings embeddings(const Table& table) {
    const auto& [values, units] = table;
    require(values.shape(0) == units.size());
    return {values.data(), units.data(), values.shape(0), values.shape(1)};
  }

  static std::array<MatrixView, JointNetwork::kWeights> views(const std::vector<Matrix>& weights) {
    std::array<MatrixView, JointNetwork::kWeights> all;
    require(weights.size() == all.size());
    for (size_t at = 0; at < all.size(); ++at) {
      const Matrix& one = weights[at];
      all[at] = {one.data(), one.shape(0), one.shape(1), ptrdiff_t(one.shape(1)), 1};
    }
    return all;
  }

  Table source_, target_;
  Vector word_bias_;
  JointNetwork network_;
  JointScorer scorer_;  // It is kept, since its caches serve the next call too.
};

}  // namespace hiero
