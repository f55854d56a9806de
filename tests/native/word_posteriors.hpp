// Checks forward-backward against a sum over every path. It is in a header so that the search is
// compiled only once, with main.cpp.
#pragma once

#include <functional>
#include <random>

#include "check.hpp"
#include "search/posteriors.hpp"

namespace hiero {

inline void word_posteriors_equal_a_sum_over_all_paths() {
  std::mt19937 random(11);
  constexpr double kSharpness = 0.7;
  std::vector<Word> words(12);
  std::vector<ScoredRule> rules(words.size());
  Arena arena;
  for (size_t at = 0; at < words.size(); ++at) {
    words[at].hash = text_hash(std::to_string(at));
    rules[at].words = arena.copy(std::vector<const Word*>{&words[at]});
  }
  for (int round = 0; round < 200; ++round) {
    std::vector<Hypothesis> hypotheses(2 + random() % 8, {-INFINITY, 0, 0, {}});
    std::vector<Arc> arcs;
    hypotheses[0].score = 0;
    for (uint32_t into = 1; into < hypotheses.size(); ++into) {
      for (int left = 1 + random() % 3; left--;) {
        const uint32_t from = random() % into;
        const double score = int(random() % 40) / -8.0;
        arcs.push_back({from, hypotheses[into].arcs, 0, 0, &rules[random() % 12], score, {}});
        hypotheses[into].arcs = uint32_t(arcs.size() - 1);
        hypotheses[into].score = std::max(hypotheses[into].score, hypotheses[from].score + score);
      }
    }
    double total = 0;
    std::vector<double> counts(words.size());
    std::vector<size_t> path;
    const std::function<void(uint32_t, double)> walk = [&](uint32_t into, double score) {
      if (into == 0) {
        total += std::exp(kSharpness * score);
        for (const size_t word : path) counts[word] += std::exp(kSharpness * score);
      }
      for (uint32_t at = hypotheses[into].arcs; at != kNone; at = arcs[at].sibling) {
        path.push_back(arcs[at].rule - rules.data());
        walk(arcs[at].from, score + arcs[at].score);
        path.pop_back();
      }
    };
    const uint32_t goal = uint32_t(hypotheses.size() - 1);
    walk(goal, 0);
    WordPosteriors posteriors(hypotheses, arcs, goal, kSharpness);
    for (size_t at = 0; at < words.size(); ++at) {
      CHECK(std::abs(posteriors(words[at]) - std::min(counts[at] / total, 1.0)) < 1e-3);
    }
  }
}

}  // namespace hiero
