// The settings that decide how a model's rules are loaded.
#pragma once

#include <cstddef>
#include <cstdint>

namespace hiero {

struct GrammarOptions {
  // How many of a source side's commonest rules are scored, for a side without gaps, with only
  // inner gaps, and with a gap at an edge.
  size_t gapless = SIZE_MAX, inner_gaps = SIZE_MAX, edge_gaps = SIZE_MAX;
  size_t table_limit = SIZE_MAX;  // How many of the scored rules are searched, best first.
  bool best_alignment = true;     // Lexical weights use a rule's best alignment, not its commonest.
  bool has_labels = false;        // Source sides may be tree fragments, with node labels.
  bool orient_invented = false;   // Terms and passed-through words pay for their orientations too.
  bool conserves_atoms = false;   // A rule is used only if its two sides have the same atoms.
  bool is_imported = false;       // Rules carry their feature values, and the store has no counts.
  bool checks_meaning = false;    // Rules have the features of meaning/meaning.hpp.
  bool by_placement = false;      // Rules were counted as `RuleLimits::by_placement` says.
};

}  // namespace hiero
