// Phrase-based search: a hypothesis holds the set of words that it has translated.
#pragma once

#include "search/extension.hpp"
#include "search/future_cost.hpp"
#include "search/tree_constraints.hpp"

namespace hiero {

class CoverageSpace {
 public:
  CoverageSpace(const Chart& chart, const SearchOptions& options)
      : chart_(chart),
        weights_(chart.scorers.weights),
        future_cost_(chart),
        order_(chart.sentence),
        tree_(options.system == System::kIbm ? std::vector<TreeNode>() : chart.sentence.tree),
        all_(positions({0, chart.sentence.size()})),
        limit_(options.reordering_limit),
        rotations_(options.system == System::kSubtree) {}

  uint64_t coverage(uint32_t state) const { return mix_positions(0, states_[state].covered); }
  uint32_t start() { return states_(0, {}); }
  int length() const { return chart_.sentence.size(); }

  template <class Visit>
  void choices(uint32_t number, Visit visit) {
    const State state = states_[number];
    const Positions open = all_ & ~state.covered;
    const int first_open = first_position(open);
    // This word is always allowed, or the tree constraints could leave no move within the limit.
    const int next_in_tree = first_position(tree_.current(open));
    each_run(open, [&](Span run) {
      if (run.begin > std::max(first_open + limit_, next_in_tree)) return;
      chart_.each_inside(run, [&](const Match& match) {
        const int jump = std::abs(match.core.begin - state.last.end);
        // As in Moses, the jump back to the first untranslated word must be within the limit too.
        const bool too_far = jump > limit_ || match.core.end - first_open > limit_;
        if (too_far && match.core.begin != next_in_tree) return;
        if (match.has_gaps() || !tree_.allows(open, match.words)) return;
        FeatureSum sum{weights_};
        const State next = place(state, match, sum);
        const Orientation way = orientation(state.last, match.core);
        const Choice choice{&match.side.groups[0],
                            sum.score,
                            chart_.site(match),
                            match.core.size(),
                            float(sum.score) + future(next),
                            way,
                            way};
        visit(choice);
      });
    });
  }

  void place(uint32_t number, Site site, const ScoredRule&, FeatureSum& sum) const {
    place(states_[number], chart_.matches[site], sum);
  }

  template <class Outcome>
  void apply(uint32_t number, const Choice& choice, const ScoredRule& rule, Extension& step,
             Outcome outcome) {
    const Match& match = chart_.matches[choice.site];
    FeatureValue already_paid;
    const State next = after(states_[number], match, already_paid);
    step.emit(rule, 0, choice.site);
    step.place(match, choice.site, match.core);
    const uint64_t hash = mix_positions(mix_positions(next.last.key(), next.covered), next.settled);
    outcome(states_(hash, next), future(next));
  }

 private:
  struct State {
    Positions covered = 0;
    Positions settled = 0;  // The subtrees whose rotation has been scored.
    Span last;
  };

  State place(const State& state, const Match& match, FeatureSum& sum) const {
    sum.add(order_(match.words, all_ & ~state.covered & ~match.words));
    sum.add(feature::distortion, float(std::abs(match.core.begin - state.last.end)));
    FeatureValue rotations;
    const State next = after(state, match, rotations);
    sum.add(rotations.id, rotations.value);
    return next;
  }

  State after(State state, const Match& match, FeatureValue& rotations) const {
    rotations = {feature::subtree, 0};
    if (rotations_)
      rotations.value = tree_.settle(all_ & ~state.covered, match.words, state.settled);
    state.covered |= match.words;
    state.last = match.core;
    return state;
  }

  // The future cost, which includes the jump back to the first untranslated word (Moore and Quirk,
  // 2007).
  float future(const State& state) const {
    const int way_back = std::max(state.last.end - first_position(~state.covered), 0);
    double total =
        future_cost_(state.covered) + std::min(weights_[feature::distortion], 0.0) * way_back;
    if (rotations_) total += weights_[feature::subtree] * tree_.best_case(state.settled);
    return float(total);
  }

  const Chart& chart_;
  const std::vector<double>& weights_;
  FutureCost future_cost_;
  WordOrder order_;
  TreeConstraints tree_;
  Positions all_;
  int limit_;
  bool rotations_;
  Interned<State> states_;
};

}  // namespace hiero
