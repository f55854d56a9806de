// A source sentence with all that the search is told about it, and sets of its positions.
#pragma once

#include <string>
#include <variant>

#include "core/bytes.hpp"
#include "core/feature_ids.hpp"

namespace hiero {

// A range of positions, from `begin` up to but not including `end`.
struct Span {
  int begin = 0, end = 0;

  int size() const { return end - begin; }
  bool contains(Span other) const { return begin <= other.begin && other.end <= end; }
  bool overlaps(Span other) const { return begin < other.end && other.begin < end; }
  bool operator==(Span other) const { return begin == other.begin && end == other.end; }
  uint64_t key() const { return uint64_t(begin) << 16 | uint64_t(end); }
};

// A bit set of positions in a sentence.
__extension__ using Positions = unsigned __int128;
constexpr int kMaxWords = 120;

inline Positions positions(Span span) { return ((Positions{1} << span.size()) - 1) << span.begin; }

// The lowest position of a set, which must not be empty.
inline int first_position(Positions set) {
  return uint64_t(set) ? __builtin_ctzll(uint64_t(set)) : 64 + __builtin_ctzll(uint64_t(set >> 64));
}

inline int count_positions(Positions set) {
  return __builtin_popcountll(uint64_t(set)) + __builtin_popcountll(uint64_t(set >> 64));
}

// Calls visit(span) for each maximal run of consecutive positions, from left to right.
template <class Visit>
void each_run(Positions set, Visit visit) {
  while (set) {
    const int begin = first_position(set), end = begin + first_position(~(set >> begin));
    visit(Span{begin, end});
    set = set >> end << end;
  }
}

inline uint64_t mix_positions(uint64_t hash, Positions set) {
  return mix(mix(hash, uint64_t(set)), uint64_t(set >> 64));
}

// A node of the source's parse tree.
struct TreeNode {
  Span span;
  std::vector<int> children;  // Indexes of nodes. A preterminal has none.
  // The node's symbols in a tree rule: when it is expanded, and when it is a gap.
  Symbol open = 0, gap = 0;
  // The log probabilities that its children keep their order, and swap it.
  float monotone = 0, swap = 0;
};

// A translation of a span that the caller supplies, such as a glossary entry.
struct Term {
  Span span;
  std::vector<std::string> target;
  std::vector<FeatureValue> values;
  bool exclusive = true;  // If false, the term competes with the other rules for its words.
  // The term comes from a lesson, so a longer rule from an example may contain it.
  bool is_learned = false;
};

// A sentence pair that the translation may draw on: a near match from the corpus, a lesson (a
// pair that the user has taught), or a proposal (a neural model's translation of the sentence).
struct Example {
  std::vector<std::string> source, target;
  std::vector<std::pair<int, int>> links;
  float similarity;  // The similarity of its source to the sentence, from 0 to 1.
  bool is_lesson;
  int64_t batch = 0;  // Lessons that were taught together have the same number, and count alike.
  bool is_proposal = false;
};

// A whole example as one rule, with a gap wherever the sentence differs from it.
struct Template {
  std::vector<Span> gaps;
  std::vector<std::variant<std::string, int>> target;  // Words, and indexes into `gaps`.
  std::vector<std::pair<int, int>> links;  // (position in the sentence, position in `target`).
  float similarity;
  bool is_lesson;
};

struct Sentence {
  std::vector<std::string> words;
  Symbols ids;                 // The words' ids, with zero for a word that the store does not know.
  std::vector<Term> terms;     // Two exclusive terms have either the same span or disjoint spans.
  std::vector<TreeNode> tree;  // Children come before parents. Empty if there is no parse.
  // For i < j, element [i * size + j] is the log odds that word i is translated before word j.
  // Empty if there is no order model.
  std::vector<float> log_odds;
  bool is_fragment = false;       // If true, no sentence start or end is scored.
  std::vector<Example> examples;  // Among the lessons, the latest comes first.
  std::vector<Template> templates;
  // The joint model's embedding rows for the start, each word and the end. Empty to translate
  // without that model.
  std::vector<std::vector<uint32_t>> joint_rows{};

  int size() const { return int(words.size()); }
};

}  // namespace hiero
