// A rule's features, derived from its counts each time it is loaded.
#pragma once

#include <cmath>

#include "grammar/features.hpp"
#include "grammar/lexicon.hpp"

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
    source_ = std::move(source), words_ = words, count_ = double(side.count) / kUnit;
    OrientationCounts all{};
    for (size_t i = 0; i < typical; ++i) count_orientations(side.rules[i], all);

    for (int i = 0; i < 8; ++i) prior_[i] = (all[i] + kUsualOrientations[i % 4]) / (sum(all) + 1);
  }

  void compute(const StoredRule& rule, RuleFeatures& out) {
    read_symbols(rule.target, out.target);
    out.values.clear(), out.orientations.clear();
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
    add_lexical(rule, out, add);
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
  static constexpr double kFloor = 1e-7;     // for word pairs that pruning has left without counts
  static constexpr double kUnaccounted = 0.01;  // a word is inserted or deleted below this

  static double sum(const OrientationCounts& counts) {
    return counts[0] + counts[1] + counts[2] + counts[3];
  }

  static void count_orientations(const StoredRule& rule, OrientationCounts& counts) {
    rule.each_sighting([&](Sighting seen) {
      const int flags = seen.note[0];
      if (!(flags & Note::kOriented)) return;
      counts[flags & 3] += double(seen.times), counts[4 + (flags >> 2 & 3)] += double(seen.times);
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
        out.orientations.resize(Note::kOrientations), out.orientations[id] = value;
      } else {
        out.values.push_back({id - Note::kOrientations + kFeatureCount, value});
      }
    }
  }

  // pairs_[t * stride + s] is for target word t and source symbol s; the last of each is null.
  template <class Add>
  void add_lexical(const StoredRule& rule, const RuleFeatures& out, Add add) {
    const size_t sources = source_.size(), stride = sources + 1, targets = rule.words;
    pairs_.assign((targets + 1) * stride, {});
    WordPair* row = pairs_.data();
    for (const Symbol target : out.target) {
      if (target < kFirstWord) continue;
      each_word([&](size_t s) { row[s] = lexicon_(source_[s], target); });
      row[sources] = lexicon_(kNull, target);
      row += stride;
    }
    each_word([&](size_t s) { row[s] = lexicon_(source_[s], kNull); });

    double forward = 0, backward = 0;
    weigh(out.note.links, forward, backward);
    for (size_t i = 0; best_alignment_ && alignments_.size() > 1 && i < alignments_.size(); ++i) {
      other_.read(alignments_[i].note, rule.words);
      weigh(other_.links, forward, backward);
    }
    add(feature::lex_target_given_source, std::log(std::max(forward, 1e-300)));
    add(feature::lex_source_given_target, std::log(std::max(backward, 1e-300)));

    int inserted = 0, deleted = 0, unaligned = 0;
    uint64_t linked = 0;
    forward = backward = 1;
    for (size_t t = 0; t < targets; ++t) {
      double best = kFloor;
      for (size_t s = 0; s < stride; ++s) {
        best = std::max<double>(best, pairs_[t * stride + s].target_given_source);
      }
      forward *= best, inserted += best < kUnaccounted;
      unaligned += !out.note.links[t], linked |= out.note.links[t];
    }
    each_word([&](size_t s) {
      double best = kFloor;
      for (size_t t = 0; t <= targets; ++t) {
        best = std::max<double>(best, pairs_[t * stride + s].source_given_target);
      }
      backward *= best, deleted += best < kUnaccounted;
    });
    add(feature::best_target_given_source, std::log(std::max(forward, 1e-300)));
    add(feature::best_source_given_target, std::log(std::max(backward, 1e-300)));
    add(feature::insertions, inserted), add(feature::deletions, deleted);
    add(feature::unaligned_target, unaligned);
    add(feature::unaligned_source, __builtin_popcountll(words_ & ~linked));
  }

  // Raises `forward` and `backward` to the lexical weights under `links`, if those are higher.
  void weigh(const std::vector<uint64_t>& links, double& forward, double& backward) const {
    const size_t sources = source_.size(), stride = sources + 1, targets = links.size();
    double product = 1;
    for (size_t t = 0; t < targets; ++t) {
      double total = 0;
      int linked = 0;
      each_word([&](size_t s) {
        if (links[t] >> s & 1) total += pairs_[t * stride + s].target_given_source, ++linked;
      });
      const double null = pairs_[t * stride + sources].target_given_source;
      product *= std::max(linked ? total / linked : null, kFloor);
    }
    forward = std::max(forward, product);
    product = 1;
    each_word([&](size_t s) {
      double total = 0;
      int linked = 0;
      for (size_t t = 0; t < targets; ++t) {
        if (links[t] >> s & 1) total += pairs_[t * stride + s].source_given_target, ++linked;
      }
      const double null = pairs_[targets * stride + s].source_given_target;
      product *= std::max(linked ? total / linked : null, kFloor);
    });
    backward = std::max(backward, product);
  }

  template <class Add>
  void add_shape(const Symbols& target, Add add) const {
    int gaps = 0;
    bool swapped = false;
    for (const Symbol symbol : target) {
      if (symbol < kFirstWord) swapped |= symbol != kGap + gaps++;
    }
    add(feature::one_gap, gaps == 1), add(feature::more_gaps, gaps > 1);
    add(feature::swapped_gaps, swapped);
    add(feature::edge_gaps, (source_.front() == kGap) + (source_.back() == kGap));
    add(feature::gap_first, gaps && target.front() < kFirstWord);
  }

  template <class Visit>
  void each_word(Visit visit) const {
    for (uint64_t left = words_; left; left &= left - 1) visit(size_t(__builtin_ctzll(left)));
  }

  Symbols source_;
  uint64_t words_ = 0;
  double count_ = 0;
  Lexicon& lexicon_;
  bool best_alignment_;
  OrientationCounts prior_{};
  std::vector<Sighting> alignments_;
  std::vector<WordPair> pairs_;
  Note other_;
};

}  // namespace hiero
