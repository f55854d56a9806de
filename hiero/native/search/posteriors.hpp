// How sure the search is of each word, by the forward-backward algorithm over its word graph.
#pragma once

#include "search/word_graph.hpp"

namespace hiero {

class WordPosteriors {
 public:
  // A path's probability is in proportion to exp(sharpness * its score).
  WordPosteriors(const std::vector<Hypothesis>& hypotheses, const std::vector<Arc>& arcs,
                 uint32_t goal, double sharpness) {
    const auto each_arc = [&](uint32_t into, auto visit) {
      for (uint32_t at = hypotheses[into].arcs; at != kNone; at = arcs[at].sibling)
        visit(at, arcs[at]);
    };
    // Most hypotheses are dead ends. An arc always comes from a hypothesis with a lower index.
    std::vector<bool> reaches_goal(hypotheses.size());
    reaches_goal[goal] = true;
    for (uint32_t into = goal; into > 0; --into) {
      if (reaches_goal[into])
        each_arc(into, [&](uint32_t, const Arc& arc) { reaches_goal[arc.from] = true; });
    }
    // The mass of the paths into a hypothesis is relative to the best one, so it cannot underflow.
    std::vector<double> forward(hypotheses.size()), through(arcs.size());
    forward[0] = 1;
    for (uint32_t into = 1; into <= goal; ++into) {
      if (!reaches_goal[into]) continue;
      each_arc(into, [&](uint32_t at, const Arc& arc) {
        const double behind = hypotheses[into].score - hypotheses[arc.from].score - arc.score;
        forward[into] += through[at] = forward[arc.from] * std::exp(-sharpness * behind);
      });
    }
    std::vector<double> posteriors(hypotheses.size());
    posteriors[goal] = 1;
    for (uint32_t into = goal; into > 0; --into) {
      if (posteriors[into] < kNegligible) continue;
      each_arc(into, [&](uint32_t at, const Arc& arc) {
        const double posterior = posteriors[into] * through[at] / forward[into];
        posteriors[arc.from] += posterior;
        for (const Word* word : arc.rule->words) count_of(*word) += posterior;
      });
    }
  }

  // The expected number of times that a translation has the word, up to one.
  double operator()(const Word& word) { return std::min(count_of(word), 1.0); }

 private:
  static constexpr double kNegligible = 1e-5;

  double& count_of(const Word& word) {
    double* known = counts_.find(word.hash >> 1);
    return known ? *known : counts_.put(word.hash >> 1, 0);
  }

  FlatMap<double> counts_;
};

}  // namespace hiero
