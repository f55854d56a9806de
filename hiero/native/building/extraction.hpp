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
    for (int at = 0, hole = 0; at <= int(source_.size()) + 1; ++at) {
      while (hole < int(holes_.size()) && holes_[hole].source_begin < at) ++hole;
      first_holes_.push_back(hole);
    }
    linked_before_.assign(1, 0);
    for (int at = 0; at < int(target_.size()); ++at)
      linked_before_.push_back(linked_before_.back() + !alignment_.sources(at).empty());
    if (limits_.by_placement) placed_ = FlatMap<bool>(kRulesAPhrase * phrases_.size());
    Orientations orientations(alignment_, int(source_.size()), int(target_.size()),
                              limits_.neighbour_limit);
    for (const PhrasePair& phrase : phrases_) {
      const int longest = std::max(phrase.source_size(), phrase.target_size());
      found_.clear();
      if (longest <= limits_.max_phrase) found_.push_back({});
      if (longest <= limits_.max_initial) {
        cut_gaps(phrase, {}, phrase.source_begin, 0);
      }
      const size_t sharers = (limits_.by_placement ? 1 : found_.size()) * alignments_;
      const Count share = std::max<Count>(kUnit / std::max(Count(sharers), Count{1}), 1);
      find_links(phrase);
      for (const Gaps& gaps : found_) {
        const Placement placement = placement_of(phrase, gaps);
        if (limits_.by_placement && gaps.size && !is_new(placement)) continue;
        const bool is_oriented = limits_.neighbour_limit && (limits_.by_placement || !gaps.size);
        const uint8_t flags = is_oriented ? orientations.flags(placement.opening) : 0;
        add_rule(sink, phrase, gaps, flags, share * weight_);
      }
    }
  }

 private:
  static constexpr int kMostGaps = 3, kRulesAPhrase = 6;

  struct Gaps {
    const PhrasePair* at[kMostGaps];  // The gaps, in source order.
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
    auto hole = holes_.begin() + first_holes_[earliest];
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
    int linked = 0;
    bool is_after_gap = false, is_normalized = true;
    each_target_part(
        phrase, gaps,
        [&](int begin, int end) {
          linked += linked_before_[end] - linked_before_[begin];
          is_normalized &= !is_after_gap;
        },
        [&](int) { is_after_gap = true; });
    return linked && (is_normalized || !limits_.normalized);
  }

  // Calls `words(begin, end)` for each run of words on one side of a rule, and `gap(number)` for
  // each gap between them.
  template <class Words, class Gap>
  static void each_source_part(const PhrasePair& phrase, const Gaps& gaps, Words words, Gap gap) {
    int at = phrase.source_begin;
    for (int number = 0; number < gaps.size; at = gaps.at[number++]->source_end) {
      if (at < gaps.at[number]->source_begin) words(at, gaps.at[number]->source_begin);
      gap(number);
    }
    if (at < phrase.source_end) words(at, phrase.source_end);
  }

  template <class Words, class Gap>
  static void each_target_part(const PhrasePair& phrase, const Gaps& gaps, Words words, Gap gap) {
    int order[kMostGaps] = {}, at = phrase.target_begin;
    for (int number = 0; number < gaps.size; ++number) {
      int earlier = 0;
      for (int other = 0; other < gaps.size; ++other)
        earlier += gaps.at[other]->target_begin < gaps.at[number]->target_begin;
      order[earlier] = number;
    }
    for (int place = 0; place < gaps.size; at = gaps.at[order[place++]]->target_end) {
      if (const int end = gaps.at[order[place]]->target_begin; at < end) words(at, end);
      gap(order[place]);
    }
    if (at < phrase.target_end) words(at, phrase.target_end);
  }

  static Placement placement_of(const PhrasePair& phrase, const Gaps& gaps) {
    Placement placement{{-1, -1, -1, -1, false}, 1};
    PhrasePair& opening = placement.opening;
    const auto add = [&](uint64_t part) { placement.hash = mix(placement.hash, part); };
    each_source_part(
        phrase, gaps,
        [&](int begin, int end) {
          add(uint64_t(end) << 32 | begin);
          if (opening.source_begin < 0) opening.source_begin = begin;
          opening.source_end = end;
        },
        [&](int) { add(kGap); });
    each_target_part(
        phrase, gaps,
        [&](int begin, int end) {
          add(~(uint64_t(end) << 32 | begin));
          if (opening.target_begin < 0) opening.target_begin = begin, opening.target_end = end;
        },
        [&](int number) { add(kGap + 1 + number); });
    return placement;
  }

  // For each target word of the phrase, finds the set of the phrase's source words that it links
  // to.
  void find_links(const PhrasePair& phrase) {
    for (int at = phrase.target_begin; at < phrase.target_end; ++at) {
      uint64_t& sources = links_[at - phrase.target_begin] = 0;
      for (const int source : alignment_.sources(at))
        sources |= uint64_t{1} << (source - phrase.source_begin);
    }
  }

  // Codes the rule as `CountSink::add_rule` would, straight from the sentences.
  void add_rule(CountSink& sink, const PhrasePair& phrase, const Gaps& gaps, uint8_t flags,
                Count count) const {
    char source[5 * kMaxSymbols + 2], target[5 * kMaxSymbols + 1], occurrence[10 * kMaxSymbols + 1];
    char *source_end = source, *target_end = target, *occurrence_end = occurrence;
    uint8_t edges = 0;
    each_source_part(
        phrase, gaps,
        [&](int at, int end) {
          while (at < end) source_end = put_symbol(source_end, source_[at++]);
        },
        [&](int number) {
          const int edge = (gaps.at[number]->source_begin == phrase.source_begin) * kLeftGap |
                           (gaps.at[number]->source_end == phrase.source_end) * kRightGap;
          edges |= edge;
          if (!edge) source_end = put_symbol(source_end, kGap);
        });
    *source_end++ = 0;
    *source_end++ = char(edges);
    *occurrence_end++ = char(flags);
    each_target_part(
        phrase, gaps,
        [&](int at, int end) {
          for (; at < end; ++at) {
            target_end = put_symbol(target_end, target_[at]);
            uint64_t sources = links_[at - phrase.target_begin];
            for (int number = gaps.size; number--;) {  // Each gap shrinks to one position.
              const int begin = gaps.at[number]->source_begin - phrase.source_begin;
              const uint64_t later = sources >> (begin + gaps.at[number]->source_size());
              sources = (sources & ((uint64_t{1} << begin) - 1)) | later << (begin + 1);
            }
            occurrence_end = put_number(occurrence_end, sources);
          }
        },
        [&](int number) { target_end = put_symbol(target_end, kGap + number); });
    *target_end++ = 0;
    sink.add_coded(View(source, source_end - source), View(target, target_end - target),
                   View(occurrence, occurrence_end - occurrence), count, weight_);
  }

  const RuleLimits& limits_;
  const Symbols &source_, &target_;
  Alignment alignment_;
  Count weight_;
  int alignments_;
  std::vector<PhrasePair> phrases_, holes_;
  std::vector<Gaps> found_;
  std::vector<int> first_holes_;    // For each source position, the first hole from there on.
  std::vector<int> linked_before_;  // For each target position, the linked words before it.
  uint64_t links_[kMaxSymbols];
  FlatMap<bool> placed_;
};

}  // namespace hiero
