// Every derivation of a sentence, packed: nodes are spans or tree nodes, and edges are rules.
#pragma once

#include "search/extension.hpp"

namespace hiero {

struct Edge {
  const RuleGroup* group = nullptr;
  const Match* match = nullptr;  // Null for a tree rule or glue.
  int head = 0;
  // How many stacks the edge advances: its source words, or the tree nodes that it consumes.
  int progress = 0;
  // The child nodes in target order: those of the rule's gaps, and then any that a phrase-based
  // rule adds.
  std::array<int, kMaxGaps> children{};
  int size = 0;
  Slice<FeatureValue> values;
  double score = 0;      // The weighted sum of `values`.
  float around = 0;      // `score`, plus the inside estimate of each child except the left corner.
  int fragment = -1;     // For a tree rule, its index in Forest::fragments.
  Slice<Symbol> source;  // For a tree rule, its source side.

  // Whether the target starts with a gap. The first child of such an edge is its left corner, which
  // is translated before the edge is chosen.
  bool gap_first() const { return group->best().gap_first(); }
  float estimate() const { return group->best().estimate + around; }
};

struct ForestNode {
  Span span;
  float inside = -INFINITY;  // The best estimate of any of the node's derivations.
  size_t first_edge = 0, end_edge = 0;
  std::vector<size_t> corner_of;  // The edges whose left corner this node is.
};

// Nodes come after their children, and the last is the root.
class Forest {
 public:
  explicit Forest(const std::vector<double>& weights) : weights(weights) {}

  int add_node(Span span) {
    nodes.push_back({span, -INFINITY, edges.size(), edges.size(), {}});
    return int(nodes.size() - 1);
  }

  // Adds an edge to the newest node. The edge is dropped if one of its children has no derivation.
  void add_edge(Edge edge, const std::vector<FeatureValue>& values = {}) {
    edge.head = int(nodes.size() - 1);
    for (const auto& [id, value] : values) {
      edge.score += weights[id] * value;
      edge.around += float(weights[id] * value);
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

  const std::vector<double>& weights;
  std::vector<ForestNode> nodes;
  std::vector<Edge> edges;
  // For each tree rule, each symbol's position in the sentence, or -1 if it is not a word.
  std::vector<std::vector<int>> fragments;
  int length = 0;  // The progress of a whole derivation.

 private:
  Arena values_;
};

}  // namespace hiero
