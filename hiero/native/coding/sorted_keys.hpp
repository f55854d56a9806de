// Keys in order, in one buffer.
#pragma once

#include <algorithm>
#include <cstring>

#include "core/bytes.hpp"

namespace hiero {

// The longest key: a source key and a target key together.
constexpr size_t kMaxKeyBytes = 10 * kMaxSymbols + 3;

// A key with its first eight bytes as a number, which settles most comparisons.
struct SearchKey {
  SearchKey(View bytes) : bytes(bytes) {
    for (size_t at = 0; at < std::min<size_t>(bytes.size(), 8); ++at)
      head |= uint64_t{uint8_t(bytes[at])} << (56 - 8 * at);
  }
  SearchKey(const Bytes& bytes) : SearchKey(View(bytes)) {}
  SearchKey(View bytes, uint64_t head) : bytes(bytes), head(head) {}

  bool operator<(const SearchKey& other) const {
    return head != other.head ? head < other.head : bytes < other.bytes;
  }

  View bytes;
  uint64_t head = 0;
};

class SortedKeys {
 public:
  void reserve(size_t keys, size_t bytes) {
    ends_.reserve(keys + 1);
    make_room(bytes);
  }

  // Adds a key without checking that it sorts after the last one.
  void append(View key) {
    make_room(key.size());
    std::memcpy(&bytes_[ends_.back()], key.data(), key.size());
    ends_.push_back(uint32_t(ends_.back() + key.size()));
  }

  // Adds a key that shares exactly `shared` bytes with the last one, and checks their order.
  // Returns the whole key, which is valid until the next key is added.
  View add(uint64_t shared, View rest) {
    const View last = size() ? (*this)[size() - 1] : View();
    if (shared > last.size()) throw Damaged("a key is out of place");
    if (rest.empty() || (shared < last.size() && uint8_t(rest[0]) <= uint8_t(last[shared])))
      throw Damaged("its keys are out of order");
    const size_t begin = ends_.back(), length = shared + rest.size();
    if (length > kMaxKeyBytes) throw Damaged("a key is too long");
    make_room(length);
    char* key = &bytes_[begin];
    std::memmove(key, key - last.size(), kPadding);  // A copy of fixed size is inlined.
    if (shared > kPadding) std::memcpy(key, key - last.size(), shared);
    for (size_t at = 0; at < rest.size(); ++at) key[shared + at] = rest[at];
    ends_.push_back(uint32_t(begin + length));
    return {key, length};
  }

  size_t size() const { return ends_.size() - 1; }
  size_t bytes() const { return bytes_.capacity() + 4 * ends_.capacity(); }

  View operator[](size_t index) const {
    return View(&bytes_[ends_[index]], ends_[index + 1] - ends_[index]);
  }

  size_t lower_bound(const SearchKey& wanted) const {
    return count([&](const SearchKey& key) { return key < wanted; });
  }

  size_t upper_bound(const SearchKey& wanted) const {
    return count([&](const SearchKey& key) { return !(wanted < key); });
  }

 private:
  // Spare bytes at the end, so that fixed-size reads stay in bounds.
  static constexpr size_t kPadding = 16;

  void make_room(size_t more) {
    const size_t wanted = ends_.back() + more + kPadding;
    if (wanted > bytes_.size()) bytes_.resize(std::max(wanted, bytes_.size() * 3 / 2));
  }

  // Branch-free binary search for the number of keys that pass the test.
  template <class Test>
  size_t count(Test is_before) const {
    size_t low = 0;
    for (size_t left = size(); left;) {
      const size_t half = left / 2;
      const bool goes_up = is_before(search_key(low + half));
      low += goes_up * (half + 1);
      left = half - (goes_up & ~left & 1);
    }
    return low;
  }

  SearchKey search_key(size_t index) const {
    const View key = (*this)[index];
    uint64_t head;
    std::memcpy(&head, key.data(), 8);
    if constexpr (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) head = __builtin_bswap64(head);
    return {key, head & ~uint64_t{0} << (64 - 8 * std::min<size_t>(key.size(), 8))};
  }

  std::vector<char> bytes_;
  std::vector<uint32_t> ends_{0};
};

}  // namespace hiero
