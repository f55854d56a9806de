// A block of sorted keys with their counts or rules, stored either as columns or packed.
#pragma once

#include "coding/packed_block.hpp"

namespace hiero {

class Block {
 public:
  Block(Table table, Bytes data) {
    if (is_packed(data)) {
      packed_.emplace(table, std::move(data), bytes_);
    } else {
      bytes_ += columns_.emplace(table, std::move(data)).bytes();
    }
  }

  size_t size() const { return packed_ ? packed_->size() : columns_->size(); }
  View key(size_t index) const { return packed_ ? packed_->key(index) : columns_->key(index); }
  Count count(size_t index) const {
    return packed_ ? packed_->count(index) : columns_->count(index);
  }

  size_t lower_bound(const SearchKey& wanted) const {
    return packed_ ? packed_->lower_bound(wanted) : columns_->lower_bound(wanted);
  }

  // Returns the index of the key, or size() if it is absent.
  size_t find(const SearchKey& wanted) const {
    const size_t index = lower_bound(wanted);
    return index < size() && key(index) == wanted.bytes ? index : size();
  }

  // Appends the rules of the source side at `index`, and returns the total count of the side's
  // rules that are stored elsewhere.
  Count rules(size_t index, std::vector<StoredRule>& out) const {
    return packed_ ? packed_->rules(index, out) : columns_->rules(index, out);
  }

  std::optional<StoredRule> rule(size_t index, View target) const {
    return packed_ ? packed_->rule(index, target) : columns_->rule(index, target);
  }

  // Frees the cursor that lets decoding resume after the last key read. `bytes` does not count it.
  void release_cursor() const {
    if (packed_) packed_->release_cursor();
  }

  // The memory that the block takes, which grows as a packed block is decoded.
  size_t bytes() const { return bytes_; }

 private:
  mutable size_t bytes_ = sizeof(Block);
  std::optional<ColumnBlock> columns_;
  std::optional<PackedBlock> packed_;
};

}  // namespace hiero
