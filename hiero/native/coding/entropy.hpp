// Range asymmetric numeral systems (Duda, 2013), with fixed frequencies for each context of a
// block. Encoder and Decoder take the same calls, so that one model serves both.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>

#include "core/bytes.hpp"

namespace hiero {

constexpr unsigned kTokens = 32;
constexpr int kScaleBits = 11;
constexpr uint32_t kScale = 1 << kScaleBits;
constexpr uint32_t kLowestState = 1 << 16;

inline int bit_length(uint64_t value) { return value ? 64 - __builtin_clzll(value) : 0; }

// The token frequencies of one context. Each is stored in four bits, as an index into kWeights,
// which rise roughly geometrically. Level 0 means that the token never occurs.
class Frequencies {
 public:
  using Counts = std::array<uint32_t, kTokens>;

  static void put(Bytes& out, const Counts& counts) {
    unsigned size = kTokens;
    while (size && !counts[size - 1]) --size;
    uint32_t most = 0;
    for (const uint32_t count : counts) most = std::max(most, count);
    const auto level = [&](unsigned token) {
      if (token >= size || !counts[token]) return 0;
      return std::max(1, 15 - int(log_steps(most, counts[token])));
    };
    out.push_back(static_cast<char>((size + 1) / 2));
    for (unsigned token = 0; token < size; token += 2)
      out.push_back(static_cast<char>(level(token) | level(token + 1) << 4));
  }

  void read(Reader& in) {
    const View levels = in.take(in.byte());
    if (levels.size() > kTokens / 2) throw Damaged("it has too many frequencies");
    const unsigned size = 2 * unsigned(levels.size());
    std::array<uint32_t, kTokens> weights{};
    uint32_t total = 1;
    for (unsigned token = 0; token < size; ++token)
      total += weights[token] = kWeights[uint8_t(levels[token / 2]) >> token % 2 * 4 & 15];
    // Every token that has a weight gets a slot. What is left over goes to the last.
    const uint64_t share = (uint64_t{kScale - size} << 32) / total;
    uint32_t start = 0, last = 0;
    for (unsigned token = 0; token < size; ++token) {
      starts_[token] = uint16_t(start);
      start += uint32_t(weights[token] * share >> 32) + (weights[token] != 0);
      if (weights[token]) last = token;
    }
    starts_[0] = 0;
    std::fill(starts_.begin() + last + 1, starts_.end(), kScale);
    usual = uint8_t(std::max_element(&weights[0], &weights[last] + 1) - &weights[0]);
    usual_start = uint16_t(this->start(usual));
    usual_size = uint16_t(this->size(usual));
  }

  uint32_t start(unsigned token) const { return starts_[token]; }
  uint32_t size(unsigned token) const { return starts_[token + 1] - starts_[token]; }

  // Returns the token that owns a slot. The loop has no branch, so that compilers vectorise it.
  unsigned token_at(int16_t slot) const {
    int16_t token = 0;
#pragma GCC unroll 1
    for (unsigned next = 1; next <= kTokens; ++next) token += starts_[next] <= slot;
    return unsigned(token);
  }

  // The commonest token, which needs no search.
  uint16_t usual_start, usual_size;
  uint8_t usual;

 private:
  static constexpr uint32_t kWeights[16] = {0,  3,   5,   8,   13,  21,  34,   55,
                                            89, 144, 233, 377, 610, 987, 1597, 2584};

  static unsigned log_steps(uint64_t most, uint64_t count) {
    unsigned steps = 0;
    while (steps < 14 && count * 2584 * 2 < most * (kWeights[15 - steps] + kWeights[14 - steps]))
      ++steps;
    return steps;
  }

  std::array<int16_t, kTokens + 1> starts_;
};

// Gathers tokens in streams, and writes them once their frequencies are known.
class Encoder {
 public:
  static constexpr bool kWrites = true;

  explicit Encoder(size_t contexts) : counts_(contexts) {}

  unsigned token(unsigned context, unsigned token) {
    ++counts_[context][token];
    add_step({uint8_t(context), 0, uint16_t(token)});
    return token;
  }

  uint64_t bits(int size, uint64_t value) {
    for (int done = 0; done < size; done += 16) {
      const int part = std::min(size - done, 16);
      add_step({0, uint8_t(part), uint16_t(value >> done & ((1 << part) - 1))});
    }
    return value & ((uint64_t{1} << size) - 1);
  }

  void end_stream() { ends_.push_back(size_); }

  // Writes the frequencies to `out`, and returns the streams.
  std::vector<Bytes> finish(Bytes& out) const {
    const size_t start = out.size();
    for (const Frequencies::Counts& counts : counts_) Frequencies::put(out, counts);
    Reader in(View(out).substr(start));
    std::vector<Frequencies> frequencies(counts_.size());
    for (Frequencies& one : frequencies) one.read(in);
    std::vector<Bytes> streams;
    size_t begin = 0;
    for (const size_t end : ends_)
      streams.push_back(encode(frequencies, std::exchange(begin, end), end));
    return streams;
  }

 private:
  struct Step {
    uint8_t context, bits;  // If `bits` is nonzero, the value is written raw, in that many bits.
    uint16_t value;
  };

  [[gnu::always_inline]] void add_step(Step step) {
    if (__builtin_expect(size_ == steps_.size(), 0)) make_room();
    steps_[size_++] = step;
  }

  [[gnu::noinline]] void make_room() { steps_.resize(2 * size_ + 1024); }

  Bytes encode(const std::vector<Frequencies>& frequencies, size_t begin, size_t end) const {
    Bytes out(2 * (end - begin) + 4, 0);
    char* at = out.data() + out.size();
    uint32_t state = kLowestState;
    const auto shift = [&] {
      *--at = static_cast<char>(state >> 8);
      *--at = static_cast<char>(state);
      state >>= 16;
    };
    while (end-- > begin) {
      const auto [context, bits, value] = steps_[end];
      if (bits) {
        if (state >> (32 - bits)) shift();
        state = state << bits | value;
        continue;
      }
      const uint32_t size = frequencies[context].size(value);
      if (state >> (32 - kScaleBits) >= size) shift();
      state = (state / size << kScaleBits) + state % size + frequencies[context].start(value);
    }
    shift();
    shift();
    return out.substr(at - out.data());
  }

  std::vector<Frequencies::Counts> counts_;
  std::vector<Step> steps_;  // The first `size_` are in use.
  size_t size_ = 0;
  std::vector<size_t> ends_;
};

// Decodes one stream. Its methods ignore their value arguments, which exist to match the Encoder.
class Decoder {
 public:
  static constexpr bool kWrites = false;

  Decoder() = default;
  Decoder(const Frequencies* frequencies, View stream)
      : frequencies_(frequencies), end_(stream.data() + stream.size()), left_(stream.size()) {
    refill();
    refill();
  }

  [[gnu::always_inline]] unsigned token(unsigned context, unsigned) {
    const Frequencies& frequencies = frequencies_[context];
    const uint32_t slot = state_ % kScale;
    uint32_t token = frequencies.usual, start = frequencies.usual_start;
    uint32_t size = frequencies.usual_size;
    if (slot - start >= size) {
      token = frequencies.token_at(int16_t(slot));
      start = frequencies.start(token);
      size = frequencies.size(token);
    }
    state_ = size * (state_ >> kScaleBits) + slot - start;
    refill();
    return token;
  }

  uint64_t bits(int size, uint64_t) {
    uint64_t value = 0;
    for (int done = 0; done < size; done += 16) {
      const int part = std::min(size - done, 16);
      value |= uint64_t(state_ & ((1 << part) - 1)) << done;
      state_ >>= part;
      refill();
    }
    return value;
  }

 private:
  // Reads 16 more bits if the state is low, with no branch that depends on the data.
  [[gnu::always_inline]] void refill() {
    const uint32_t is_low = state_ < kLowestState;
    if ((left_ -= 2 * is_low) < 0) overrun();
    const char* at = end_ - left_ - 2;
    state_ = state_ << 16 * is_low | ((uint8_t(at[0]) | uint8_t(at[1]) << 8) & -is_low);
  }

  [[noreturn, gnu::noinline]] static void overrun() { throw Damaged("it ends too soon"); }

  const Frequencies* frequencies_ = nullptr;
  const char* end_ = nullptr;
  ptrdiff_t left_ = 0;
  uint32_t state_ = 0;
};

// Codes a value that is known to be `length` bits long, as the bits below its highest.
template <class Coder>
uint64_t code_low_bits(Coder& coder, int length, uint64_t value) {
  return length ? uint64_t{1} << (length - 1) | coder.bits(length - 1, value) : 0;
}

// Codes a value of any size, with its length in bits as the token.
template <class Coder>
uint64_t code_magnitude(Coder& coder, unsigned context, uint64_t value) {
  int length = int(coder.token(context, std::min(bit_length(value), 31)));
  if (length == 31) length = int(coder.bits(6, bit_length(value) - 1)) + 1;
  return code_low_bits(coder, length, value);
}

// Codes a value that is usually small. Each value below 16 has its own token.
template <class Coder>
uint64_t code_number(Coder& coder, unsigned context, uint64_t value) {
  const unsigned token =
      coder.token(context, value < 16 ? unsigned(value) : std::min(bit_length(value) + 11, 31));
  if (token < 16) return token;
  const int length = token < 31 ? token - 11 : int(coder.bits(6, bit_length(value) - 1)) + 1;
  return code_low_bits(coder, length, value);
}

}  // namespace hiero
