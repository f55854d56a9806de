// Rules and word-pair counts from one aligned sentence pair.
#pragma once

#include "building/phrases.hpp"
#include "coding/count_sink.hpp"
#include "core/flat_map.hpp"

namespace hiero {

struct RuleLimits {
  int max_phrase = 0;   // The longest side of a rule without gaps. Zero extracts no rules.
  int max_initial = 0;  // The longest side of a phrase that gaps are cut from.
  int max_symbols = 0;  // The most words and gaps on the source side of a rule with gaps.
  int max_gaps = 0;
  // If set, a target must be words followed by gaps. Otherwise gaps may stand anywhere, and since
  // that multiplies the rules, only tight phrases become gaps.
  bool normalized = false;
  // The longest neighbouring phrase that decides an orientation. Zero records no orientations.
  int neighbour_limit = 0;
  // If set, a rule counts one wherever its words stand, however many phrases it is cut from there,
  // and a rule with gaps has orientations too. Otherwise a phrase's rules share a count of one.
  bool by_placement = false;
};

class Extractor {
 public:
  // The pair counts `weight` times, and this alignment is one of its `alignments`.
  Extractor(const RuleLimits& limits, const Symbols& source, const Symbols& target,
            const Links& links, Count weight, int alignments)
      : limits_(limits),
        source_(source),
        target_(target),
        alignment_(int(source.size()), int(target.size()), links),
        weight_(weight),
        alignments_(alignments) {}

  void run(CountSink& sink) {
    count_word_pairs(sink);
    alignment_.each_phrase(std::max(limits_.max_phrase, limits_.max_initial),
                           [&](const PhrasePair& phrase) { phrases_.push_back(phrase); });
    for (const PhrasePair& phrase : phrases_) {
      if (phrase.tight || limits_.normalized) holes_.push_back(phrase);
    }
    Orientations orientations(alignment_, int(source_.size()), int(target_.size()),
                              limits_.neighbour_limit);
    for (const PhrasePair& phrase : phrases_) {
      const int longest = std::max(phrase.source_size(), phrase.target_size());
      found_.clear();
      if (longest <= limits_.max_phrase) found_.push_back({});
      if (longest <= limits_.max_initial) {
        cut_gaps(phrase, {}, phrase.source_begin, 0);
      }
      for (const Gaps& gaps : found_) {
        const Placement placement = make_rule(phrase, gaps);
        if (limits_.by_placement && gaps.size && !is_new(placement)) continue;
        const bool is_oriented = limits_.neighbour_limit && (limits_.by_placement || !gaps.size);
        occurrence_.flags = is_oriented ? orientations.flags(placement.opening) : 0;
        const size_t sharers = (limits_.by_placement ? 1 : found_.size()) * alignments_;
        const Count share = std::max<Count>(kUnit / Count(sharers), 1);
        sink.add_rule(rule_source_, rule_target_, occurrence_, share * weight_, weight_);
      }
    }
  }

 private:
  struct Gaps {
    const PhrasePair* at[3];  // The gaps, in source order.
    int size;
  };

  // Where a rule's words stand in the pair.
  struct Placement {
    // The source from the first word to the last, and the target's first run of words. The search
    // measures a rule's orientations between these and their neighbours.
    PhrasePair opening;
    uint64_t hash;  // Covers the words' positions and the gaps' order, but not the gaps' widths.
  };

  bool is_new(const Placement& placement) {
    return !placed_.find(placement.hash >> 1) && placed_.put(placement.hash >> 1, true);
  }

  void count_word_pairs(CountSink& sink) const {
    const auto add = [&](Symbol source, Symbol target) {
      const Count count = kUnit / alignments_ * weight_;
      sink.add_word_pair(lexicon_key(source, target), count);
      sink.add_word_pair(lexicon_key(source, kAnyWord), count);
      sink.add_word_pair(lexicon_key(kAnyWord, target), count);
    };
    for (int target = 0; target < int(target_.size()); ++target) {
      if (alignment_.sources(target).empty()) add(kNull, target_[target]);
      for (const int source : alignment_.sources(target)) add(source_[source], target_[target]);
    }
    for (int source = 0; source < int(source_.size()); ++source) {
      if (!alignment_.source_aligned(source)) add(source_[source], kNull);
    }
  }

  // Tries one more gap at or after `from`, where the rule has `symbols` source symbols so far.
  void cut_gaps(const PhrasePair& phrase, Gaps gaps, int from, int symbols) {
    if (gaps.size == limits_.max_gaps) return;
    const int earliest = from + (gaps.size > 0);  // Gaps may not touch on the source side.
    auto hole = std::partition_point(holes_.begin(), holes_.end(), [&](const PhrasePair& other) {
      return other.source_begin < earliest;
    });
    for (++gaps.size; hole != holes_.end() && hole->source_begin < phrase.source_end; ++hole) {
      const int with_gap = symbols + hole->source_begin - from + 1;
      if (with_gap > limits_.max_symbols) break;
      gaps.at[gaps.size - 1] = &*hole;
      if (!last_fits(phrase, gaps)) continue;
      if (with_gap + phrase.source_end - hole->source_end <= limits_.max_symbols &&
          target_allowed(phrase, gaps)) {
        found_.push_back(gaps);
      }
      cut_gaps(phrase, gaps, hole->source_end, with_gap);
    }
  }

  // Whether the newest gap lies inside the phrase, and overlaps no other gap in the target.
  static bool last_fits(const PhrasePair& phrase, const Gaps& gaps) {
    const PhrasePair& hole = *gaps.at[gaps.size - 1];
    for (int i = 0; i + 1 < gaps.size; ++i) {
      if (hole.target_begin < gaps.at[i]->target_end &&
          gaps.at[i]->target_begin < hole.target_end) {
        return false;
      }
    }
    return hole.source_end <= phrase.source_end && hole.target_begin >= phrase.target_begin &&
           hole.target_end <= phrase.target_end;
  }

  // Whether the target keeps an aligned word, and is target-normalised if that is required.
  bool target_allowed(const PhrasePair& phrase, const Gaps& gaps) const {
    bool linked = false, after_gap = false;
    for (int at = phrase.target_begin; at < phrase.target_end;) {
      if (const int gap = gap_at(gaps, &PhrasePair::target_begin, at); gap >= 0) {
        at = gaps.at[gap]->target_end;
        after_gap = true;
      } else {
        if (after_gap && limits_.normalized) return false;
        linked |= !alignment_.sources(at++).empty();
      }
    }
    return linked;
  }

  static int gap_at(const Gaps& gaps, int PhrasePair::* edge, int position) {
    for (int gap = 0; gap < gaps.size; ++gap) {
      if (gaps.at[gap]->*edge == position) return gap;
    }
    return -1;
  }

  Placement make_rule(const PhrasePair& phrase, const Gaps& gaps) {
    Placement placement{{-1, -1, -1, -1, false}, 0};
    PhrasePair& opening = placement.opening;
    rule_source_.clear();
    rule_target_.clear();
    occurrence_.links.clear();
    size_t place[kMaxSymbols];  // For each source word of the phrase, its index in the rule.
    for (int at = phrase.source_begin; at < phrase.source_end;) {
      const int gap = gap_at(gaps, &PhrasePair::source_begin, at);
      place[at - phrase.source_begin] = rule_source_.size();
      rule_source_.push_back(gap < 0 ? source_[at] : kGap);
      placement.hash = mix(placement.hash, gap < 0 ? kFirstWord + at : kGap);
      if (gap < 0 && opening.source_begin < 0) opening.source_begin = at;
      if (gap < 0) opening.source_end = at + 1;
      at = gap < 0 ? at + 1 : gaps.at[gap]->source_end;
    }
    for (int at = phrase.target_begin; at < phrase.target_end;) {
      const int gap = gap_at(gaps, &PhrasePair::target_begin, at);
      placement.hash = mix(placement.hash, gap < 0 ? ~uint64_t(at) : kGap + 1 + gap);
      if (gap >= 0) {
        rule_target_.push_back(kGap + gap);
        at = gaps.at[gap]->target_end;
        continue;
      }
      if (opening.target_begin < 0) opening.target_begin = opening.target_end = at;
      opening.target_end += opening.target_end == at;
      uint64_t& sources = occurrence_.links.emplace_back(0);
      for (const int source : alignment_.sources(at)) {
        sources |= uint64_t{1} << place[source - phrase.source_begin];
      }
      rule_target_.push_back(target_[at++]);
    }
    return placement;
  }

  const RuleLimits& limits_;
  const Symbols &source_, &target_;
  Alignment alignment_;
  Count weight_;
  int alignments_;
  std::vector<PhrasePair> phrases_, holes_;
  std::vector<Gaps> found_;
  Symbols rule_source_, rule_target_;
  Occurrence occurrence_;
  FlatMap<bool> placed_;
};

}  // namespace hiero
