// An open-addressed map from 64-bit keys. The search spends most of its time in these.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace hiero {

template <class Value>
class FlatMap {
 public:
  // Null if absent. Valid until the next `put`.
  Value* find(uint64_t key) {
    Slot& slot = probe(key);
    return slot.key == kEmpty ? nullptr : &slot.value;
  }

  // The key must be absent.
  Value& put(uint64_t key, Value value) {
    if (++size_ * 4 > slots_.size() * 3) grow();
    return (probe(key) = {key, value}).value;
  }

  void clear() { *this = FlatMap(); }
  size_t bytes() const { return slots_.size() * sizeof(Slot); }

 private:
  static constexpr uint64_t kEmpty = ~uint64_t{0};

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

  std::vector<Slot> slots_ = std::vector<Slot>(256);
  int shift_ = 56;
  size_t size_ = 0;
};

}  // namespace hiero
