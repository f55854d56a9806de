// The left-to-right beam search that every system shares.
//
// A Space says how a hypothesis may go on. Its states are small integers, and it has:
//   start()                    the state before any word
//   length()                   the progress of a finished translation
//   coverage(state)            equal for states that have translated the same words
//   choices(state, visit)      calls visit(choice) for each way on
//   place(state, site, rule, sum)
//                              adds the features that a choice's score is made of
//   apply(state, choice, rule, extension, outcome)
//                              takes the step, and calls outcome(state, future cost) at each point
//                              where it could stop, until that returns false
// Two hypotheses merge when their states and their Contexts are equal.
#pragma once

#include "search/cubes.hpp"

namespace hiero {

template <class Space>
class Beam {
 public:
  Beam(Space& space, Scorers& scorers, const Sentence& sentence, const SearchOptions& options)
      : space_(space),
        sentence_(sentence),
        scorers_(scorers),
        options_(options),
        stacks_(space.length() + 1, Cubes(scorers, hypotheses, kLookAheads * options.beam)) {
    Context first;
    if (sentence.is_fragment) first.lm.fill(kNoContext);
    hypotheses.push_back({0, 0, space.start(), first});
    survivors_ = {0};
    for (int progress = 0; progress < space.length(); ++progress) {
      offer_choices(progress);
      fill(progress + 1);
    }
  }

  // The one hypothesis into which all finished ones have recombined, or kNone if there is none.
  uint32_t goal() const { return survivors_.empty() ? kNone : survivors_.front(); }
  Site site(const Arc& arc) const { return choices_[arc.choice].site; }

  // Replays an arc, and records its features, words and placements. `last` says whether the arc
  // ends the sentence.
  Trace trace(const Arc& arc, bool last) {
    Trace trace;
    const Hypothesis& from = hypotheses[arc.from];
    Extension step(scorers_, from.context, &trace);
    FeatureSum placed{scorers_.weights, &trace.values};
    space_.place(from.state, site(arc), *arc.rule, placed);
    uint32_t outcome = 0;
    step.apply(choices_[arc.choice], *arc.rule);
    space_.apply(from.state, choices_[arc.choice], *arc.rule, step,
                 [&](uint32_t, float) { return outcome++ < arc.outcome; });
    if (last) step.end_sentence(sentence_);
    return trace;
  }

  std::vector<Hypothesis> hypotheses;
  std::vector<Arc> arcs;

 private:
  // For each hypothesis that a stack keeps, kLookAheads steps get a look-ahead and kSteps are
  // scored in full.
  static constexpr size_t kLookAheads = 12, kSteps = 3;

  // Sorts hypotheses best first, with the older first in a tie.
  void sort_by_estimate(std::vector<uint32_t>& indices) const {
    std::sort(indices.begin(), indices.end(), [&](uint32_t a, uint32_t b) {
      const double first = hypotheses[a].estimate(), second = hypotheses[b].estimate();
      return first != second ? first > second : a < b;
    });
  }

  // Offers the survivors' choices to the later stacks. Hypotheses with the same state have the same
  // choices, so they share their cubes. States are taken in the order of their first survivor.
  void offer_choices(int progress) {
    numbers_.clear_keeping_room();
    size_t states = 0;
    for (const uint32_t index : survivors_) {
      const uint32_t* group = numbers_.find(hypotheses[index].state);
      if (!group) {
        group = &numbers_.put(hypotheses[index].state, uint32_t(states++));
        by_state_.resize(std::max(by_state_.size(), states));
        by_state_[*group].clear();
      }
      by_state_[*group].push_back(index);
    }
    for (size_t state = 0; state < states; ++state) {
      sort_by_estimate(by_state_[state]);
      const Slice<uint32_t> members = members_.copy(by_state_[state]);
      space_.choices(hypotheses[members[0]].state, [&](const Choice& choice) {
        stacks_[progress + choice.progress].offer(members, choice);
      });
    }
  }

  // Fills the stack for this much progress, and leaves its best hypotheses in `survivors_`.
  void fill(int progress) {
    Cubes cubes = std::move(stacks_[progress]);
    // The last stack is never extended, so it can afford more steps, which lengthen the n-best
    // list.
    const bool last = progress == space_.length();
    const double threshold = last ? INFINITY : options_.threshold;
    const uint32_t first_new = uint32_t(hypotheses.size());
    std::vector<uint32_t> kept_choice(cubes.size(), kNone);
    merged_.clear_keeping_room();
    double best = -INFINITY;
    for (const Cell& cell : cubes.best_cells((1 + last) * kSteps * options_.beam, threshold)) {
      if (cell.estimate < best - threshold) break;
      const Cube& cube = cubes[cell.cube];
      uint32_t& choice = kept_choice[cell.cube];
      if (choice == kNone) {
        choice = uint32_t(choices_.size());
        choices_.push_back(cube.choice);
      }
      const ScoredRule& rule = cube.choice.group->rules[cell.rule];
      best = std::max(best, take_step(cube.members[cell.member], choice, rule, last));
    }
    prune(first_new, best);
  }

  // Applies a rule to a hypothesis, recombines the outcomes, and returns their best estimate.
  double take_step(uint32_t from, uint32_t choice, const ScoredRule& rule, bool last) {
    const Hypothesis before = hypotheses[from];
    Extension step(scorers_, before.context, nullptr);
    double best = -INFINITY;
    uint32_t outcome = 0;
    step.apply(choices_[choice], rule);
    space_.apply(before.state, choices_[choice], rule, step, [&](uint32_t state, float future) {
      if (last) {
        step.end_sentence(sentence_);
        state = 0;
        future = 0;
      }
      if (step.context.last) future += step.context.last->best_next;
      const Hypothesis next{before.score + step.score, future, state, step.context};
      const uint64_t key = mix(next.context.hash(), state);
      const uint32_t* index = merged_.find(key);
      if (!index) {
        index = &merged_.put(key, uint32_t(hypotheses.size()));
        hypotheses.push_back(next);
      }
      Hypothesis& merged = hypotheses[*index];
      if (next.score > merged.score) {
        merged.score = next.score;
        merged.context.joint = next.context.joint;
      }
      arcs.push_back({from, merged.arcs, choice, outcome++, &rule, step.score, step.string_hash});
      merged.arcs = uint32_t(arcs.size() - 1);
      best = std::max(best, next.estimate());
      return true;
    });
    return best;
  }

  void prune(uint32_t first_new, double best) {
    survivors_.clear();
    for (uint32_t index = first_new; index < hypotheses.size(); ++index) {
      if (hypotheses[index].estimate() >= best - options_.threshold) survivors_.push_back(index);
    }
    sort_by_estimate(survivors_);
    // Hypotheses with the same coverage and language model state, which differ in their pending
    // rules, would crowd out other wordings. All but the best few of them go last. The joint model
    // tells word orders apart only later, so beside it no coverage takes over half of the beam.
    const size_t most_alike = 1 + (options_.beam + 10) / 30;
    const size_t most_with_coverage = scorers_.joint ? (options_.beam + 1) / 2 : SIZE_MAX;
    const auto count = [&](uint64_t key) {
      uint32_t* known = numbers_.find(key);
      return ++(known ? *known : numbers_.put(key, 0));
    };
    numbers_.clear_keeping_room();
    duplicates_.clear();
    size_t kept = 0;
    for (const uint32_t index : survivors_) {
      const Hypothesis& one = hypotheses[index];
      const uint64_t coverage = space_.coverage(one.state);
      if (count(mix(one.context.lm_hash() + 1, coverage)) > most_alike ||
          count(coverage) > most_with_coverage) {
        duplicates_.push_back(index);
      } else {
        survivors_[kept++] = index;
      }
    }
    std::copy(duplicates_.begin(), duplicates_.end(), survivors_.begin() + kept);
    survivors_.resize(std::min(survivors_.size(), options_.beam));
  }

  Space& space_;
  const Sentence& sentence_;
  Scorers& scorers_;
  const SearchOptions& options_;
  std::vector<Cubes> stacks_;
  std::vector<uint32_t> survivors_;
  Arena members_;
  std::vector<Choice> choices_;
  // Scratch space, reused to avoid allocations.
  FlatMap<uint32_t> merged_, numbers_;
  std::vector<std::vector<uint32_t>> by_state_;
  std::vector<uint32_t> duplicates_;
};

}  // namespace hiero
