// An open-addressed hash map from 64-bit keys, which the search spends much of its time in.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace hiero {

template <class Value>
class FlatMap {
 public:
  FlatMap() = default;
  explicit FlatMap(size_t room) : size_(room) { clear_keeping_room(); }

  // Returns null if the key is absent. The pointer is valid until the next `put`.
  Value* find(uint64_t key) {
    Slot& slot = probe(key);
    return slot.key == kEmpty ? nullptr : &slot.value;
  }

  // Inserts a key, which must be absent.
  Value& put(uint64_t key, Value value) {
    if (is_crowded(++size_, slots_.size())) grow();
    return (probe(key) = {key, value}).value;
  }

  void clear() { *this = FlatMap(); }
  // Removes all keys, but keeps room for as many, for a map that is about to be filled again.
  void clear_keeping_room() {
    size_t slots = kFirstSlots;
    for (shift_ = kFirstShift; is_crowded(size_, slots); --shift_) slots *= 2;
    slots_.assign(slots, {});
    size_ = 0;
  }
  size_t size() const { return size_; }
  size_t bytes() const { return slots_.size() * sizeof(Slot); }

  static size_t bytes_for(size_t size) {
    size_t slots = kFirstSlots;
    while (is_crowded(size, slots)) slots *= 2;
    return slots * sizeof(Slot);
  }

 private:
  static constexpr uint64_t kEmpty = ~uint64_t{0};
  static constexpr size_t kFirstSlots = 256;
  static constexpr int kFirstShift = 56;

  static bool is_crowded(size_t size, size_t slots) { return size * 4 > slots * 3; }

  struct Slot {
    uint64_t key = kEmpty;
    Value value{};
  };

  Slot& probe(uint64_t key) {
    size_t at = key * 0x9E3779B97F4A7C15 >> shift_;
    while (slots_[at].key != key && slots_[at].key != kEmpty) at = (at + 1) & (slots_.size() - 1);
    return slots_[at];
  }

  void grow() {
    const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(slots_.size() * 2));
    --shift_;
    for (const Slot& slot : old) {
      if (slot.key != kEmpty) probe(slot.key) = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(kFirstSlots);
  int shift_ = kFirstShift;
  size_t size_ = 0;
};

}  // namespace hiero
