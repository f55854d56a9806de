// Left-to-right search over a forest, with a stack of spans (Watanabe et al., 2006).
//
// A step pops a span, applies one of its rules, emits the rule's first words and pushes its gaps,
// so that the first in target order is on top. For rules that are not target-normalised the stack
// also holds words still to come. A rule whose target starts with a gap is chosen only once that
// gap, its left corner, is translated. Until then the stack holds only the goal node above the
// corner.
#pragma once

#include "search/forest.hpp"

namespace hiero {

class ForestSpace {
 public:
  ForestSpace(const Forest& forest, const SearchOptions& options)
      : forest_(forest),
        count_height_(options.system == System::kNormalized),
        by_phrase_(options.system == System::kNormalized && options.orients_gap_rules),
        left_corners_(forest.nodes.size()) {
    items_(0, {});
  }

  uint64_t coverage(uint32_t state) const { return items_[states_[state].top].open; }
  uint32_t start() { return state_of(push_goal(0, int(forest_.nodes.size() - 1), kNothing), {}); }
  int length() const { return forest_.length; }

  template <class Visit>
  void choices(uint32_t state, Visit visit) {
    const Item top = items_[states_[state].top];
    const LeftCorners& corners = corners_of(top.goal);
    const float below = items_[top.below].future;
    const auto offer = [&](const Edge& edge) {
      if (!edge.progress || corners.cost[edge.head] == -INFINITY) return;
      Choice choice{edge.group, edge.score, forest_.site(edge), edge.progress,
                    below + edge.around + corners.cost[edge.head]};
      if (by_phrase_) {
        const double distortion = forest_.weights[feature::distortion] * jump(state, edge);
        choice.score += distortion;
        choice.estimate += float(distortion);
        choice.previous = choice.next = orientation(states_[state].last, edge.match->core);
      }
      visit(choice);
    };
    if (top.done != kNothing) {
      for (const size_t edge : forest_.nodes[top.done].corner_of) offer(forest_.edges[edge]);
      return;
    }
    for (const Edge* edge : corners.openings) offer(*edge);
  }

  void place(uint32_t state, Site site, const ScoredRule&, FeatureSum& sum) const {
    for (const auto& [id, value] : forest_.edges[site].values) sum.add(id, value);
    if (by_phrase_) sum.add(feature::distortion, jump(state, forest_.edges[site]));
  }

  template <class Outcome>
  void apply(uint32_t state, const Choice& choice, const ScoredRule& rule, Extension& step,
             Outcome outcome) {
    const Edge& edge = forest_.edges[choice.site];
    const Span last = by_phrase_ ? edge.match->core : Span{};
    uint32_t stack = states_[state].top;
    // `height` counts the rules that are applied while another span waits on the stack.
    if (count_height_ && items_[stack].below) step.add(feature::height, 1);
    stack = use(stack, edge, rule, step);
    for (;;) {
      const Item top = items_[stack];
      if (top.rule) {
        step.emit(*top.rule, top.segment, top.site);
        stack = top.below;
        continue;
      }
      const Edge* glue = stack && top.done != kNothing ? glue_from(top) : nullptr;
      const float future = glue ? future_without_glue(top) : top.future;
      if (future > -INFINITY && !outcome(state_of(stack, last), future)) return;
      if (!glue) return;
      step.apply({}, glue->group->best());
      stack = use(stack, *glue, glue->group->best(), step);
    }
  }

 private:
  static constexpr int kNothing = -1;

  // An entry of the stack: a goal node, with its left corner in `done` if that is translated; or,
  // if `rule` is set, words to emit. Item 0 is the bottom of every stack.
  struct Item {
    uint32_t below = 0;
    float future = 0;   // The future cost of this item and those below.
    uint64_t open = 0;  // A hash of the untranslated source words in this item and those below.
    int goal = kNothing, done = kNothing;
    const ScoredRule* rule = nullptr;
    size_t segment = 0;
    Site site = 0;
  };

  struct State {
    uint32_t top = 0;
    Span last;  // The core of the rule that was applied last, if orientations are scored.
  };

  uint32_t state_of(uint32_t top, Span last) {
    return states_(uint64_t{top} << 32 | last.key(), {top, last});
  }

  float jump(uint32_t state, const Edge& edge) const {
    return float(std::abs(edge.match->core.begin - states_[state].last.end));
  }

  struct LeftCorners {
    // For each node, the best estimate of climbing from it to the goal through left corners.
    std::vector<float> cost;
    std::vector<const Edge*> openings;  // The edges with which the goal's translation can start.
  };

  const LeftCorners& corners_of(int goal) {
    LeftCorners& corners = left_corners_[goal];
    if (!corners.cost.empty()) return corners;
    corners.cost.assign(forest_.nodes.size(), -INFINITY);
    corners.cost[goal] = 0;
    for (int node = goal; node >= 0; --node) {
      if (corners.cost[node] == -INFINITY) continue;
      for (size_t at = forest_.nodes[node].first_edge; at < forest_.nodes[node].end_edge; ++at) {
        const Edge& edge = forest_.edges[at];
        if (!edge.gap_first()) {
          corners.openings.push_back(&edge);
          continue;
        }
        float& cost = corners.cost[edge.children[0]];
        cost = std::max(cost, corners.cost[node] + edge.estimate());
      }
    }
    return corners;
  }

  // Glue covers no words, so it is part of the step that finishes its corner.
  const Edge* glue_from(const Item& item) {
    for (const size_t at : forest_.nodes[item.done].corner_of) {
      const Edge& edge = forest_.edges[at];
      if (!edge.progress && edge.head == item.goal) return &edge;
    }
    return nullptr;
  }

  float future_without_glue(const Item& item) {
    float best = -INFINITY;
    for (const size_t at : forest_.nodes[item.done].corner_of) {
      const Edge& edge = forest_.edges[at];
      if (edge.progress)
        best = std::max(best, edge.estimate() + corners_of(item.goal).cost[edge.head]);
    }
    return items_[item.below].future + best;
  }

  // Returns the stack after the top goal takes this edge, with the rule's next words on top.
  uint32_t use(uint32_t stack, const Edge& edge, const ScoredRule& rule, Extension& step) {
    const Item top = items_[stack];
    stack = edge.head == top.goal ? top.below : push_goal(top.below, top.goal, edge.head);
    for (int child = edge.size; child-- > int(edge.gap_first());) {
      if (size_t(child) < rule.gap_count()) stack = push_words(stack, edge, rule, child + 1);
      stack = push_goal(stack, edge.children[child], kNothing);
    }
    step.emit(rule, edge.gap_first(), forest_.site(edge));
    if (step.trace && edge.progress) trace(edge, rule, step);
    return stack;
  }

  void trace(const Edge& edge, const ScoredRule& rule, Extension& step) const {
    const Span span = forest_.nodes[edge.head].span;
    if (edge.match && edge.size == int(rule.gap_count()))
      return step.place(*edge.match, forest_.site(edge), span);
    Placement placed{forest_.site(edge), span, {}, {}, edge.source, {}};
    for (int child = 0; child < edge.size; ++child) {
      placed.gaps.push_back(forest_.nodes[edge.children[child]].span);
    }
    const std::vector<Span> in_target_order = placed.gaps;
    std::sort(placed.gaps.begin(), placed.gaps.end(),
              [](Span a, Span b) { return a.begin < b.begin; });
    if (edge.match) {
      for (int at = edge.match->core.begin; at < edge.match->core.end; ++at)
        placed.symbol_words.push_back(at);
      for (const Span gap : in_target_order) {
        placed.added_gaps.push_back(edge.size > 1 && gap.begin >= edge.match->core.end);
      }
    } else {
      placed.symbol_words = forest_.fragments[edge.fragment];
    }
    step.trace->placements.push_back(std::move(placed));
  }

  // An additive span hash: h(a, b) + h(b, c) = h(a, c).
  uint64_t span_hash(int node) const {
    if (node == kNothing) return 0;
    return mix(1, forest_.nodes[node].span.end) - mix(1, forest_.nodes[node].span.begin);
  }

  uint32_t push_goal(uint32_t below, int goal, int done) {
    const uint64_t hash = mix(below + 1, uint64_t(goal) << 32 | uint32_t(done));
    return items_.find_or_make(hash, [&] {
      const float best =
          done == kNothing ? forest_.nodes[goal].inside : corners_of(goal).cost[done];
      return Item{below, items_[below].future + best,
                  items_[below].open + span_hash(goal) - span_hash(done), goal, done};
    });
  }

  uint32_t push_words(uint32_t below, const Edge& edge, const ScoredRule& rule, size_t segment) {
    const Segment& words = rule.segments[segment];
    if (words.begin == words.end) return below;
    const float later = segment < rule.gap_count() ? rule.segments[segment + 1].lm_ahead : 0;
    const uint64_t hash = mix(mix(below + 1, forest_.site(edge)), words.tail);
    const float future = items_[below].future + words.lm_ahead - later;
    return items_(hash, {below, future, items_[below].open, kNothing, kNothing, &rule, segment,
                         forest_.site(edge)});
  }

  const Forest& forest_;
  bool count_height_;
  // Orientation and distortion are scored from each rule's core to the next, as between phrases.
  bool by_phrase_;
  std::vector<LeftCorners> left_corners_;
  Interned<Item> items_;
  Interned<State> states_;
};

}  // namespace hiero
