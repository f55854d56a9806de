// Bytes that are appended to in inner loops.
#pragma once

#include <algorithm>
#include <cstring>
#include <memory>

#include "core/bytes.hpp"

namespace hiero {

// Copies a few bytes without calling the library, which would cost more than the copying.
inline void copy_bytes(char* to, const char* from, size_t size) {
  if (size >= 8) {
    for (size_t at = 0; at + 8 < size; at += 8) std::memcpy(to + at, from + at, 8);
    std::memcpy(to + size - 8, from + size - 8, 8);
  } else if (size >= 4) {
    std::memcpy(to, from, 4);
    std::memcpy(to + size - 4, from + size - 4, 4);
  } else if (size) {
    for (const size_t at : {size_t{0}, size / 2, size - 1}) to[at] = from[at];
  }
}

// Unlike a string's, its appending is inlined. Room that is reserved takes no memory until used.
class Buffer {
 public:
  // This many bytes past the end may be read, though they hold nothing.
  static constexpr size_t kSlack = 16;

  Buffer() : Buffer(64) {}
  explicit Buffer(size_t room) { grow(room); }

  View view() const { return {data_.get(), size_}; }
  size_t size() const { return size_; }
  bool holds(View bytes) const {
    return bytes.size() == size_ && shared_prefix(bytes, view()) == size_;
  }
  void clear() { size_ = 0; }
  void shorten(size_t size) { size_ = std::min(size_, size); }

  void add(View bytes) {
    copy_bytes(room_for(bytes.size()), bytes.data(), bytes.size());
    size_ += bytes.size();
  }
  void assign(View bytes) { clear(), add(bytes); }
  void add_number(uint64_t value) { size_ = put_number(room_for(10), value) - data_.get(); }

 private:
  char* room_for(size_t more) {
    if (size_ + more > room_) grow(2 * (size_ + more));
    return data_.get() + size_;
  }

  [[gnu::noinline]] void grow(size_t room) {
    std::unique_ptr<char[]> larger(new char[room + kSlack]);
    std::copy_n(data_.get(), size_, larger.get());
    data_ = std::move(larger);
    room_ = room;
  }

  std::unique_ptr<char[]> data_;
  size_t size_ = 0, room_ = 0;
};

// The first eight bytes as a number that sorts as they do, with zeros for those that are missing.
// Eight bytes are read in any case, so the view must be of a `Buffer`.
inline uint64_t leading_digits(const char* bytes, size_t size) {
  uint64_t digits;
  std::memcpy(&digits, bytes, 8);
  digits = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? __builtin_bswap64(digits) : digits;
  return size >= 8 ? digits : digits & ~(~uint64_t{0} >> 8 * size);
}

}  // namespace hiero
