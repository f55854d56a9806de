// What the decoder asks of a store. All answers come from one snapshot.
#pragma once

#include "coding/blocks.hpp"

namespace hiero {

// Updates are kept in tiers of blocks above the base. A tier never changes once it has a number.
using Tier = uint64_t;
constexpr Tier kBase = 0;

struct BlockRow {
  Bytes first;  // the block serves keys from `first` up to but not including `limit`
  Bytes limit;  // empty for no end
  Bytes data;
};

class RuleSource {
 public:
  virtual ~RuleSource() = default;
  virtual BlockRow block(Tier tier, Table table, View key) = 0;
  virtual std::string source_word(Symbol id) = 0;
  virtual std::vector<std::string> target_words(const Symbols& ids) = 0;
  virtual Symbols target_ids(const std::vector<std::string>& words) = 0;  // zero for none
};

}  // namespace hiero
