// The three parts of a stored rule: its source key, its target key and its occurrences.
#pragma once

#include <algorithm>
#include <cstring>

#include "core/bytes.hpp"

namespace hiero {

// A source key is the side's core, a zero, and these flags for gaps at its edges. The core runs
// from the first word to the last, so that one look-up finds "f", "X f", "f X" and "X f X".
constexpr uint8_t kLeftGap = 1;
constexpr uint8_t kRightGap = 2;

inline void put_source(Bytes& out, const Symbols& source) {
  const bool left = source.front() == kGap, right = source.back() == kGap;
  for (size_t i = left; i + right < source.size(); ++i) put_symbol(out, source[i]);
  out.push_back(0);
  out.push_back(static_cast<char>(left * kLeftGap | right * kRightGap));
}

inline void put_target(Bytes& out, const Symbols& target) {
  for (const Symbol symbol : target) put_symbol(out, symbol);
  out.push_back(0);
}

inline void read_symbols(View key, Symbols& symbols) {
  symbols.clear();
  Reader in(key);
  while (const Symbol symbol = in.symbol()) symbols.push_back(symbol);
  if (symbols.size() > kMaxSymbols) throw Damaged("a rule is too long");
}

inline Symbols source_symbols(View key) {
  Symbols symbols;
  read_symbols(key, symbols);
  if (key.back() & kLeftGap) symbols.insert(symbols.begin(), kGap);
  if (key.back() & kRightGap) symbols.push_back(kGap);
  return symbols;
}

// Takes a target key from `in`, and tells how many of its symbols are words.
inline View take_target(Reader& in, int& words) {
  const char* start = in.position();
  words = 0;
  while (const Symbol symbol = in.symbol()) words += symbol >= kFirstWord;
  return in.since(start);
}

inline View take_source(Reader& in) {
  const char* start = in.position();
  while (in.symbol()) continue;
  in.byte();
  return in.since(start);
}

// One way that a rule was seen: its word alignment and orientations. It is a byte of flags, then
// for each target word the set of source positions that it is linked to, then for an imported rule
// its feature values.
struct Occurrence {
  // If this flag is set, bits 0-1 hold the orientation from the previous phrase, and bits 2-3 the
  // orientation to the next.
  static constexpr uint8_t kOriented = 0x10;
  static constexpr uint8_t kHeadFinal = 0x20;
  static constexpr uint8_t kHasValues = 0x40;
  // Imported values with a lower id than this are orientations.
  static constexpr uint32_t kOrientations = 8;

  uint8_t flags = 0;
  std::vector<uint64_t> links;
  std::vector<std::pair<uint32_t, float>> values;

  void put(Bytes& out) const {
    out.push_back(static_cast<char>(flags));
    for (const uint64_t sources : links) put_number(out, sources);
    if (!(flags & kHasValues)) return;
    put_number(out, values.size());
    for (const auto& [feature, value] : values) {
      uint32_t bits;
      std::memcpy(&bits, &value, 4);
      put_number(out, feature);
      for (int shift = 0; shift < 32; shift += 8) out.push_back(static_cast<char>(bits >> shift));
    }
  }

  void read(View bytes, int words) {
    Reader in(bytes);
    flags = in.byte();
    links.resize(words);
    for (uint64_t& sources : links) sources = in.number();
    values.clear();
    for (uint64_t left = flags & kHasValues ? in.number() : 0; left; --left) {
      auto& [feature, value] = values.emplace_back(uint32_t(in.number()), 0.0f);
      uint32_t bits = 0;
      for (int shift = 0; shift < 32; shift += 8) bits |= uint32_t(in.byte()) << shift;
      std::memcpy(&value, &bits, 4);
    }
  }

  // Skips one coded occurrence in `in`, and returns its bytes.
  static View take(Reader& in, int words) {
    const char* start = in.position();
    const uint8_t flags = in.byte();
    while (words--) in.number();
    for (uint64_t left = flags & kHasValues ? in.number() : 0; left; --left) {
      in.number();
      in.take(4);
    }
    return in.since(start);
  }
};

enum Orientation : uint8_t { kMonotone, kSwap, kJumpRight, kJumpLeft, kNoOrientation };

struct CountedOccurrence {
  View coded;
  Count times;
};

// A rule whose bytes lie in a block or a buffer that outlives it.
struct StoredRule {
  View target;
  int words = 0;
  Count count = 0;
  // The total count of all rules with this target, when the rule was written.
  Count target_count = 0;
  // One coded occurrence or, if `times` is zero, several, each preceded by its own times.
  View occurrences;
  Count times = 0;
  // How many of the newest tiers may hold a newer count of the rule's target.
  size_t tiers = SIZE_MAX;

  template <class Visit>
  void each_occurrence(Visit visit) const {
    if (times) return visit(CountedOccurrence{occurrences, times});
    for (Reader in(occurrences); !in.done();) {
      const uint64_t seen = in.number();
      if (seen >> 40) throw Damaged("a count is out of range");
      visit(CountedOccurrence{Occurrence::take(in, words), Count(seen)});
    }
  }
};

// A hash of a target's spelling, which orders rules of equal count. Word ids would not do, since
// they depend on the order in which the model learned its words.
template <class HashOf>
uint64_t tie_breaker(View target, HashOf hash_of) {
  uint64_t hash = 0;
  Reader in(target);
  while (const Symbol symbol = in.symbol()) {
    hash = mix(hash, symbol < kFirstWord ? symbol : hash_of(symbol));
  }
  return hash;
}

// Moves the `wanted` commonest of the first `among` rules to the front, in no order.
template <class HashOf>
void select_commonest(std::vector<StoredRule>& rules, size_t among, size_t wanted, HashOf hash_of) {
  if (wanted >= among) return;
  const auto cut = rules.begin() + wanted, end = rules.begin() + among;
  std::nth_element(rules.begin(), cut, end,
                   [](const auto& a, const auto& b) { return a.count > b.count; });
  const Count count = cut->count;
  const auto first_tie =
      std::partition(rules.begin(), cut, [&](const auto& rule) { return rule.count > count; });
  if (first_tie == cut) return;
  const auto ties_end =
      std::partition(cut, end, [&](const auto& rule) { return rule.count == count; });
  std::vector<std::pair<uint64_t, StoredRule>> ties;
  for (auto rule = first_tie; rule != ties_end; ++rule)
    ties.emplace_back(tie_breaker(rule->target, hash_of), *rule);
  std::nth_element(ties.begin(), ties.begin() + (cut - first_tie), ties.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  std::transform(ties.begin(), ties.end(), first_tie, [](const auto& tie) { return tie.second; });
}

}  // namespace hiero
