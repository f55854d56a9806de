// The interface through which C++ reads a store. All answers come from one snapshot.
#pragma once

#include "coding/blocks.hpp"

namespace hiero {

// Updates are kept in tiers of blocks above the base. A tier never changes once it has a number.
using Tier = uint64_t;
constexpr Tier kBase = 0;

struct BlockRow {
  Bytes first;  // The block serves the keys from `first` up to but not including `limit`.
  Bytes limit;  // Empty for the table's last block.
  Bytes data;
};

class RuleSource {
 public:
  virtual ~RuleSource() = default;
  // Returns the block that serves `key`.
  virtual BlockRow block(Tier tier, Table table, View key) = 0;
  virtual std::string source_word(Symbol id) = 0;
  virtual std::vector<std::string> target_words(const Symbols& ids) = 0;
  // An unknown word gets id zero.
  virtual Symbols target_ids(const std::vector<std::string>& words) = 0;
};

}  // namespace hiero
