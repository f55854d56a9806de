// The phrase pairs that agree with a word alignment.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "coding/rule_parts.hpp"

namespace hiero {

using Links = std::vector<std::pair<int, int>>;  // (source position, target position).

// Each span runs from its begin up to but not including its end.
struct PhrasePair {
  int source_begin, source_end, target_begin, target_end;
  bool tight;  // The pair has no unaligned word at any edge.

  int source_size() const { return source_end - source_begin; }
  int target_size() const { return target_end - target_begin; }
};

class Alignment {
 public:
  Alignment(int source_size, int target_size, const Links& links)
      : targets_(source_size), sources_(target_size) {
    for (const auto& [source, target] : links) {
      targets_.at(source).push_back(target);
      sources_.at(target).push_back(source);
    }
  }

  const std::vector<int>& sources(int target) const { return sources_[target]; }
  bool source_aligned(int source) const { return !targets_[source].empty(); }

  // Visits pairs of at most `limit` words a side, by rising source start.
  template <class Visit>
  void each_phrase(int limit, Visit visit) const {
    const int source_size = int(targets_.size()), target_size = int(sources_.size());
    for (int begin = 0; begin < source_size; ++begin) {
      int low = target_size, high = 0;
      for (int end = begin + 1; end <= std::min(source_size, begin + limit); ++end) {
        for (const int target : targets_[end - 1]) {
          low = std::min(low, target);
          high = std::max(high, target + 1);
        }
        if (high - low > limit) break;
        if (high == 0 || !stays_inside(begin, end, low, high)) continue;
        const bool tight = source_aligned(begin) && source_aligned(end - 1);
        for (int from = low; from >= 0 && (from == low || sources_[from].empty()); --from) {
          for (int to = high; to <= std::min(target_size, from + limit); ++to) {
            if (to > high && !sources_[to - 1].empty()) break;
            visit(PhrasePair{begin, end, from, to, tight && from == low && to == high});
          }
        }
      }
    }
  }

 private:
  bool stays_inside(int begin, int end, int low, int high) const {
    for (int target = low; target < high; ++target) {
      for (const int source : sources_[target]) {
        if (source < begin || source >= end) return false;
      }
    }
    return true;
  }

  std::vector<std::vector<int>> targets_, sources_;
};

// Finds a phrase's orientations towards the phrases, of at most `limit` words, that touch it in the
// target.
class Orientations {
 public:
  Orientations(const Alignment& alignment, int source_size, int target_size, int limit)
      : alignment_(alignment),
        source_size_(source_size),
        target_size_(target_size),
        corners_((source_size + 1) * (target_size + 1)) {
    corner(0, 0) |= kEndEnd;
    corner(source_size, target_size) |= kBeginBegin;
    alignment.each_phrase(limit, [&](const PhrasePair& phrase) {
      corner(phrase.source_begin, phrase.target_begin) |= kBeginBegin;
      corner(phrase.source_begin, phrase.target_end) |= kBeginEnd;
      corner(phrase.source_end, phrase.target_begin) |= kEndBegin;
      corner(phrase.source_end, phrase.target_end) |= kEndEnd;
    });
  }

  uint8_t flags(const PhrasePair& phrase) {
    return uint8_t(Occurrence::kOriented | from_previous(phrase) | to_next(phrase) << 2);
  }

 private:
  // Which source edge and which target edge of some phrase meet at a point.
  enum : uint8_t { kBeginBegin = 1, kBeginEnd = 2, kEndBegin = 4, kEndEnd = 8 };

  uint8_t& corner(int source, int target) { return corners_[source * (target_size_ + 1) + target]; }

  Orientation from_previous(const PhrasePair& phrase) {
    if (corner(phrase.source_begin, phrase.target_begin) & kEndEnd) return kMonotone;
    if (corner(phrase.source_end, phrase.target_begin) & kBeginEnd) return kSwap;
    return nearest_source(phrase.target_begin - 1, -1) < phrase.source_begin ? kJumpRight
                                                                             : kJumpLeft;
  }

  Orientation to_next(const PhrasePair& phrase) {
    if (corner(phrase.source_end, phrase.target_end) & kBeginBegin) return kMonotone;
    if (corner(phrase.source_begin, phrase.target_end) & kEndBegin) return kSwap;
    return nearest_source(phrase.target_end, 1) >= phrase.source_begin ? kJumpRight : kJumpLeft;
  }

  int nearest_source(int target, int step) const {
    for (; target >= 0 && target < target_size_; target += step) {
      if (!alignment_.sources(target).empty()) return alignment_.sources(target).front();
    }
    return step < 0 ? -1 : source_size_;
  }

  const Alignment& alignment_;
  int source_size_, target_size_;
  std::vector<uint8_t> corners_;
};

}  // namespace hiero
