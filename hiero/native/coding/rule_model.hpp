// Codes the rules of one group of a packed block. Each target word is followed by its links in the
// first occurrence, so that the source words still unlinked predict where the target ends.
#pragma once

#include "coding/count_model.hpp"
#include "coding/link_model.hpp"

namespace hiero {

// A rule with its occurrences decoded.
struct UnpackedRule {
  struct Seen {
    Count times;
    uint8_t flags;
  };

  static constexpr size_t kMostSeen = 4096;

  // Decodes a stored rule, and returns whether the packed coding can represent it.
  bool read(const StoredRule& rule) {
    Reader in(rule.target);
    target.read(in);
    count = rule.count;
    target_count = rule.target_count;
    seen.clear();
    links.clear();
    rule.each_occurrence([&](CountedOccurrence one) {
      Reader coded(one.coded);
      seen.push_back({one.times, coded.byte()});
      for (int left = rule.words; left--;) links.push_back(coded.number());
    });
    const auto is_plain = [](Seen one) { return one.times && one.flags < Occurrence::kHasValues; };
    return !seen.empty() && seen.size() <= kMostSeen &&
           std::all_of(seen.begin(), seen.end(), is_plain);
  }

  Sequence target;
  Count count = 0, target_count = 0;
  std::vector<Seen> seen;
  std::vector<uint64_t> links;  // The links of each target word, for one occurrence after another.
};

class RuleModel {
 public:
  // Codes a source side's number of rules, which it returns, and the count of its rules elsewhere.
  template <class Coder>
  size_t start_side(Coder& coder, const Key& key, size_t rules, Count& elsewhere) {
    links_.start_side(key);
    last_.size = 0;
    is_first_ = true;
    const unsigned kind = std::clamp(links_.words(), 1u, 3u) - 1;
    const uint64_t header =
        code_number(coder, context::kSideSize + kind, rules << 1 | (elsewhere != 0));
    elsewhere = header & 1 ? counts_.code(coder, 3, elsewhere) : 0;
    return header >> 1;
  }

  // Codes the side's next rule. A Decoder fills in `rule`, except for its target, which `target`
  // returns.
  template <class Coder>
  void code(Coder& coder, UnpackedRule& rule) {
    if constexpr (!Coder::kWrites) rule.links.clear();
    const unsigned words = code_target(coder, rule);
    const Count times = code_occurrences(coder, rule, words);
    rule.count = counts_.code(coder, times > 2 ? 3 : times == 2 ? 2 : !links_.gaps(), rule.count);
    // Rules with the same target have the same target count, so recent target counts are cached.
    uint32_t hash = 0;
    for (unsigned i = 0; i < last_.size; ++i) hash = (hash + last_.at[i]) * 0x9E3779B1u;
    Total& total = totals_[hash >> 24];
    const bool is_known = total.hash == hash && total.count >= rule.count;
    if (!is_known || coder.token(context::kSameTotal, rule.target_count != total.count)) {
      const unsigned kind = std::clamp(words, 1u, 4u) - 1;
      total = {hash, rule.count + target_counts_.code(coder, kind, rule.target_count - rule.count)};
    }
    rule.target_count = total.count;
  }

  // The target of the rule that was coded last.
  const Sequence& target() const { return last_; }

 private:
  // An escape token, which says that the flags follow in two parts.
  static constexpr uint8_t kMoreFlags = 1;

  struct Total {
    uint32_t hash;
    Count count;
  };

  template <class Coder>
  unsigned code_target(Coder& coder, UnpackedRule& rule) {
    uint64_t shared = 0;
    if (!std::exchange(is_first_, false)) {
      shared = code_number(coder, context::kTargetShared + (last_.size > 3),
                           Coder::kWrites ? last_.shared(rule.target) : 0);
      if (shared > last_.size) throw Damaged("a target is out of place");
    }
    const Symbol above = last_.symbol(unsigned(shared));
    links_.start_rule();
    unsigned words = 0, gaps = 0;
    for (last_.size = 0;;) {
      const unsigned at = last_.size, kind = 2 * links_.unlinked() + (gaps < links_.gaps());
      const Symbol symbol = at < shared ? last_.at[at]
                                        : words_.code(coder, kind, last_, at == shared ? above : 0,
                                                      Coder::kWrites ? rule.target.symbol(at) : 0);
      if (!symbol) return words;
      last_.add(symbol);
      if (symbol < kFirstWord) {
        ++gaps;
      } else {
        code_links(coder, rule, words++, symbol);
      }
    }
  }

  template <class Coder>
  void code_links(Coder& coder, UnpackedRule& rule, size_t at, Symbol word) {
    if constexpr (Coder::kWrites) {
      links_.code(coder, word, rule.links[at]);
    } else {
      rule.links.push_back(links_.code(coder, word, 0));
    }
  }

  // Codes the rule's occurrences, and returns how often the rule was seen.
  template <class Coder>
  Count code_occurrences(Coder& coder, UnpackedRule& rule, unsigned words) {
    // An even shape gives the times of a single occurrence, and an odd one the number of
    // occurrences.
    uint64_t shape = 0;
    if constexpr (Coder::kWrites)
      shape = rule.seen.size() > 1 ? 2 * rule.seen.size() - 3 : 2 * rule.seen[0].times - 2;
    shape = code_number(coder, context::kTimes, shape);
    if (shape & 1 && shape > 2 * UnpackedRule::kMostSeen) throw Damaged("a count is out of range");
    rule.seen.resize(shape & 1 ? shape / 2 + 2 : 1);
    Count total = 0;
    for (size_t at = 0; at < rule.seen.size(); ++at) {
      auto& [times, flags] = rule.seen[at];
      const uint64_t more =
          shape & 1 ? code_number(coder, context::kTimes + 1, times - 1) : shape / 2;
      if (more >> 40) throw Damaged("a count is out of range");
      total += times = Count(more + 1);
      flags = code_flags(coder, flags);
      if (!at) continue;
      links_.start_rule();
      for (size_t i = 0, word = at * words; i < last_.size; ++i) {
        if (last_.at[i] >= kFirstWord) code_links(coder, rule, word++, last_.at[i]);
      }
    }
    return total;
  }

  template <class Coder>
  uint8_t code_flags(Coder& coder, uint8_t flags) {
    const unsigned context = context::kFlags + !links_.gaps();
    const bool has_more = flags >= kTokens || flags == kMoreFlags;
    const unsigned token = coder.token(context, has_more ? kMoreFlags : flags);
    if (token != kMoreFlags) return uint8_t(token);
    const unsigned high = coder.token(context::kFlags + 2, flags / kTokens) & 1;
    return uint8_t(high * kTokens + coder.token(context, flags % kTokens));
  }

  WordModel words_{context::kTargetWords};
  LinkModel links_;
  CountModel counts_{context::kCounts}, target_counts_{context::kTargetCounts};
  std::array<Total, 256> totals_{};
  Sequence last_;
  bool is_first_ = true;
};

}  // namespace hiero
