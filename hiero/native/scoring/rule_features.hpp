// A rule's features, derived from its counts each time it is loaded.
#pragma once

#include "features/feature_set.hpp"

namespace hiero {

// The orientation prior of an unseen phrase: monotone, swap, jump right and jump left.
constexpr float kUsualOrientations[4] = {0.55f, 0.15f, 0.15f, 0.15f};

struct RuleFeatures {
  Symbols target;
  Occurrence occurrence;  // The commonest alignment.
  std::vector<FeatureValue> values;
  // Natural log probabilities: four towards the previous phrase and four towards the next. Empty if
  // the rule has no orientations.
  std::vector<float> orientations;
};

// Computes the features of the rules of one source side at a time.
class SideFeatures {
 public:
  // If `best_alignment` is set, a lexical weight is the highest over a rule's alignments. Otherwise
  // it is the weight under the commonest alignment.
  SideFeatures(const FeatureSet& functions, Lexicon& lexicon, Meaning* meaning, bool best_alignment)
      : functions_(functions),
        lexicon_(lexicon),
        meaning_(meaning),
        best_alignment_(best_alignment) {}

  // Starts a source side. Bit i of `words` is set if source[i] is a word. The side's first
  // `typical` rules give the prior that smooths every rule's orientations.
  void start(Symbols source, uint64_t words, const SideRules& side, size_t typical) {
    source_ = std::move(source);
    words_ = words;
    count_ = double(side.count) / kUnit;
    OrientationCounts all{};
    for (size_t i = 0; i < typical; ++i) count_orientations(side.rules[i], all);

    for (int i = 0; i < 8; ++i) prior_[i] = (all[i] + kUsualOrientations[i % 4]) / (sum(all) + 1);
  }

  void compute(const StoredRule& rule, RuleFeatures& out) {
    read_symbols(rule.target, out.target);
    out.values.clear();
    out.orientations.clear();
    const Count times = group_alignments(rule);
    const auto commonest = std::max_element(
        alignments_.begin(), alignments_.end(),
        [](const CountedOccurrence& a, const CountedOccurrence& b) {
          return a.times != b.times ? a.times < b.times : a.coded.substr(1) > b.coded.substr(1);
        });
    out.occurrence.read(commonest->coded, rule.words);
    if (out.occurrence.flags & Occurrence::kHasValues) return copy_imported(out);

    const double count = double(rule.count) / kUnit;
    const double target_count = std::max(double(rule.target_count) / kUnit, count);
    functions_.score_rule({source_, out.target, words_, count, count_, target_count, times,
                           out.occurrence, lexical_weights(out), lexical_, meaning_},
                          out.values);

    OrientationCounts seen{};
    count_orientations(rule, seen);
    for (int i = 0; sum(seen) > 0 && i < 8; ++i) {
      out.orientations.push_back(
          std::log(float((seen[i] + kPriorWeight * prior_[i]) / (sum(seen) + kPriorWeight))));
    }
  }

 private:
  using OrientationCounts = std::array<double, 8>;
  static constexpr double kPriorWeight = 2;  // The weight of the side's prior, in occurrences.

  static double sum(const OrientationCounts& counts) {
    return counts[0] + counts[1] + counts[2] + counts[3];
  }

  static void count_orientations(const StoredRule& rule, OrientationCounts& counts) {
    rule.each_occurrence([&](CountedOccurrence seen) {
      const int flags = seen.coded[0];
      if (!(flags & Occurrence::kOriented)) return;
      counts[flags & 3] += double(seen.times);
      counts[4 + (flags >> 2 & 3)] += double(seen.times);
    });
  }

  // Sums occurrences that differ only in orientation. Returns how often the rule was seen.
  Count group_alignments(const StoredRule& rule) {
    alignments_.clear();
    Count times = 0;
    rule.each_occurrence([&](CountedOccurrence seen) {
      times += seen.times;
      for (CountedOccurrence& other : alignments_) {
        if (other.coded.substr(1) == seen.coded.substr(1)) return void(other.times += seen.times);
      }
      alignments_.push_back(seen);
    });
    if (!times) throw Damaged("a rule was never seen");
    return times;
  }

  // An imported rule stores its orientations and feature values, so nothing is derived.
  void copy_imported(RuleFeatures& out) const {
    for (const auto& [id, value] : out.occurrence.values) {
      if (id < Occurrence::kOrientations) {
        out.orientations.resize(Occurrence::kOrientations);
        out.orientations[id] = value;
      } else {
        out.values.push_back({id - Occurrence::kOrientations + functions_.size(), value});
      }
    }
  }

  BothWays lexical_weights(const RuleFeatures& out) {
    const std::vector<uint64_t>& links = out.occurrence.links;
    lexical_.load(lexicon_, source_, words_, out.target);
    BothWays weights = lexical_.aligned(links);
    for (size_t i = 0; best_alignment_ && alignments_.size() > 1 && i < alignments_.size(); ++i) {
      other_.read(alignments_[i].coded, int(links.size()));
      const BothWays other = lexical_.aligned(other_.links);
      weights = {std::max(weights.target, other.target), std::max(weights.source, other.source)};
    }
    return weights;
  }

  Symbols source_;
  uint64_t words_ = 0;
  double count_ = 0;
  const FeatureSet& functions_;
  Lexicon& lexicon_;
  Meaning* meaning_;
  bool best_alignment_;
  OrientationCounts prior_{};
  std::vector<CountedOccurrence> alignments_;
  LexicalWeights lexical_;
  Occurrence other_;
};

}  // namespace hiero
