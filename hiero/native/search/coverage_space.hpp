// Phrase-based search: a hypothesis holds the set of words that it has translated.
#pragma once

#include "search/extension.hpp"
#include "search/rest_cost.hpp"
#include "search/tree_constraints.hpp"

namespace hiero {

class CoverageSpace {
 public:
  CoverageSpace(const Chart& chart, const SearchOptions& options)
      : chart_(chart),
        weights_(chart.grammar.weights),
        rest_(chart),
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
    // Always allowed, or a tree could leave no way on within the limit.
    const int next_in_tree = first_position(tree_.current(open));
    each_run(open, [&](Span run) {
      if (run.begin > std::max(first_open + limit_, next_in_tree)) return;
      chart_.each_inside(run, [&](const Match& match) {
        const int jump = std::abs(match.core.begin - state.last.end);
        // As in Moses, the way back to the first open word must be within the limit too.
        const bool too_far = jump > limit_ || match.core.end - first_open > limit_;
        if (too_far && match.core.begin != next_in_tree) return;
        if (match.has_gaps() || !tree_.allows(open, match.words)) return;
        Choice choice;
        choice.group = &match.side.groups[0];
        choice.site = &match;
        choice.progress = match.core.size();
        choice.previous = choice.next = orientation(state.last, match.core);
        choice.set_order(order_(match.words, open & ~match.words));
        choice.values[2] = {feature::distortion, float(jump)};
        const State next = after(state, match, choice.values[3]);
        choice.estimate = float(choice.score(weights_)) + rest(next);
        visit(choice);
      });
    });
  }

  template <class Outcome>
  void apply(uint32_t number, const Choice& choice, const ScoredRule& rule, Extension& step,
             Outcome outcome) {
    const Match& match = *static_cast<const Match*>(choice.site);
    FeatureValue already_paid;
    const State next = after(states_[number], match, already_paid);
    step.emit(rule, 0, &match);
    step.place(match, &match, match.core);
    const uint64_t hash = mix_positions(mix_positions(next.last.key(), next.covered), next.settled);
    outcome(states_(hash, next), rest(next));
  }

 private:
  struct State {
    Positions covered = 0;
    Positions settled = 0;  // the subtrees whose rotation has been paid for
    Span last;
  };

  State after(State state, const Match& match, FeatureValue& rotations) const {
    rotations = {feature::subtree, 0};
    if (rotations_)
      rotations.value = tree_.settle(all_ & ~state.covered, match.words, state.settled);
    state.covered |= match.words;
    state.last = match.core;
    return state;
  }

  // Counts the jump back to the first open word as well (Moore and Quirk, 2007).
  float rest(const State& state) const {
    const int way_back = std::max(state.last.end - first_position(~state.covered), 0);
    double total = rest_(state.covered) + std::min(weights_[feature::distortion], 0.0) * way_back;
    if (rotations_) total += weights_[feature::subtree] * tree_.best_case(state.settled);
    return float(total);
  }

  const Chart& chart_;
  const std::vector<double>& weights_;
  RestCost rest_;
  WordOrder order_;
  TreeConstraints tree_;
  Positions all_;
  int limit_;
  bool rotations_;
  Interned<State> states_;
};

}  // namespace hiero
