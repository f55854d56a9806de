// Symbols, counts and hashes, and how they are written as bytes. Every read is bounds-checked,
// since the bytes come from a file.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace hiero {

using Bytes = std::string;
using View = std::string_view;

// A word or gap of a rule. 0 ends a side, 1 to kMaxGaps are the gaps (nonterminals), and word ids
// follow. A source side writes every gap as 1.
using Symbol = uint32_t;
using Symbols = std::vector<Symbol>;
constexpr Symbol kGap = 1;
constexpr int kMaxGaps = 8;
constexpr Symbol kFirstWord = kGap + kMaxGaps;
// The longest side of a rule, so that its positions fit in a 64-bit set.
constexpr size_t kMaxSymbols = 60;

// Counts are whole numbers of 1/kUnit, so they add and subtract exactly in any order.
// Every number up to 16 divides the unit.
using Count = int64_t;
constexpr Count kUnit = 720720;
constexpr Count kMaxCount = Count{1} << 60;

// Thrown when stored data is corrupt.
struct Damaged : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Appends a varint: seven bits in each byte, lowest first.
inline void put_number(Bytes& out, uint64_t value) {
  for (; value >= 0x80; value >>= 7) out.push_back(static_cast<char>(value | 0x80));
  out.push_back(static_cast<char>(value));
}

// Writes a varint at `out`, which needs room for ten bytes, and returns the end of what it wrote.
inline char* put_number(char* out, uint64_t value) {
  for (; value >= 0x80; value >>= 7) *out++ = static_cast<char>(value | 0x80);
  *out++ = static_cast<char>(value);
  return out;
}

// The number that a count is written as. Most counts are n or 1/n, so the two low bits say whether
// the rest is n, the denominator n, or a number of units.
inline uint64_t count_code(Count count) {
  if (count % kUnit == 0) return uint64_t(count / kUnit) << 2;
  if (count < kUnit && kUnit / (kUnit / count) == count) return uint64_t(kUnit / count) << 2 | 1;
  return uint64_t(count) << 2 | 2;
}

// Writes a symbol at `out`, which needs room for five bytes, and returns the end of what it wrote.
// The code is prefix-free, so keys that share leading symbols share leading bytes.
inline char* put_symbol(char* out, Symbol symbol) {
  if (symbol < 0x3000) {
    const bool is_long = symbol >= 0xC0;
    out[0] = static_cast<char>(is_long ? 0xC0 + (symbol >> 8) : symbol);
    out[1] = static_cast<char>(symbol);
    return out + 1 + is_long;
  }
  const bool is_longest = symbol >= 0xF0000;
  *out++ = static_cast<char>(is_longest ? 0xFF : 0xF0 + (symbol >> 16));
  for (int more = is_longest ? 4 : 2; more--;) *out++ = static_cast<char>(symbol >> 8 * more);
  return out;
}

inline void put_symbol(Bytes& out, Symbol symbol) {
  char bytes[5];
  for (const char *at = bytes, *end = put_symbol(bytes, symbol); at != end;) out.push_back(*at++);
}

// Reads what the `put_` functions write, and throws Damaged if the bytes run out.
class Reader {
 public:
  Reader() = default;
  explicit Reader(View bytes) : at_(bytes.data()), end_(bytes.data() + bytes.size()) {}

  bool done() const { return at_ == end_; }
  const char* position() const { return at_; }
  View since(const char* start) const { return {start, size_t(at_ - start)}; }
  View rest() const { return {at_, size_t(end_ - at_)}; }

  uint8_t byte() {
    if (done()) throw Damaged("it ends too soon");
    return static_cast<uint8_t>(*at_++);
  }

  View take(uint64_t size) {
    if (size > rest().size()) throw Damaged("it ends too soon");
    at_ += size;
    return since(at_ - size);
  }

  [[gnu::always_inline]] uint64_t number() {
    return !done() && !(*at_ & 0x80) ? uint64_t(*at_++) : long_number();
  }

  uint64_t long_number() {
    uint64_t value = 0;
    for (int shift = 0; shift < 64; shift += 7) {
      const uint8_t next = byte();
      value |= uint64_t(next & 0x7F) << shift;
      if (next < 0x80) return value;
    }
    throw Damaged("a number is too long");
  }

  Count count() {
    const uint64_t code = number();
    const Count value = Count(code >> 2);
    if ((code & 3) == 0 && value < kMaxCount / kUnit) return value * kUnit;
    if ((code & 3) == 1 && value > 0) return kUnit / value;
    if ((code & 3) == 2 && value < kMaxCount) return value;
    throw Damaged("a count is out of range");
  }

  Symbol symbol() {
    const Symbol first = byte();
    if (first < 0xC0) return first;
    if (first < 0xF0) return (first - 0xC0) << 8 | byte();
    Symbol value = first == 0xFF ? 0 : first - 0xF0;
    for (int more = first == 0xFF ? 4 : 2; more--;) value = value << 8 | byte();
    return value;
  }

 private:
  const char* at_ = nullptr;
  const char* end_ = nullptr;
};

inline size_t shared_prefix(View a, View b) {
  const size_t most = std::min(a.size(), b.size());
  size_t size = 0;
  for (; __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && size + 8 <= most; size += 8) {
    uint64_t one, other;
    std::memcpy(&one, &a[size], 8);
    std::memcpy(&other, &b[size], 8);
    if (one != other) return size + __builtin_ctzll(one ^ other) / 8;
  }
  while (size < most && a[size] == b[size]) ++size;
  return size;
}

inline bool starts_with(View bytes, View prefix) {
  return bytes.substr(0, prefix.size()) == prefix;
}

// Combines two hashes. The order matters.
inline uint64_t mix(uint64_t a, uint64_t b) {
  a = (a ^ a >> 29) * 0x9E3779B97F4A7C15 + b;
  return (a ^ a >> 32) * 0xD6E8FEB86659FD93;
}

// This hash is part of the stored format, since it orders stored rules of equal count.
inline uint64_t text_hash(View text) {
  uint64_t hash = text.size();
  for (const char next : text) hash = mix(hash, static_cast<uint8_t>(next));
  return hash;
}

}  // namespace hiero
