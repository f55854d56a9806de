// The best distinct strings of a word graph, found lazily (Huang and Chiang, 2005).
#pragma once

#include <queue>
#include <unordered_map>
#include <unordered_set>

#include "search/word_graph.hpp"

namespace hiero {

class Paths {
 public:
  Paths(const std::vector<Hypothesis>& hypotheses, const std::vector<Arc>& arcs)
      : hypotheses_(hypotheses), arcs_(arcs) {}

  // Returns the arcs, first to last, of the path to the string with this rank (zero for the best).
  // The result is empty if there are too few strings.
  std::vector<uint32_t> find(uint32_t goal, uint32_t rank) {
    std::vector<uint32_t> path;
    if (!reach(goal, rank)) return path;
    for (uint32_t node = goal; node != 0; node = arcs_[path.back()].from) {
      const Path& step = nodes_[node].found[rank];
      path.push_back(step.arc);
      rank = step.rank;
    }
    std::reverse(path.begin(), path.end());
    return path;
  }

  // The score of a path that `find` has found.
  double score(uint32_t goal, uint32_t rank) { return nodes_[goal].found[rank].score; }

 private:
  // The rank-th path to the start of `arc`, and then that arc.
  struct Path {
    double score;
    uint32_t arc, rank;
    StringHash string_hash;

    bool operator<(const Path& other) const {
      return score != other.score ? score < other.score : arc > other.arc;
    }
  };

  struct Node {
    std::vector<Path> found;
    std::priority_queue<Path> waiting;
    // The path that was popped last, while its successor is not yet in `waiting`.
    std::optional<Path> taken;
    std::unordered_set<uint64_t> strings;
  };

  // Returns a hypothesis's path with this rank, or null. Each node drops repeated strings, so that
  // the many derivations of one string never multiply.
  const Path* reach(uint32_t index, uint32_t rank) {
    const auto [entry, is_new] = nodes_.try_emplace(index);
    Node& node = entry->second;
    if (is_new && index == 0) node.found.push_back({0, kNone, 0, {}});
    for (uint32_t arc = is_new ? hypotheses_[index].arcs : kNone; arc != kNone;
         arc = arcs_[arc].sibling) {
      node.waiting.push({hypotheses_[arcs_[arc].from].score + arcs_[arc].score, arc, 0, {}});
    }
    while (node.found.size() <= rank) {
      if (node.taken) {
        const Arc& arc = arcs_[node.taken->arc];
        if (const Path* next = reach(arc.from, node.taken->rank + 1)) {
          node.waiting.push({next->score + arc.score, node.taken->arc, node.taken->rank + 1, {}});
        }
        node.taken.reset();
      }
      if (node.waiting.empty()) return nullptr;
      Path path = node.waiting.top();
      node.waiting.pop();
      path.string_hash = reach(arcs_[path.arc].from, path.rank)->string_hash;
      path.string_hash.append(arcs_[path.arc].string_hash);
      if (node.strings.insert(path.string_hash.hash).second) node.found.push_back(path);
      node.taken = path;
    }
    return &node.found[rank];
  }

  const std::vector<Hypothesis>& hypotheses_;
  const std::vector<Arc>& arcs_;
  std::unordered_map<uint32_t, Node> nodes_;
};

}  // namespace hiero
