// The form in which a parsed line waits on disk until the store is ready for it.
#pragma once

#include "tables/text_rule.hpp"

namespace hiero {

// Writes a gap as its number, and a word as kMaxGaps plus its length, followed by its bytes.
inline void put_text_side(Bytes& out, const TextSide& side) {
  for (const TextSymbol& symbol : side) {
    put_number(out, symbol.is_gap() ? size_t(symbol.gap) : kMaxGaps + symbol.word.size());
    out.append(symbol.word);
  }
}

template <class Gap, class Word>
void each_text_symbol(View side, Gap gap, Word word) {
  for (Reader in(side); !in.done();) {
    const uint64_t code = in.number();
    code < kMaxGaps ? gap(Symbol(code)) : word(in.take(code - kMaxGaps));
  }
}

struct Record {
  // A rule, or a reordering table's orientations for a pair or for a whole source side.
  enum Kind : uint8_t { kRule, kPairOrder, kSourceOrder };

  Kind kind = kRule;
  Count count = 0;
  double score = 0;
  View source, target, occurrence;

  void put(Bytes& out) const {
    out.push_back(char(kind));
    put_number(out, count);
    out.append(reinterpret_cast<const char*>(&score), sizeof score);
    for (const View side : {source, target}) {
      put_number(out, side.size());
      out.append(side);
    }
    out.append(occurrence);
  }

  static Record read(View bytes) {
    Reader in(bytes);
    Record record;
    record.kind = Kind(in.byte());
    record.count = Count(in.number());
    std::memcpy(&record.score, in.take(sizeof score).data(), sizeof score);
    record.source = in.take(in.number());
    record.target = in.take(in.number());
    record.occurrence = in.rest();
    return record;
  }

  void read_occurrence(Occurrence& out) const {
    int words = 0;
    each_text_symbol(target, [](Symbol) {}, [&](View) { ++words; });
    out.read(occurrence, words);
  }
};

// Records are sorted under a group and then a serial number, eight bytes each.
constexpr size_t kGroupBytes = 8, kRecordKeyBytes = 16;

inline void put_record_key(Bytes& out, uint64_t group, uint64_t serial) {
  for (const uint64_t part : {group, serial}) {
    for (int shift = 56; shift >= 0; shift -= 8) out.push_back(char(part >> shift));
  }
}

}  // namespace hiero
