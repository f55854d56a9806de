// A fixed list of words, which finds a word's place in about a tenth of a Python dict's memory.
#pragma once

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "core/bytes.hpp"

namespace hiero {

class WordList {
 public:
  // Each word in `lines` is followed by a line feed. A word that repeats has its last place.
  explicit WordList(View lines) : lines_(lines) {
    if (lines.size() >= UINT32_MAX) throw std::invalid_argument("a list of words is too long");
    const size_t count = std::count(lines.begin(), lines.end(), '\n');
    starts_.reserve(count + 1);
    slots_.assign(2 * count + 1, kEmpty);
    for (size_t at = 0; at < lines.size(); ++at) {
      if (lines[at] != '\n') continue;
      const uint32_t place = uint32_t(size());
      starts_.push_back(uint32_t(at + 1));
      slots_[slot_of((*this)[place])] = place;
    }
  }

  size_t size() const { return starts_.size() - 1; }

  View operator[](size_t place) const {
    return View(lines_).substr(starts_[place], starts_[place + 1] - starts_[place] - 1);
  }

  std::optional<uint32_t> find(View word) const {
    const uint32_t place = slots_[slot_of(word)];
    return place == kEmpty ? std::nullopt : std::optional(place);
  }

 private:
  static constexpr uint32_t kEmpty = UINT32_MAX;

  // The slot that holds the word's place, or else the empty slot where it belongs.
  size_t slot_of(View word) const {
    size_t at = std::hash<View>()(word) % slots_.size();
    while (slots_[at] != kEmpty && (*this)[slots_[at]] != word) at = (at + 1) % slots_.size();
    return at;
  }

  Bytes lines_;
  std::vector<uint32_t> starts_{0}, slots_;
};

}  // namespace hiero
