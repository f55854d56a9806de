// Memory for many small arrays that are all freed together.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <type_traits>
#include <vector>

namespace hiero {

// A read-only view of an array that something else owns.
template <class Item>
class Slice {
 public:
  Slice() = default;
  Slice(const Item* items, size_t size) : items_(items), size_(size) {}

  const Item* begin() const { return items_; }
  const Item* end() const { return items_ + size_; }
  const Item& operator[](size_t index) const { return items_[index]; }
  const Item& back() const { return items_[size_ - 1]; }
  size_t size() const { return size_; }
  bool empty() const { return !size_; }

 private:
  const Item* items_ = nullptr;
  size_t size_ = 0;
};

class Arena {
 public:
  // Returns a copy of the items that lives as long as the arena.
  template <class Item>
  Slice<Item> copy(const std::vector<Item>& items) {
    static_assert(std::is_trivially_destructible_v<Item> && alignof(Item) <= 8);
    if (items.empty()) return {};
    const size_t size = (items.size() * sizeof(Item) + 7) / 8 * 8;
    if (size > left_) {
      left_ = std::max(size, kChunkBytes);
      bytes_ += left_;
      next_ = chunks_.emplace_back(new char[left_]).get();
    }
    Item* const start = reinterpret_cast<Item*>(next_);
    std::uninitialized_copy(items.begin(), items.end(), start);
    next_ += size;
    left_ -= size;
    return {start, items.size()};
  }

  size_t bytes() const { return bytes_; }

 private:
  static constexpr size_t kChunkBytes = 32 << 10;

  std::vector<std::unique_ptr<char[]>> chunks_;
  char* next_ = nullptr;
  size_t left_ = 0, bytes_ = 0;
};

}  // namespace hiero
