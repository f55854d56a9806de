// Gives equal values the same number, so that states compare and copy as integers.
#pragma once

#include "core/flat_map.hpp"

namespace hiero {

template <class Value>
class Interned {
 public:
  // Returns the number of the value with this hash, calling `make` if it is new. Values are told
  // apart by their hashes alone.
  template <class Make>
  uint32_t find_or_make(uint64_t hash, Make make) {
    if (const uint32_t* known = numbers_.find(hash)) return *known;
    values_.push_back(make());
    return numbers_.put(hash, uint32_t(values_.size() - 1));
  }

  uint32_t operator()(uint64_t hash, const Value& value) {
    return find_or_make(hash, [&] { return value; });
  }

  const Value& operator[](uint32_t number) const { return values_[number]; }

 private:
  FlatMap<uint32_t> numbers_;
  std::vector<Value> values_;
};

}  // namespace hiero
