// A rule as a line of a table gives it, and the forms that such lines take.
#pragma once

#include <algorithm>
#include <array>

#include "coding/rule_parts.hpp"

namespace hiero {

// Thrown for a line that cannot be read. The caller adds the file's name and the line's number.
struct BadLine : std::runtime_error {
  explicit BadLine(std::string cause) : runtime_error(cause), cause(std::move(cause)) {}

  std::string cause;  // The whole message. `what` would stop at a NUL that the message quotes.
};

enum class Dialect { kMoses, kCdec, kJoshua, kReordering };

// The fields are explained in hiero/interop/tables.py.
struct TableFormat {
  Dialect dialect;
  std::vector<std::string> scores;
  bool hierarchical;
  std::string prefix;
  std::vector<int> columns;  // Negative for an orientation that has no column.
  bool by_target;
};

constexpr View kLabel = "X";  // The only nonterminal label of a Hiero grammar.

// Named values that are not features: the three counts, then the eight orientations.
constexpr View kReservedPrefix = "hiero_";
constexpr std::array<View, 3> kCountNames = {"hiero_count", "hiero_source_count",
                                             "hiero_target_count"};
constexpr std::array<View, Occurrence::kOrientations> kOrientationNames = {
    "hiero_previous_monotone", "hiero_previous_swap", "hiero_previous_right", "hiero_previous_left",
    "hiero_next_monotone",     "hiero_next_swap",     "hiero_next_right",     "hiero_next_left"};

struct TextSymbol {
  std::string word;
  int gap = -1;  // The gap's number in source order, or -1 for a word.

  bool is_gap() const { return gap >= 0; }
  bool operator==(const TextSymbol& other) const { return word == other.word && gap == other.gap; }
};

using TextSide = std::vector<TextSymbol>;
using TextLinks = std::vector<std::pair<int, int>>;  // Sorted (source, target) positions.

struct TextRule {
  TextSide source, target;
  TextLinks links;  // Links between words, not gaps.
  // If a name is repeated, its last value holds.
  std::vector<std::pair<std::string, double>> features;
  std::array<double, 3> counts{};    // The counts of the rule, its source and its target.
  std::vector<double> orientations;  // Eight natural log probabilities, or none.
  std::string label{kLabel};
  std::vector<std::string> gap_labels;  // The gaps' labels, in source order.
  size_t source_tokens = 0;             // The source's length as written, including Moses's label.
  bool is_wordless = false;             // The source has only bracketed labels, <s> and </s>.

  // Empties the rule, but keeps the vectors' memory for the next line.
  void clear() {
    source.clear();
    target.clear();
    links.clear();
    features.clear();
    counts = {};
    orientations.clear();
    label = kLabel;
    gap_labels.clear();
  }

  // Stores a named value as a count or an orientation if its name is reserved, and otherwise as a
  // feature.
  void set(std::string name, double value) {
    if (starts_with(name, kReservedPrefix)) {
      for (size_t i = 0; i < kCountNames.size(); ++i) {
        if (name == kCountNames[i]) return void(counts[i] = value);
      }
      for (size_t i = 0; i < kOrientationNames.size(); ++i) {
        if (name != kOrientationNames[i]) continue;
        orientations.resize(kOrientationNames.size());
        return void(orientations[i] = value);
      }
    }
    features.emplace_back(std::move(name), value);
  }
};

// Refuses what a table can say but our grammars cannot hold.
inline void check_supported(const TextRule& rule) {
  const auto check_label = [](const std::string& label) {
    if (label == kLabel) return;
    throw BadLine("label [" + label + "] is not supported; a Hiero grammar has only [X]");
  };
  check_label(rule.label);
  for (const std::string& label : rule.gap_labels) check_label(label);
  if (std::max(rule.source.size(), rule.target.size()) > kMaxSymbols) {
    throw BadLine("a side of the rule has over " + std::to_string(kMaxSymbols) + " words and gaps");
  }
  if (rule.gap_labels.size() > size_t(kMaxGaps)) {
    throw BadLine("the rule has over " + std::to_string(kMaxGaps) + " gaps");
  }
  if (rule.gap_labels.size() == rule.source.size()) {
    throw BadLine("rules without a source word are not supported");
  }
  for (size_t i = 1; i < rule.source.size(); ++i) {
    if (rule.source[i - 1].is_gap() && rule.source[i].is_gap()) {
      throw BadLine("adjacent gaps on the source side are not supported");
    }
  }
}

}  // namespace hiero
