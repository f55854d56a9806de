// Every derivation of a sentence, packed: nodes are spans or tree nodes, and edges are rules.
#pragma once

#include "search/extension.hpp"

namespace hiero {

struct Edge {
  const RuleGroup* group = nullptr;
  const Match* match = nullptr;  // unless it is a tree rule or glue
  int head = 0;
  int progress = 0;
  // Nodes in target order: those of the rule's gaps, then any that a phrase-based rule adds.
  std::array<int, kMaxGaps> children{};
  int size = 0;
  Slice<FeatureValue> values;
  double score = 0;      // of `values`
  float around = 0;      // the cost of `values`, and the best of each child but the corner
  int fragment = -1;     // for a tree rule, its row of Forest::fragments
  Slice<Symbol> source;  // and its source side

  // The first child of such an edge is its corner, which is translated before it is chosen.
  bool gap_first() const { return group->best().gap_first(); }
  float estimate() const { return group->best().estimate + around; }
};

struct ForestNode {
  Span span;
  float inside = -INFINITY;  // the best estimate of any of its derivations
  size_t first_edge = 0, end_edge = 0;
  std::vector<size_t> corner_of;  // edges
};

// Nodes come after their children, and the last is the root.
class Forest {
 public:
  explicit Forest(const std::vector<double>& weights) : weights_(weights) {}

  int add_node(Span span) {
    nodes.push_back({span, -INFINITY, edges.size(), edges.size(), {}});
    return int(nodes.size() - 1);
  }

  // To the newest node. An edge with a child that has no derivation is dropped.
  void add_edge(Edge edge, const std::vector<FeatureValue>& values = {}) {
    edge.head = int(nodes.size() - 1);
    for (const auto& [id, value] : values) {
      edge.score += weights_[id] * value;
      edge.around += float(weights_[id] * value);
    }
    for (int i = edge.gap_first(); i < edge.size; ++i)
      edge.around += nodes[edge.children[i]].inside;
    const float inside = edge.estimate() + (edge.gap_first() ? nodes[edge.children[0]].inside : 0);
    if (inside == -INFINITY) return;
    if (edge.gap_first()) nodes[edge.children[0]].corner_of.push_back(edges.size());
    edge.values = values_.copy(values);
    edges.push_back(edge);
    nodes.back().inside = std::max(nodes.back().inside, inside);
    nodes.back().end_edge = edges.size();
  }

  Site site(const Edge& edge) const { return Site(&edge - edges.data()); }

  std::vector<ForestNode> nodes;
  std::vector<Edge> edges;
  std::vector<std::vector<int>> fragments;  // the word that each symbol of a tree rule is, or -1
  int length = 0;                           // the progress of a whole derivation

 private:
  const std::vector<double>& weights_;
  Arena values_;
};

}  // namespace hiero
