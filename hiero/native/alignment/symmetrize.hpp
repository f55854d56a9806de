// Joins the alignments of the two directions.
#pragma once

#include <array>
#include <set>
#include <utility>
#include <vector>

namespace hiero::alignment {

// Koehn's grow-diag-final-and. Each argument gives, for each word of its side, the linked position
// on the other side, or one past the last for no link.
inline std::set<std::pair<int, int>> symmetrize(const std::vector<int>& of_source,
                                                const std::vector<int>& of_target) {
  constexpr std::array<std::pair<int, int>, 8> kNeighbours{
      {{-1, 0}, {0, -1}, {1, 0}, {0, 1}, {-1, -1}, {-1, 1}, {1, -1}, {1, 1}}};
  const int sources = int(of_source.size()), targets = int(of_target.size());
  std::set<std::pair<int, int>> links;
  std::vector<bool> source_linked(sources), target_linked(targets);
  const auto add_if_unlinked = [&](int source, int target, int words) {
    if (source < 0 || source >= sources || target < 0 || target >= targets) return;
    if (of_source[source] != target && of_target[target] != source) return;
    if (!source_linked[source] + !target_linked[target] < words) return;
    links.emplace(source, target);
    source_linked[source] = target_linked[target] = true;
  };

  for (int source = 0; source < sources; ++source) {
    const int target = of_source[source];
    if (target < targets && of_target[target] == source) add_if_unlinked(source, target, 2);
  }
  for (size_t known = 0; known < links.size();) {
    known = links.size();
    for (const auto& [source, target] : links) {
      for (const auto& [down, right] : kNeighbours)
        add_if_unlinked(source + down, target + right, 1);
    }
  }
  for (int target = 0; target < targets; ++target) add_if_unlinked(of_target[target], target, 2);
  for (int source = 0; source < sources; ++source) add_if_unlinked(source, of_source[source], 2);
  return links;
}

}  // namespace hiero::alignment
