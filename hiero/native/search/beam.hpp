// The left-to-right beam search that every system shares.
//
// A Space says how a hypothesis may go on. Its states are small integers, and it has:
//   start()                    the state before any word
//   length()                   the progress of a finished translation
//   coverage(state)            equal for states that have translated the same words
//   choices(state, visit)      calls visit(choice) for each way on
//   apply(state, choice, rule, extension, outcome)
//                              takes the step, and calls outcome(state, rest cost) at each point
//                              where it could stop, until that returns false
// Two hypotheses merge when their states and their Contexts are equal.
#pragma once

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

  // For each hypothesis that a stack keeps, so many steps get a glance and so many are taken.
  static constexpr size_t kGlances = 12, kSteps = 3;
  // The rest of a rule's words gain less from context than its first.
  static constexpr double kTrustInGlance = 0.8;

  size_t glances() const { return kGlances * options_.beam; }

  static double outlook(const Hypothesis& hypothesis) { return hypothesis.score + hypothesis.rest; }

  // What a step would score with the LM out of context, but its orientations as they are.
  float promise(const Hypothesis& from, const Choice& choice, const ScoredRule& rule) const {
    double total = from.score + choice.estimate + rule.estimate;
    if (const ScoredRule* last = from.context.last) {
      total += grammar_.weights[feature::next_monotone + choice.next] *
               last->orientations[4 + choice.next];
    }
    if (rule.oriented() && choice.previous != kNoOrientation) {
      total += grammar_.weights[feature::previous_monotone + choice.previous] *
                   rule.orientations[choice.previous] -
               rule.best_previous;
    }
    return float(total);
  }

  void offer_choices(int progress) {
    FlatMap<uint32_t> groups;
    std::vector<std::vector<uint32_t>> by_state;
    for (const uint32_t index : survivors_) {
      const uint32_t* group = groups.find(hypotheses[index].state);
      if (!group)
        group = &groups.put(hypotheses[index].state, uint32_t(by_state.size())),
        by_state.emplace_back();
      by_state[*group].push_back(index);
    }
    for (std::vector<uint32_t>& group : by_state) {
      std::stable_sort(group.begin(), group.end(), [&](uint32_t a, uint32_t b) {
        return outlook(hypotheses[a]) > outlook(hypotheses[b]);
      });
      const uint32_t first = uint32_t(members_.size());
      members_.insert(members_.end(), group.begin(), group.end());
      const Hypothesis& best = hypotheses[group.front()];
      space_.choices(best.state, [&](const Choice& choice) {
        Stack& stack = stacks_[progress + choice.progress];
        const float value = promise(best, choice, choice.group->best());
        if (value <= stack.bar) return;
        stack.cubes.push_back({value, first, uint32_t(group.size()), choice});
        if (stack.cubes.size() >= 2 * glances()) raise_bar(stack);
      });
    }
  }

  void raise_bar(Stack& stack) {
    std::vector<float> promises;
    for (const Cube& cube : stack.cubes) promises.push_back(cube.promise);
    const auto bar = promises.begin() + glances() - 1;
    std::nth_element(promises.begin(), bar, promises.end(), std::greater<>());
    stack.bar = *bar;
    size_t ties =
        glances() - std::count_if(promises.begin(), bar, [&](float p) { return p > *bar; });
    const auto out = [&](const Cube& cube) {
      return cube.promise < *bar || (cube.promise == *bar && (!ties || !ties--));
    };
    stack.cubes.erase(std::remove_if(stack.cubes.begin(), stack.cubes.end(), out),
                      stack.cubes.end());
  }

  // Cube pruning in two passes, since asking the language model is what costs.
  void fill(int progress) {
    const std::vector<Cube> cubes = std::move(stacks_[progress].cubes);
    // The last stack costs no later work, and all that it holds lengthens the n-best list.
    const bool last = progress == space_.length();
    const double threshold = last ? INFINITY : options_.threshold;
    std::vector<Cell> cells = glance(cubes, threshold);
    const size_t taken = std::min(cells.size(), (1 + last) * kSteps * options_.beam);
    std::partial_sort(cells.rbegin(), cells.rbegin() + taken, cells.rend(),
                      [](const Cell& a, const Cell& b) { return b < a; });

    const uint32_t first_new = uint32_t(hypotheses.size());
    std::vector<uint32_t> kept_choice(cubes.size(), kNone);
    merged_.clear();
    double best = -INFINITY;
    for (auto cell = cells.rbegin(); cell != cells.rbegin() + taken; ++cell) {
      if (cell->promise < best - threshold) break;
      const Cube& cube = cubes[cell->cube];
      uint32_t& choice = kept_choice[cell->cube];
      if (choice == kNone) choice = uint32_t(choices_.size()), choices_.push_back(cube.choice);
      const uint32_t from = members_[cube.first + cell->member];
      best = std::max(best, take_step(from, choice, cube.choice.group->rules[cell->rule], last));
    }
    prune(first_new, best);
  }

  // The cubes' most promising cells, each promise corrected by its first word's score in context.
  std::vector<Cell> glance(const std::vector<Cube>& cubes, double threshold) {
    std::vector<Cell> cells;
    for (uint32_t i = 0; i < cubes.size(); ++i) cells.push_back({cubes[i].promise, i, 0, 0});
    std::priority_queue<Cell> queue({}, std::exchange(cells, {}));
    double best = -INFINITY;
    while (cells.size() < glances() && !queue.empty() && queue.top().promise >= best - threshold) {
      Cell cell = queue.top();
      queue.pop();
      const Cube& cube = cubes[cell.cube];
      const Slice<ScoredRule> rules = cube.choice.group->rules;
      const auto member = [&](uint32_t at) -> const Hypothesis& {
        return hypotheses[members_[cube.first + at]];
      };
      const auto push = [&](uint32_t at, uint32_t rule) {
        queue.push({promise(member(at), cube.choice, rules[rule]), cell.cube, at, rule});
      };
      if (cell.rule + 1 < rules.size()) push(cell.member, cell.rule + 1);
      if (cell.rule == 0 && cell.member + 1 < cube.size) push(cell.member + 1, 0);
      cell.promise += gain_in_context(member(cell.member).context, rules[cell.rule]);
      best = std::max<double>(best, cell.promise);
      cells.push_back(cell);
    }
    return cells;
  }

  float gain_in_context(const Context& context, const ScoredRule& rule) {
    if (grammar_.models.empty() || rule.segments[rule.gap_first()].end == 0) return 0;
    const float score = grammar_.models[0].step(context.lm[0], rule.first_token).score;
    return float((grammar_.weights[feature::lm] + grammar_.weights[feature::class_lm]) *
                 kTrustInGlance * (score - rule.first_score));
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
    // The same words under many stacks of rules would crowd out other words, so those go last.
    FlatMap<size_t> seen;
    std::vector<uint32_t> twins_last;
    const auto is_twin = [&](uint32_t index) {
      const Hypothesis& one = hypotheses[index];
      const uint64_t key = mix(one.context.lm_hash(), space_.coverage(one.state));
      size_t* twins = seen.find(key);
      return ++(twins ? *twins : seen.put(key, 0)) > 1 + (options_.beam + 10) / 30;
    };
    for (const uint32_t index : std::exchange(survivors_, {}))
      (is_twin(index) ? twins_last : survivors_).push_back(index);
    survivors_.insert(survivors_.end(), twins_last.begin(), twins_last.end());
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
