// IST-ITG constraints and the subtree reordering model (Hashimoto et al., 2009).
#pragma once

#include <optional>

#include "core/sentence.hpp"

namespace hiero {

// In every method, `open` is the set of untranslated words. A subtree is under way if some of its
// words are translated and some are not.
class TreeConstraints {
 public:
  explicit TreeConstraints(const std::vector<TreeNode>& tree) {
    for (const TreeNode& node : tree) {
      if (node.children.size() < 2) continue;
      Branch& branch =
          branches_.emplace_back(Branch{positions(node.span), {}, node.monotone, node.swap});
      for (const int child : node.children) branch.children.push_back(positions(tree[child].span));
    }
  }

  // Returns the untranslated words of the smallest subtree under way, or `open` if there is none.
  Positions current(Positions open) const {
    for (const Branch& branch : branches_) {
      if (under_way(branch, open)) return branch.words & open;
    }
    return open;
  }

  // A phrase must stay inside each subtree that is under way, or finish it. It also may not start
  // two subtrees side by side, since neither could then be finished first.
  bool allows(Positions open, Positions phrase) const {
    Positions inner = 0;
    for (const Branch& branch : branches_) {
      if (under_way(branch, open) && phrase & ~branch.words && branch.words & open & ~phrase) {
        return false;
      }
      if (!under_way(branch, open & ~phrase)) continue;
      if (inner & ~branch.words) return false;
      inner = branch.words;
    }
    return true;
  }

  // Returns the log probability of the rotations that a phrase decides, and adds their subtrees to
  // `settled`.
  float settle(Positions open, Positions phrase, Positions& settled) const {
    float total = 0;
    for (size_t index = 0; index < branches_.size(); ++index) {
      const Branch& branch = branches_[index];
      if (settled >> index & 1 || !(branch.words & phrase)) continue;
      if (const std::optional<float> value = rotation(branch, open, phrase)) {
        total += *value, settled |= Positions{1} << index;
      }
    }
    return total;
  }

  // The highest log probability that the undecided rotations can still get.
  float best_case(Positions settled) const {
    float total = 0;
    for (size_t index = 0; index < branches_.size(); ++index) {
      if (!(settled >> index & 1))
        total += std::max(branches_[index].monotone, branches_[index].swap);
    }
    return total;
  }

 private:
  struct Branch {
    Positions words;
    std::vector<Positions> children;
    float monotone, swap;
  };

  static bool under_way(const Branch& branch, Positions open) {
    return branch.words & open && branch.words & ~open;
  }

  static std::optional<float> rotation(const Branch& branch, Positions open, Positions phrase) {
    const auto touched = [&](Positions child) { return (child & phrase) != 0; };
    const auto& children = branch.children;
    const auto first = std::find_if(children.begin(), children.end(), touched);
    const auto last = std::find_if_not(first, children.end(), touched);
    // The order inside a phrase is unknown, so a subtree that it holds, or whose children it
    // joins without showing their order, gets the likelier rotation.
    const bool inside = !(phrase & ~branch.words);
    if (!(branch.words & ~phrase) || (children.size() > 2 && inside && last - first > 1)) {
      return std::max(branch.monotone, branch.swap);
    }
    const Positions before = (Positions{1} << first_position(*(last - 1))) - 1;
    if (branch.words & before & open & ~phrase) return branch.swap;
    if (children.end() - last <= 1) return branch.monotone;
    return std::nullopt;
  }

  std::vector<Branch> branches_;  // Children come before parents.
};

}  // namespace hiero
