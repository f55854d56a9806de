// A rule's features, derived from its counts each time it is loaded.
#pragma once

#include "grammar/features.hpp"
#include "grammar/lexical_weights.hpp"

namespace hiero {

// What to expect of a phrase that was never seen.
constexpr float kUsualOrientations[4] = {0.55f, 0.15f, 0.15f, 0.15f};

struct RuleFeatures {
  Symbols target;
  Note note;  // the commonest alignment
  std::vector<FeatureValue> values;
  std::vector<float> orientations;  // eight natural logs, or none
};

class SideFeatures {
 public:
  // With `best_alignment`, a lexical weight is the highest over a rule's alignments; otherwise it
  // is that of the commonest.
  SideFeatures(Lexicon& lexicon, bool best_alignment)
      : lexicon_(lexicon), best_alignment_(best_alignment) {}

  // Bit i of `words` is set if source[i] is a word. The side's first `typical` rules say what
  // orientations to expect of the others.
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
        alignments_.begin(), alignments_.end(), [](const Sighting& a, const Sighting& b) {
          return a.times != b.times ? a.times < b.times : a.note.substr(1) > b.note.substr(1);
        });
    out.note.read(commonest->note, rule.words);
    if (out.note.flags & Note::kHasValues) return copy_imported(out);

    const auto add = [&](feature::Id id, double value) {
      if (value != 0 || id <= feature::lex_target_given_source)
        out.values.push_back({id, float(value)});
    };
    const double count = double(rule.count) / kUnit;
    const double target_count = std::max(double(rule.target_count) / kUnit, count);
    add(feature::p_source_given_target, std::log(count / target_count));
    add(feature::p_target_given_source, std::log(count / std::max(count_, count)));
    add(feature::frequency, std::log(double(times)));
    add(feature::rarity, 1 / double(times));
    add(feature::source_rarity, 1 / (1 + count_));
    add(feature::target_rarity, 1 / (1 + target_count));
    add(feature::head_final, (out.note.flags & Note::kHeadFinal) != 0);
    add_lexical(out, add);
    add_shape(out.target, add);

    OrientationCounts seen{};
    count_orientations(rule, seen);
    for (int i = 0; sum(seen) > 0 && i < 8; ++i) {
      out.orientations.push_back(
          std::log(float((seen[i] + kPriorWeight * prior_[i]) / (sum(seen) + kPriorWeight))));
    }
  }

 private:
  using OrientationCounts = std::array<double, 8>;
  static constexpr double kPriorWeight = 2;  // of the side's orientations in each rule's

  static double sum(const OrientationCounts& counts) {
    return counts[0] + counts[1] + counts[2] + counts[3];
  }

  static void count_orientations(const StoredRule& rule, OrientationCounts& counts) {
    rule.each_sighting([&](Sighting seen) {
      const int flags = seen.note[0];
      if (!(flags & Note::kOriented)) return;
      counts[flags & 3] += double(seen.times);
      counts[4 + (flags >> 2 & 3)] += double(seen.times);
    });
  }

  // Sums sightings that differ only in orientation. Returns how often the rule was seen.
  Count group_alignments(const StoredRule& rule) {
    alignments_.clear();
    Count times = 0;
    rule.each_sighting([&](Sighting seen) {
      times += seen.times;
      for (Sighting& other : alignments_) {
        if (other.note.substr(1) == seen.note.substr(1)) return void(other.times += seen.times);
      }
      alignments_.push_back(seen);
    });
    if (!times) throw Damaged("a rule was never seen");
    return times;
  }

  static void copy_imported(RuleFeatures& out) {
    for (const auto& [id, value] : out.note.values) {
      if (id < Note::kOrientations) {
        out.orientations.resize(Note::kOrientations);
        out.orientations[id] = value;
      } else {
        out.values.push_back({id - Note::kOrientations + kFeatureCount, value});
      }
    }
  }

  template <class Add>
  void add_lexical(const RuleFeatures& out, Add add) {
    const auto log = [](double product) { return std::log(std::max(product, 1e-300)); };
    const std::vector<uint64_t>& links = out.note.links;
    lexical_.load(lexicon_, source_, words_, out.target);
    BothWays weights = lexical_.aligned(links);
    for (size_t i = 0; best_alignment_ && alignments_.size() > 1 && i < alignments_.size(); ++i) {
      other_.read(alignments_[i].note, int(links.size()));
      const BothWays other = lexical_.aligned(other_.links);
      weights = {std::max(weights.target, other.target), std::max(weights.source, other.source)};
    }
    add(feature::lex_target_given_source, log(weights.target));
    add(feature::lex_source_given_target, log(weights.source));

    const auto [likeliest, unaccounted] = lexical_.likeliest();
    add(feature::best_target_given_source, log(likeliest.target));
    add(feature::best_source_given_target, log(likeliest.source));
    add(feature::insertions, unaccounted.target);
    add(feature::deletions, unaccounted.source);

    uint64_t linked = 0;
    for (const uint64_t sources : links) linked |= sources;
    add(feature::unaligned_target, double(std::count(links.begin(), links.end(), 0)));
    add(feature::unaligned_source, __builtin_popcountll(words_ & ~linked));
  }

  template <class Add>
  void add_shape(const Symbols& target, Add add) const {
    int gaps = 0;
    bool swapped = false;
    for (const Symbol symbol : target) {
      if (symbol < kFirstWord) swapped |= symbol != kGap + gaps++;
    }
    add(feature::one_gap, gaps == 1);
    add(feature::more_gaps, gaps > 1);
    add(feature::swapped_gaps, swapped);
    add(feature::edge_gaps, (source_.front() == kGap) + (source_.back() == kGap));
    add(feature::gap_first, gaps && target.front() < kFirstWord);
  }

  Symbols source_;
  uint64_t words_ = 0;
  double count_ = 0;
  Lexicon& lexicon_;
  bool best_alignment_;
  OrientationCounts prior_{};
  std::vector<Sighting> alignments_;
  LexicalWeights lexical_;
  Note other_;
};

}  // namespace hiero
