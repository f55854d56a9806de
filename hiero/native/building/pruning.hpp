// Chooses the rules of a small, translate-only copy of a grammar.
#pragma once

#include <cmath>

#include "building/table_writer.hpp"
#include "index/index.hpp"

namespace hiero {

// How many of a source side's commonest rules the search reads, for a side without gaps, with only
// inner gaps, and with a gap at an edge.
using ReadRules = std::array<size_t, 3>;

// Grades each rule by its significance (Johnson et al., 2007), and by how likely it is to be
// needed. A kept rule has the same counts, and so the same grade and features, as before.
class Pruner {
 public:
  static constexpr int kGrades = 1 << 12;
  using Progress = std::function<void(size_t rules)>;

  Pruner(RuleSource& source, std::vector<Tier> tiers, ReadRules read, size_t pairs)
      : index_(source, kCacheBytes),
        tiers_(std::move(tiers)),
        read_(read),
        phrases_(kPhrasesPerPair * double(std::max<size_t>(pairs, 1000))) {
    index_.set_tiers(tiers_);
    tiers_.push_back(kBase);
  }

  // Returns how many rules have each grade.
  std::vector<size_t> survey(const Progress& progress) {
    std::vector<size_t> rules(kGrades);
    each_side(progress, [&](View, SideRules&) {
      for (const int grade : grades_) rules[grade] += grade > 0;
    });
    return rules;
  }

  // Writes the rules of at least this grade, and returns their number.
  size_t write_rules(int lowest, const BlockSink& sink, const Progress& progress) {
    TableWriter table(kRules, sink);
    BlockWriter* block = nullptr;
    Bytes last_core;
    size_t written = 0;
    each_side(progress, [&](View key, SideRules& side) {
      size_t kept = 0;
      for (size_t at = 0; at < grades_.size(); ++at) {
        if (grades_[at] < std::max(lowest, 1)) continue;
        side.count -= side.rules[at].count;
        side.rules[kept++] = side.rules[at];
      }
      if (!kept) return;
      // Sides that share a core share a block.
      if (const View core = key.substr(0, key.size() - 1); core != last_core) {
        block = &table.at(core);
        last_core = core;
      }
      block->add_key(key);
      block->add_rules(side.rules.data(), kept, side.count);
      written += kept;
    });
    table.flush();
    return written;
  }

  void write_lexicon(const BlockSink& sink) {
    TableWriter table(kLexicon, kLexiconBlockBytes, sink);
    each_key(kLexicon, [&](View key) {
      if (const Count count = index_.count(kLexicon, key)) table.add_count(key, count);
    });
    table.flush();
  }

 private:
  static constexpr size_t kCacheBytes = 8 << 20, kSidesPerReport = 1 << 16;
  static constexpr double kPhrasesPerPair = 16;  // About how many phrases start in a sentence.
  // What the logarithm of a rule's significance loses for each word and gap of its source. Long
  // rules seldom match, and joining phrases does most of what gaps do.
  static constexpr double kWordCost = 0.25, kGapCost = 2;
  // What that logarithm gains if the rule is a single word's commonest translation, without which
  // the word would be unknown.
  static constexpr double kVocabularyGain = 2;
  static constexpr double kGradesPerUnit = 160;

  // Visits the keys of all levels, once each and in order.
  template <class Visit>
  void each_key(Table table, Visit visit) {
    std::vector<Bytes> keys;
    for (Bytes from, limit;; from = std::exchange(limit, {})) {
      keys.clear();
      for (const Tier tier : tiers_) {
        const CachedBlock& block = *index_.blocks.find(index_.blocks.level(tier), table, from);
        if (limit.empty() || (!block.limit.empty() && block.limit < limit)) limit = block.limit;
        const size_t newer = keys.size();
        for (size_t at = block.lower_bound(from); at < block.size(); ++at) {
          if (!limit.empty() && block.key(at) >= limit) break;
          keys.emplace_back(block.key(at));
        }
        std::inplace_merge(keys.begin(), keys.begin() + newer, keys.end());
      }
      keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
      for (const Bytes& key : keys) {
        if (limit.empty() || key < limit) visit(View(key));
      }
      if (limit.empty()) return;
    }
  }

  template <class Visit>
  void each_side(const Progress& progress, Visit visit) {
    size_t sides = 0, rules = 0;
    each_key(kRules, [&](View key) {
      SideRules side = index_.common_rules(key);
      for (StoredRule& rule : side.rules) rule.target_count = index_.target_count(rule);
      grade_side(key, side);
      visit(key, side);
      rules += side.rules.size();
      if (++sides % kSidesPerReport == 0) progress(rules);
    });
  }

  // Fills `grades_` with the grade of each rule of the side. A rule that the search never reads
  // gets zero.
  void grade_side(View key, const SideRules& side) {
    read_symbols(key, core_);
    const int inner = int(std::count(core_.begin(), core_.end(), kGap));
    const int edges = __builtin_popcount(key.back() & (kLeftGap | kRightGap));
    const int words = int(core_.size()) - inner;
    const size_t read = read_[edges ? 2 : inner ? 1 : 0];
    const double cost = kWordCost * words + kGapCost * (inner + edges);
    grades_.clear();
    for (const StoredRule& rule : side.rules) {
      const auto is_commoner = [&](const StoredRule& other) { return other.count > rule.count; };
      const size_t rank = std::count_if(side.rules.begin(), side.rules.end(), is_commoner);
      const double gain = words == 1 && !edges && !rank ? kVocabularyGain : 0;
      const double worth = std::log1p(significance(rule, side.count)) + gain - cost;
      // A great many rules tie, and the size limit may have room for only some, so a hash spreads
      // them over eight grades.
      const int jitter = int(mix(text_hash(key), text_hash(rule.target)) >> 61);
      const int grade = int(worth * kGradesPerUnit) + kGrades / 3 + jitter;
      grades_.push_back(rank < read ? std::clamp(grade, 1, kGrades - 1) : 0);
    }
  }

  // Minus the log of the Poisson probability that the two sides would co-occur so often if they
  // were independent. The sides' counts are fractional, so each is scaled by the rule's times over
  // its count.
  double significance(const StoredRule& rule, Count source_count) const {
    double times = 0;
    rule.each_occurrence([&](CountedOccurrence seen) { times += double(seen.times); });
    const double scale = times / double(std::max<Count>(rule.count, 1));
    const double expected =
        scale * double(source_count) * scale * double(rule.target_count) / phrases_;
    if (!(expected > 0 && expected < times)) return 0;
    return expected - times * std::log(expected) + (times > 1 ? std::lgamma(times + 1) : 0);
  }

  Index index_;
  std::vector<Tier> tiers_;
  ReadRules read_;
  double phrases_;
  Symbols core_;
  std::vector<int> grades_;
};

}  // namespace hiero
