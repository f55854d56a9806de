// The forest of a tree-to-string grammar, found by asking the store for each tree fragment.
#pragma once

#include <map>

#include "search/forest.hpp"

namespace hiero {

// Progress counts the tree nodes that rules have consumed (Huang and Mi, 2010).
class TreeForest : public Forest {
 public:
  explicit TreeForest(Chart& chart)
      : Forest(chart.scorers.weights), chart_(chart), tree_(chart.sentence.tree) {
    const ScoredSide pass = chart.rules.invent({}, {0}, 0, {{feature::glue, 1}});
    const ScoredSide keep = chart.rules.invent({}, {0, 1}, 0, {{feature::glue, 1}});
    const ScoredSide swap =
        chart.rules.invent({}, {1, 0}, 0, {{feature::glue, 1}, {feature::swapped_glue, 1}});
    for (const TreeNode& node : tree_) {
      const int number = add_node(node.span);
      length = 1;
      for (const int child : node.children) length += sizes_[child];
      sizes_.push_back(length);

      add_unlabelled_rules(node);
      frontier_ = {number};
      open_next();
      gaps_ = node.children;
      symbols_.assign(gaps_.size(), -1);
      if (gaps_.size() == 1) add_rules(pass);
      if (gaps_.size() == 2) {
        add_rules(keep);
        add_rules(swap);
      }
      gaps_.clear();
      symbols_.clear();
      highest_[node.span.key()] = number;
    }
  }

 private:
  // Adds the chart's rules of words and gaps that span the node, if each gap is a constituent.
  void add_unlabelled_rules(const TreeNode& node) {
    const Span span = node.span;
    chart_.each_inside(span, [&](const Match& match) {
      if (match.left_gap != (match.core.begin > span.begin)) return;
      if (match.right_gap != (match.core.end < span.end)) return;
      for (const RuleGroup& group : match.side.groups) {
        Edge edge;
        edge.group = &group;
        edge.match = &match;
        edge.progress = sizes_.back();
        while (edge.size < match.gap_count()) {
          const auto child = highest_.find(match.gap(group.best().gap(edge.size), span).key());
          if (child == highest_.end()) return;
          edge.progress -= sizes_[edge.children[edge.size++] = child->second];
        }
        add_edge(edge);
      }
    });
  }

  // Tries the next node of the frontier as a gap, and then expanded. The fragment so far is in
  // `key_`, and `frontier_` holds the nodes still to come, with the next one last.
  void take_next() {
    const int number = frontier_.back();
    frontier_.pop_back();
    gaps_.push_back(number);
    if (gaps_.size() <= kMaxGaps) extend({{tree_[number].gap, -1}});
    frontier_.push_back(number);
    gaps_.pop_back();
    open_next();
  }

  // Expands the next node of the frontier into its children, or its word.
  void open_next() {
    const int number = frontier_.back();
    const TreeNode& node = tree_[number];
    frontier_.pop_back();
    if (!node.children.empty()) {
      frontier_.insert(frontier_.end(), node.children.rbegin(), node.children.rend());
      extend({{node.open, -1}});
      frontier_.resize(frontier_.size() - node.children.size());
    } else if (const int at = node.span.begin; !(chart_.filter.reserved() >> at & 1)) {
      extend({{node.open, -1}, {chart_.sentence.ids[at], at}});
    }
    frontier_.push_back(number);
  }

  // Appends symbols to the fragment, each with its position in the sentence or -1. Adds the rules
  // of a finished fragment, and extends an unfinished one if a stored key starts with it.
  void extend(std::initializer_list<std::pair<Symbol, int>> symbols) {
    const size_t key_size = key_.size(), symbol_count = symbols_.size();
    bool known = true;
    for (const auto& [symbol, word] : symbols) {
      known &= symbol != 0;
      put_symbol(key_, symbol);
      symbols_.push_back(word);
    }
    if (known) {
      const Index::Probe found = chart_.index.probe(key_);
      if (frontier_.empty() && found.sides & 1) add_stored_rules();
      if (!frontier_.empty() && found.extends) take_next();
    }
    key_.resize(key_size);
    symbols_.resize(symbol_count);
  }

  void add_stored_rules() {
    Positions words = 0;
    for (const int at : symbols_) words |= at < 0 ? 0 : Positions{1} << at;
    add_rules(chart_.rules.side(key_ + '\0' + '\0', chart_.filter.for_stored(words)));
  }

  void add_rules(const ScoredSide& side) {
    require_gaps(side, gaps_.size());
    fragments.push_back(symbols_);
    for (const RuleGroup& group : chart_.anchoring(side, symbols_).groups) {
      Edge edge;
      edge.group = &group;
      edge.progress = sizes_.back();
      edge.fragment = int(fragments.size() - 1);
      edge.source = side.source;
      for (size_t at = 0; at < gaps_.size(); ++at) {
        edge.progress -= sizes_[edge.children[edge.size++] = gaps_[group.best().gap(at)]];
      }
      add_edge(edge);
    }
  }

  Chart& chart_;
  const std::vector<TreeNode>& tree_;
  std::map<uint64_t, int> highest_;  // The highest node so far that has each span.
  std::vector<int> sizes_;           // The number of nodes in each node's subtree.
  Bytes key_;
  std::vector<int> frontier_, gaps_, symbols_;
};

}  // namespace hiero
