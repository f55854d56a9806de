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
  float estimate = 0;
};

// One step in a cube: a hypothesis and a rule, by their indexes there.
struct Cell {
  float estimate;
  uint32_t cube, member, rule;

  bool operator<(const Cell& other) const {
    if (estimate != other.estimate) return estimate < other.estimate;
    return std::tie(cube, member, rule) > std::tie(other.cube, other.member, other.rule);
  }
};

class Cubes {
 public:
  Cubes(Scorers& scorers, const std::vector<Hypothesis>& hypotheses, size_t look_aheads)
      : scorers_(scorers), hypotheses_(hypotheses), look_aheads_(look_aheads) {}

  const Cube& operator[](size_t index) const { return cubes_[index]; }
  size_t size() const { return cubes_.size(); }

  void offer(Slice<uint32_t> members, const Choice& choice) {
    const float value = estimate(hypotheses_[members[0]], choice, choice.group->best());
    if (value <= cutoff_) return;
    cubes_.push_back({members, choice, value});
    if (cubes_.size() == 1) cubes_.reserve(std::min<size_t>(2 * look_aheads_, 256));
    if (cubes_.size() >= 2 * look_aheads_) raise_cutoff();
  }

  // Returns the `wanted` best cells, best first. A cell's estimate ignores the words before it, so
  // more cells than are wanted get a look-ahead, which scores their first word in context.
  std::vector<Cell> best_cells(size_t wanted, double threshold) {
    std::vector<Cell> corners, cells;
    corners.reserve(2 * cubes_.size());
    cells.reserve(std::min(look_aheads_, 8 * cubes_.size()));
    for (uint32_t i = 0; i < cubes_.size(); ++i) corners.push_back({cubes_[i].estimate, i, 0, 0});
    std::priority_queue<Cell> queue({}, std::move(corners));
    double best = -INFINITY;
    while (cells.size() < look_aheads_ && !queue.empty() &&
           queue.top().estimate >= best - threshold) {
      Cell cell = queue.top();
      queue.pop();
      const Cube& cube = cubes_[cell.cube];
      const Slice<ScoredRule> rules = cube.choice.group->rules;
      const auto push = [&](uint32_t member, uint32_t rule) {
        const Hypothesis& from = hypotheses_[cube.members[member]];
        queue.push({estimate(from, cube.choice, rules[rule]), cell.cube, member, rule});
      };
      if (cell.rule + 1 < rules.size()) push(cell.member, cell.rule + 1);
      if (cell.rule == 0 && cell.member + 1 < cube.members.size()) push(cell.member + 1, 0);
      cell.estimate +=
          gain_in_context(hypotheses_[cube.members[cell.member]].context, rules[cell.rule]);
      best = std::max<double>(best, cell.estimate);
      cells.push_back(cell);
    }
    wanted = std::min(wanted, cells.size());
    const auto is_better = [](const Cell& a, const Cell& b) { return b < a; };
    std::nth_element(cells.begin(), cells.begin() + wanted, cells.end(), is_better);
    cells.resize(wanted);
    std::sort(cells.begin(), cells.end(), is_better);
    return cells;
  }

 private:
  // Scales the first word's gain from context in the look-ahead.
  static constexpr double kLookAheadWeight = 0.85;

  // Estimates a step's score. The words are scored without context, but the orientations and the
  // first link are scored exactly.
  float estimate(const Hypothesis& from, const Choice& choice, const ScoredRule& rule) const {
    double total = from.score + choice.estimate + rule.estimate;
    if (const ScoredRule* last = from.context.last) {
      total += scorers_.weights[feature::next_monotone + choice.next] *
               last->orientations[4 + choice.next];
    }
    if (rule.oriented() && choice.previous != kNoOrientation) {
      total += scorers_.weights[feature::previous_monotone + choice.previous] *
                   rule.orientations[choice.previous] -
               rule.best_previous;
    }
    if (scorers_.joint && starts_with_word(rule)) {
      const float link =
          scorers_.joint->link(from.context.joint, rule.anchors[0], rule.first_anchor);
      total += scorers_.weights[feature::joint_links] * (link - kUsualLink);
    }
    return float(total);
  }

  static bool starts_with_word(const ScoredRule& rule) {
    return rule.segments[rule.gap_first()].end;
  }

  // The look-ahead: how much better the rule's first word scores in this context than without one.
  float gain_in_context(const Context& context, const ScoredRule& rule) {
    if (scorers_.models.empty() || !starts_with_word(rule)) return 0;
    const float score = scorers_.models[0].step(context.lm[0], rule.first_token).score;
    double gain = (scorers_.weights[feature::lm] + scorers_.weights[feature::class_lm]) *
                  kLookAheadWeight * (score - rule.first_score);
    if (scorers_.joint) {
      const JointStep step =
          scorers_.joint->step(context.joint, rule.words[0]->joint_row, rule.anchors[0]);
      gain += scorers_.weights[feature::joint_words] * (step.word - rule.first_joint);
    }
    return float(gain);
  }

  // Keeps only as many cubes as can get a look-ahead. In a tie, the earlier cube stays.
  void raise_cutoff() {
    std::vector<float> estimates;
    estimates.reserve(cubes_.size());
    for (const Cube& cube : cubes_) estimates.push_back(cube.estimate);
    const auto last = estimates.begin() + look_aheads_ - 1;
    std::nth_element(estimates.begin(), last, estimates.end(), std::greater<>());
    cutoff_ = *last;
    size_t ties = std::count(estimates.begin(), last + 1, cutoff_), kept = 0;
    for (const Cube& cube : cubes_) {
      const bool kept_tie = cube.estimate == cutoff_ && ties > 0;
      ties -= kept_tie;
      if (cube.estimate > cutoff_ || kept_tie) cubes_[kept++] = cube;
    }
    cubes_.resize(kept);
  }

  Scorers& scorers_;
  const std::vector<Hypothesis>& hypotheses_;
  size_t look_aheads_;
  std::vector<Cube> cubes_;
  // A cube whose estimate is no higher than this would never be reached.
  float cutoff_ = -INFINITY;
};

}  // namespace hiero
