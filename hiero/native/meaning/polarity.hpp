// The negators and opposites that hiero/meaning/ has learned, by the hashes of their spellings.
#pragma once

#include <string>
#include <unordered_set>

#include "core/bytes.hpp"
#include "core/flat_map.hpp"

namespace hiero {

// A strong negator, such as "not", needs a negation on the other side. A weak one, such as
// "failed", may stand for a negation there, but needs none.
enum class Negator : uint8_t { kNone, kWeak, kStrong };

// The negators of one side, in every spelling.
class Negators {
 public:
  Negators() = default;
  Negators(const std::vector<std::string>& strong, const std::vector<std::string>& weak,
           std::vector<std::string> prefixes)
      : prefixes_(std::move(prefixes)) {
    for (const std::string& word : strong) strong_.insert(text_hash(word));
    for (const std::string& word : weak) weak_.insert(text_hash(word));
  }

  Negator operator()(View word) const {
    const uint64_t hash = text_hash(word);
    if (strong_.count(hash)) return Negator::kStrong;
    const auto starts_it = [&](View prefix) {
      return starts_with(word, prefix) && word.size() >= prefix.size() + kShortestStem;
    };
    const bool is_weak =
        weak_.count(hash) || std::any_of(prefixes_.begin(), prefixes_.end(), starts_it);
    return is_weak ? Negator::kWeak : Negator::kNone;
  }

 private:
  static constexpr size_t kShortestStem = 4;

  std::unordered_set<uint64_t> strong_, weak_;
  std::vector<std::string> prefixes_;
};

struct Polarity {
  void add_opposites(View source_word, View target_word) {
    opposites.insert(mix(text_hash(source_word), text_hash(target_word)));
  }
  bool are_opposites(uint64_t source_hash, uint64_t target_hash) const {
    return opposites.count(mix(source_hash, target_hash));
  }

  Negators source, target;
  std::unordered_set<uint64_t> opposites;
};

}  // namespace hiero
