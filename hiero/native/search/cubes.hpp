// Cube pruning: finds the most promising steps into one stack without trying them all.
#pragma once

#include <queue>
#include <tuple>

#include "search/word_graph.hpp"

namespace hiero {

// The hypotheses that share a state, times the rules of one choice; both are best first.
struct Cube {
  Slice<uint32_t> members;
  Choice choice;
  float promise = 0;
};

struct Cell {
  float promise;
  uint32_t cube, member, rule;

  bool operator<(const Cell& other) const {
    if (promise != other.promise) return promise < other.promise;
    return std::tie(cube, member, rule) > std::tie(other.cube, other.member, other.rule);
  }
};

class Cubes {
 public:
  Cubes(Grammar& grammar, const std::vector<Hypothesis>& hypotheses, size_t glances)
      : grammar_(grammar), hypotheses_(hypotheses), glances_(glances) {}

  const Cube& operator[](size_t index) const { return cubes_[index]; }
  size_t size() const { return cubes_.size(); }

  void offer(Slice<uint32_t> members, const Choice& choice) {
    const float value = promise(hypotheses_[members[0]], choice, choice.group->best());
    if (value <= bar_) return;
    cubes_.push_back({members, choice, value});
    if (cubes_.size() >= 2 * glances_) raise_bar();
  }

  // The `wanted` best cells, best first. A cell's promise ignores the words before it, so more
  // than are wanted get a glance, which scores their first word in context.
  std::vector<Cell> best_cells(size_t wanted, double threshold) {
    std::vector<Cell> corners, cells;
    for (uint32_t i = 0; i < cubes_.size(); ++i) corners.push_back({cubes_[i].promise, i, 0, 0});
    std::priority_queue<Cell> queue({}, std::move(corners));
    double best = -INFINITY;
    while (cells.size() < glances_ && !queue.empty() && queue.top().promise >= best - threshold) {
      Cell cell = queue.top();
      queue.pop();
      const Cube& cube = cubes_[cell.cube];
      const Slice<ScoredRule> rules = cube.choice.group->rules;
      const auto push = [&](uint32_t member, uint32_t rule) {
        const Hypothesis& from = hypotheses_[cube.members[member]];
        queue.push({promise(from, cube.choice, rules[rule]), cell.cube, member, rule});
      };
      if (cell.rule + 1 < rules.size()) push(cell.member, cell.rule + 1);
      if (cell.rule == 0 && cell.member + 1 < cube.members.size()) push(cell.member + 1, 0);
      cell.promise +=
          gain_in_context(hypotheses_[cube.members[cell.member]].context, rules[cell.rule]);
      best = std::max<double>(best, cell.promise);
      cells.push_back(cell);
    }
    wanted = std::min(wanted, cells.size());
    std::partial_sort(cells.begin(), cells.begin() + wanted, cells.end(),
                      [](const Cell& a, const Cell& b) { return b < a; });
    cells.resize(wanted);
    return cells;
  }

 private:
  // The rest of a rule's words gain less from context than its first.
  static constexpr double kTrustInGlance = 0.8;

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

  float gain_in_context(const Context& context, const ScoredRule& rule) {
    if (grammar_.models.empty() || rule.segments[rule.gap_first()].end == 0) return 0;
    const float score = grammar_.models[0].step(context.lm[0], rule.first_token).score;
    return float((grammar_.weights[feature::lm] + grammar_.weights[feature::class_lm]) *
                 kTrustInGlance * (score - rule.first_score));
  }

  // Keeps only as many cubes as can get a glance, the earlier of equals.
  void raise_bar() {
    std::vector<float> promises;
    for (const Cube& cube : cubes_) promises.push_back(cube.promise);
    const auto last = promises.begin() + glances_ - 1;
    std::nth_element(promises.begin(), last, promises.end(), std::greater<>());
    bar_ = *last;
    size_t ties = std::count(promises.begin(), last + 1, bar_), kept = 0;
    for (const Cube& cube : cubes_) {
      const bool kept_tie = cube.promise == bar_ && ties > 0;
      ties -= kept_tie;
      if (cube.promise > bar_ || kept_tie) cubes_[kept++] = cube;
    }
    cubes_.resize(kept);
  }

  Grammar& grammar_;
  const std::vector<Hypothesis>& hypotheses_;
  size_t glances_;
  std::vector<Cube> cubes_;
  float bar_ = -INFINITY;  // a cube that promises less would never be reached
};

}  // namespace hiero
