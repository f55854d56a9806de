// The forest of a hierarchical grammar, with either glue rules or the phrase-based rules of
// Watanabe et al. (2006), which is "the paper" below.
#pragma once

#include "search/forest.hpp"

namespace hiero {

class SpanForest : public Forest {
 public:
  SpanForest(Chart& chart, const SearchOptions& options)
      : Forest(chart.scorers.weights),
        chart_(chart),
        order_(chart.sentence),
        size_(chart.sentence.size()),
        limit_(std::max(options.reordering_limit, 1)),
        normalized_(options.system == System::kNormalized),
        numbers_((size_ + 1) * (size_ + 1), -1) {
    length = size_;
    for (int width = 1; width <= size_; ++width) {
      for (int begin = 0; begin + width <= size_; ++begin) add_span({begin, begin + width});
    }
    if (!normalized_) add_glue();
  }

 private:
  // If a rule has two or more gaps, one must be at most this wide (the paper's kappa).
  static constexpr int kNarrowGap = 7;

  int& number(Span span) { return numbers_[span.begin * (size_ + 1) + span.end]; }

  // A span wider than the limit gets only rules without gaps, except that in the paper's system a
  // span that reaches the sentence's end gets every rule.
  void add_span(Span span) {
    const bool wide = span.size() > limit_, tail = normalized_ && span.end == size_;
    const bool may_fit =
        span.size() <= int(kMaxSymbols) && (!normalized_ || chart_.filter.reserved());
    if (wide && !tail && !may_fit) return;
    number(span) = add_node(span);
    chart_.each_inside(span, [&](const Match& match) {
      const bool left = match.core.begin > span.begin, right = match.core.end < span.end;
      if (match.has_gaps()) {
        if (left == match.left_gap && right == match.right_gap && (!wide || tail))
          add_rules(match, span);
      } else if (!left && !right) {
        add_rules(match, span);
      } else if (normalized_ && (!wide || tail)) {
        add_phrase_rules(match, span);
      }
    });
  }

  void add_rules(const Match& match, Span span) {
    for (const RuleGroup& group : match.side.groups) {
      const ScoredRule& rule = group.best();
      gaps_.clear();
      for (size_t at = 0; at < rule.gap_count(); ++at)
        gaps_.push_back(match.gap(rule.gap(at), span));
      add(match, group, gaps_, false);
    }
  }

  // The paper's equations 9 to 12: a phrase, then what lies on either side, in either order.
  void add_phrase_rules(const Match& match, Span span) {
    gaps_.clear();
    for (const Span side : {Span{span.begin, match.core.begin}, Span{match.core.end, span.end}}) {
      if (side.size()) gaps_.push_back(side);
    }
    add(match, match.side.groups[0], gaps_, true);
    if (gaps_.size() < 2) return;
    std::swap(gaps_[0], gaps_[1]);
    add(match, match.side.groups[0], gaps_, true);
  }

  // `gaps` are in target order.
  void add(const Match& match, const RuleGroup& group, const std::vector<Span>& gaps,
           bool phrase_rule) {
    Edge edge;
    edge.group = &group;
    edge.match = &match;
    edge.progress = count_positions(match.words);
    int narrowest = size_, width = 0;
    OrderCost order;
    Positions before = match.words;
    for (const Span gap : gaps) {
      if ((edge.children[edge.size++] = number(gap)) < 0) return;
      narrowest = std::min(narrowest, gap.size());
      if (edge.size < int(gaps.size())) width += gap.size();
      order = order + order_(before, positions(gap));
      before |= positions(gap);
    }
    values_.clear();
    if (normalized_) {
      if (edge.size > 1 && narrowest > kNarrowGap) return;
      const bool reorders = phrase_rule && first_position(before) < match.core.begin;
      values_ = {{feature::order_near, order.near},
                 {feature::order_far, order.far},
                 {feature::width, float(width)},
                 {feature::phrase_rules, float(phrase_rule)},
                 {feature::reordering_phrase_rules, float(reorders)}};
    }
    add_edge(edge, values_);
  }

  // Adds a glue node for each suffix of the sentence, which derives a span and then the rest.
  void add_glue() {
    const ScoredSide last = chart_.rules.invent({}, {0}, 0, {});
    const ScoredSide join = chart_.rules.invent({}, {0, 1}, 0, {{feature::glue, 1}});
    std::vector<int> from(size_);
    for (int begin = size_; begin--;) {
      from[begin] = add_node({begin, size_});
      for (int end = begin + 1; end <= size_; ++end) {
        Edge edge;
        edge.group = &(end < size_ ? join : last).groups[0];
        edge.children[edge.size++] = number({begin, end});
        if (end < size_) edge.children[edge.size++] = from[end];
        if (edge.children[0] >= 0) add_edge(edge);
      }
    }
  }

  Chart& chart_;
  WordOrder order_;
  int size_, limit_;
  bool normalized_;
  std::vector<int> numbers_;  // The number of each span's node, or -1.
  std::vector<Span> gaps_;
  std::vector<FeatureValue> values_;
};

}  // namespace hiero
