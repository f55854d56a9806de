// Tests of the networks' inner loops, with each instruction set that this processor has.
#include "neural.hpp"

#include "check.hpp"
#include "neural/training.hpp"

namespace hiero {

void products_are_right_with_every_instruction_set() {
  std::mt19937 random(1);
  for (int round = 0; round < 30; ++round) {
    const size_t rows = 1 + random() % 14, depth = 1 + random() % 600, columns = 1 + random() % 140;
    const auto a = random_floats(random, rows * depth), b = random_floats(random, depth * columns);
    const MatrixView left = round % 3 ? MatrixView::by_rows(a.data(), rows, depth)
                                      : MatrixView::by_rows(a.data(), depth, rows).transposed();
    const MatrixView right = round % 2 ? MatrixView{b.data(), depth, columns, ptrdiff_t(columns), 1}
                                       : MatrixView{b.data(), depth, columns, 1, ptrdiff_t(depth)};
    const auto product = [&](Simd simd) {
      std::vector<float> out(rows * columns, 1);
      multiply(simd, left, right, MatrixView::by_rows(out.data(), rows, columns), out.data());
      return out;
    };
    const std::vector<float> out = product(Simd::kPlain);
    for (int simd = 1; simd <= int(widest_simd()); ++simd) CHECK(product(Simd(simd)) == out);
    for (size_t at = 0; at < out.size(); ++at) {
      double expected = 1;
      for (size_t k = 0; k < depth; ++k)
        expected += *left.at(at / columns, k) * *right.at(k, at % columns);
      CHECK(std::abs(out[at] - expected) < 0.002);
    }
  }
  for (float x = -30; x < 30; x += 0.01f) {
    CHECK(std::abs(quick_tanh(x) - std::tanh(x)) < 1e-4);
    CHECK(x > 0 || std::abs(quick_exp(x) / std::exp(x) - 1) < 1e-5);
  }
}

void joint_scores_do_not_depend_on_instructions_or_slots() {
  std::mt19937 seeds(2);
  const RandomJoint weights(seeds);
  const JointNetwork network = weights.network();
  const auto scores = [&](Simd simd, size_t slots) {
    std::mt19937 random(3);
    JointScorer scorer(network, simd);
    std::vector<float> found;
    for (const size_t words : {120, 1, 30}) {
      scorer.start(RandomJoint::source_rows(random, words), slots);
      std::vector<JointState> states{0};
      for (int round = 0; round < 100; ++round) {
        const uint32_t row = random() % RandomJoint::kRows;
        const Place anchor = Place(random() % 4 ? 1 + random() % words : 0);
        const JointStep step = scorer.step(states[random() % states.size()], row, anchor);
        states.push_back(step.next);
        found.insert(found.end(),
                     {step.word, step.link, scorer.end(step.next), scorer.estimate(row, anchor)});
      }
    }
    return found;
  };
  const std::vector<float> expected = scores(Simd::kPlain, 1000);
  CHECK(std::count(expected.begin(), expected.end(), expected[1]) < 50);
  for (int simd = 0; simd <= int(widest_simd()); ++simd)
    CHECK(scores(Simd(simd), 2 + simd) == expected);
}

}  // namespace hiero
