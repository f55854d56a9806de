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
        network_(embeddings(source), embeddings(target), word_bias.data(), views(weights)) {
    require(word_bias.size() == network_.target.rows && word_bias.size() < 1 << 24);
  }

  const JointNetwork& network() const { return network_; }

  double score_words(const std::vector<std::vector<uint32_t>>& source_rows,
                     const std::vector<uint32_t>& rows, const std::vector<Place>& anchors) const {
    JointScorer scorer(network_, widest_simd());
    // Two slots suffice, since a word needs only the state before it.
    scorer.start(source_rows, 2);
    return scorer.words(rows, anchors);
  }

 private:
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
};

}  // namespace hiero
