// What is to be translated, and how.
#pragma once

#include <string>
#include <variant>

#include "core/bytes.hpp"
#include "core/feature_ids.hpp"

namespace hiero {

// The end is excluded.
struct Span {
  int begin = 0, end = 0;

  int size() const { return end - begin; }
  bool contains(Span other) const { return begin <= other.begin && other.end <= end; }
  bool overlaps(Span other) const { return begin < other.end && other.begin < end; }
  bool operator==(Span other) const { return begin == other.begin && end == other.end; }
  uint64_t key() const { return uint64_t(begin) << 16 | uint64_t(end); }
};

// A set of source positions.
__extension__ using Positions = unsigned __int128;
constexpr int kMaxWords = 120;

inline Positions positions(Span span) { return ((Positions{1} << span.size()) - 1) << span.begin; }

inline int first_position(Positions set) {
  return uint64_t(set) ? __builtin_ctzll(uint64_t(set)) : 64 + __builtin_ctzll(uint64_t(set >> 64));
}

inline int count_positions(Positions set) {
  return __builtin_popcountll(uint64_t(set)) + __builtin_popcountll(uint64_t(set >> 64));
}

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

struct TreeNode {
  Span span;
  std::vector<int> children;     // none above a word
  Symbol open = 0, gap = 0;      // the node in a rule, with its children and as a gap
  float monotone = 0, swap = 0;  // log probabilities of its children keeping their order or not
};

struct Term {
  Span span;
  std::vector<std::string> target;
  std::vector<FeatureValue> values;
  bool exclusive = true;    // or else it competes with the stored rules
  bool is_learned = false;  // from a lesson, so that an example's phrase may take it in
};

// A stored pair that the translation may draw on: a near match, or a lesson.
struct Example {
  std::vector<std::string> source, target;
  std::vector<std::pair<int, int>> links;
  float similarity;  // of its source to the sentence
  bool is_lesson;
};

// A whole example as one rule, with a gap wherever the sentence differs from it.
struct Template {
  std::vector<Span> gaps;
  std::vector<std::variant<std::string, int>> target;  // words, and numbers of gaps
  std::vector<std::pair<int, int>> links;              // from positions in the sentence
  float similarity;
  bool is_lesson;
};

struct Sentence {
  std::vector<std::string> words;
  Symbols ids;                    // zero for a word that the store does not know
  std::vector<Term> terms;        // of which exclusive ones have the same span or none in common
  std::vector<TreeNode> tree;     // children before parents, or empty
  std::vector<float> log_odds;    // [i * size + j] that word i is translated before j > i, or empty
  bool is_fragment = false;       // the language model sees neither a start nor an end
  std::vector<Example> examples;  // of lessons, the latest first
  std::vector<Template> templates;
  std::vector<std::vector<uint32_t>> joint_rows{};  // of each place, or empty for no joint model

  int size() const { return int(words.size()); }
};

}  // namespace hiero
