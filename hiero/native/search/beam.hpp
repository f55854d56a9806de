// The left-to-right beam search that every system shares.
//
// A Space says how a hypothesis may go on. Its states are small integers, and it has:
//   start()                    the state before any word
//   length()                   the progress of a finished translation
//   choices(state, visit)      calls visit(choice) for each way on
//   apply(state, choice, rule, extension, outcome)
//                              takes the step, and calls outcome(state, rest cost) at each point
//                              where it could stop, until that returns false
// Two hypotheses merge when their states and their Contexts are equal.
#pragma once

#include <cstdlib>
#include <queue>

#include "search/extension.hpp"

namespace hiero {

constexpr uint32_t kNone = UINT32_MAX;

// A node of the word graph.
struct Hypothesis {
  double score;
  float rest;
  uint32_t state;
  Context context;
  uint32_t arcs = kNone;  // the newest way to get here
};

struct Arc {
  uint32_t from;
  uint32_t sibling;  // an older way to the same hypothesis
  uint32_t choice;
  uint32_t outcome;
  const ScoredRule* rule;
  double score;  // of this step alone
  Spelling spelling;
};

inline double knob(const char* name, double usual) {
  const char* value = std::getenv(name);
  return value ? std::atof(value) : usual;
}

template <class Space>
class Beam {
 public:
  Beam(Space& space, Grammar& grammar, const SearchOptions& options)
      : space_(space), grammar_(grammar), options_(options), stacks_(space.length() + 1) {
    hypotheses.push_back({0, 0, space.start(), {}});
    survivors_ = {0};
    for (int progress = 0; progress < space.length(); ++progress) {
      offer_choices(progress);
      fill(progress + 1);
    }
  }

  // The finished hypotheses, which have all merged into one; kNone if there are none.
  uint32_t goal() const { return survivors_.empty() ? kNone : survivors_.front(); }
  const void* site(const Arc& arc) const { return choices_[arc.choice].site; }

  Trace trace(const Arc& arc, bool last) {
    Trace trace;
    const Hypothesis& from = hypotheses[arc.from];
    Extension step(grammar_, from.context, &trace);
    uint32_t outcome = 0;
    step.apply(choices_[arc.choice], *arc.rule);
    space_.apply(from.state, choices_[arc.choice], *arc.rule, step,
                 [&](uint32_t, float) { return outcome++ < arc.outcome; });
    if (last) step.end_sentence();
    return trace;
  }

  std::vector<Hypothesis> hypotheses;
  std::vector<Arc> arcs;

 private:
  // The hypotheses that share a state, times the rules of one choice; both are best first.
  struct Cube {
    float promise;
    uint32_t first, size;  // in members_
    Choice choice;
  };

  struct Stack {
    std::vector<Cube> cubes;
    float bar = -INFINITY;  // a cube that promises less would never be reached
  };

  struct Cell {
    float promise;
    uint32_t cube, member, rule;

    bool operator<(const Cell& other) const {
      if (promise != other.promise) return promise < other.promise;
      return std::tie(cube, member, rule) > std::tie(other.cube, other.member, other.rule);
    }
  };

  static constexpr size_t kTriesPerHypothesis = 3;
  size_t tries() const { return size_t(options_.beam * tries_); }
  double tries_ = knob("TRIES", 3), feedback_ = knob("FEEDBACK", 0.5), slack_ = knob("SLACK", 0);

  static double outlook(const Hypothesis& hypothesis) { return hypothesis.score + hypothesis.rest; }

  // What a step would score with the LM out of context, but its orientations as they are.
  float promise(const Hypothesis& from, const Choice& choice, const ScoredRule& rule) const {
    double total = from.score + choice.estimate + rule.estimate;
    if (const ScoredRule* last = from.context.last) {
      total += grammar_.weights[feature::next_monotone + choice.next] *
               last->orientations[4 + choice.next];
    }
    if (rule.oriented && choice.previous != kNoOrientation) {
      total += grammar_.weights[feature::previous_monotone + choice.previous] *
                   rule.orientations[choice.previous] -
               rule.best_previous;
    }
    return float(total);
  }

  void offer_choices(int progress) {
    // Survivors are best first, and so are the states as they are met.
    FlatMap<uint32_t> groups;
    std::vector<std::vector<uint32_t>> by_state;
    for (const uint32_t index : survivors_) {
      const uint32_t* group = groups.find(hypotheses[index].state);
      if (!group)
        group = &groups.put(hypotheses[index].state, uint32_t(by_state.size())),
        by_state.emplace_back();
      by_state[*group].push_back(index);
    }
    for (const std::vector<uint32_t>& group : by_state) {
      const uint32_t first = uint32_t(members_.size());
      members_.insert(members_.end(), group.begin(), group.end());
      const Hypothesis& best = hypotheses[group.front()];
      space_.choices(best.state, [&](const Choice& choice) {
        Stack& stack = stacks_[progress + choice.progress];
        const float value = promise(best, choice, choice.group->best());
        if (value <= stack.bar) return;
        stack.cubes.push_back({value, first, uint32_t(group.size()), choice});
        if (stack.cubes.size() >= 2 * tries()) raise_bar(stack);
      });
    }
  }

  void raise_bar(Stack& stack) {
    std::vector<float> promises;
    for (const Cube& cube : stack.cubes) promises.push_back(cube.promise);
    const auto bar = promises.begin() + tries() - 1;
    std::nth_element(promises.begin(), bar, promises.end(), std::greater<>());
    stack.bar = *bar;
    size_t ties = tries() - std::count_if(promises.begin(), bar, [&](float p) { return p > *bar; });
    const auto out = [&](const Cube& cube) {
      return cube.promise < *bar || (cube.promise == *bar && (!ties || !ties--));
    };
    stack.cubes.erase(std::remove_if(stack.cubes.begin(), stack.cubes.end(), out),
                      stack.cubes.end());
  }

  // Cube pruning: tries the most promising steps into a stack, and keeps the best outcomes.
  void fill(int progress) {
    const std::vector<Cube> cubes = std::move(stacks_[progress].cubes);
    const bool last = progress == space_.length();
    const uint32_t first_new = uint32_t(hypotheses.size());
    std::vector<Cell> corners;
    for (uint32_t i = 0; i < cubes.size(); ++i) corners.push_back({cubes[i].promise, i, 0, 0});
    std::priority_queue<Cell> queue({}, std::move(corners));
    std::vector<uint32_t> kept_choice(cubes.size(), kNone);
    merged_.clear();
    double best = -INFINITY;

    for (size_t left = tries(); left && !queue.empty(); --left) {
      const Cell cell = queue.top();
      if (cell.promise + slack_ < best - options_.threshold) break;
      queue.pop();
      const Cube& cube = cubes[cell.cube];
      const std::vector<ScoredRule>& rules = cube.choice.group->rules;
      const uint32_t from = members_[cube.first + cell.member];
      if (kept_choice[cell.cube] == kNone) {
        kept_choice[cell.cube] = uint32_t(choices_.size()), choices_.push_back(cube.choice);
      }
      const double found = take_step(from, kept_choice[cell.cube], rules[cell.rule], last);
      best = std::max(best, found);

      // A cell that did better than it promised speaks for its neighbours.
      const double surprise = found - promise(hypotheses[from], cube.choice, rules[cell.rule]);
      const auto push = [&](uint32_t member, uint32_t rule) {
        const Hypothesis& hypothesis = hypotheses[members_[cube.first + member]];
        const double value = promise(hypothesis, cube.choice, rules[rule]) + feedback_ * surprise;
        queue.push({float(value), cell.cube, member, rule});
      };
      if (cell.rule + 1 < rules.size()) push(cell.member, cell.rule + 1);
      if (cell.rule == 0 && cell.member + 1 < cube.size) push(cell.member + 1, 0);
    }
    prune(first_new, best);
  }

  // Returns the best outlook among the step's outcomes.
  double take_step(uint32_t from, uint32_t choice, const ScoredRule& rule, bool last) {
    const Hypothesis before = hypotheses[from];
    Extension step(grammar_, before.context, nullptr);
    double best = -INFINITY;
    uint32_t outcome = 0;
    step.apply(choices_[choice], rule);
    space_.apply(before.state, choices_[choice], rule, step, [&](uint32_t state, float rest) {
      if (last) step.end_sentence(), state = 0, rest = 0;
      if (step.context.last) rest += step.context.last->best_next;
      const Hypothesis next{before.score + step.score, rest, state, step.context};
      const uint64_t key = mix(next.context.hash(), state);
      const uint32_t* index = merged_.find(key);
      if (!index)
        index = &merged_.put(key, uint32_t(hypotheses.size())), hypotheses.push_back(next);
      Hypothesis& merged = hypotheses[*index];
      merged.score = std::max(merged.score, next.score);
      arcs.push_back({from, merged.arcs, choice, outcome++, &rule, step.score, step.spelling});
      merged.arcs = uint32_t(arcs.size() - 1);
      best = std::max(best, outlook(next));
      return true;
    });
    return best;
  }

  void prune(uint32_t first_new, double best) {
    survivors_.clear();
    for (uint32_t index = first_new; index < hypotheses.size(); ++index) {
      if (outlook(hypotheses[index]) >= best - options_.threshold) survivors_.push_back(index);
    }
    std::stable_sort(survivors_.begin(), survivors_.end(), [&](uint32_t a, uint32_t b) {
      return outlook(hypotheses[a]) > outlook(hypotheses[b]);
    });
    survivors_.resize(std::min(survivors_.size(), options_.beam));
  }

  Space& space_;
  Grammar& grammar_;
  const SearchOptions& options_;
  std::vector<Stack> stacks_;
  std::vector<uint32_t> survivors_, members_;
  std::vector<Choice> choices_;
  FlatMap<uint32_t> merged_;
};

}  // namespace hiero
