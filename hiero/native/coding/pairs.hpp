// A pair of the corpus as bytes: its weight, its words' ids and its alignments.
#pragma once

#include "coding/rule_parts.hpp"

namespace hiero {

struct CodedPair {
  using Link = std::pair<int, int>;

  void put(Bytes& out) const {
    put_number(out, weight);
    put_target(out, source);
    put_target(out, target);
    put_number(out, alignments.size());
    for (const std::vector<Link>& links : alignments) {
      put_number(out, links.size());
      Link last;
      for (const Link& link : links) put_link(out, std::exchange(last, link), link);
    }
  }

  void read(Reader& in) {
    weight = in.number();
    for (Symbols* side : {&source, &target}) {
      while (const Symbol symbol = in.symbol()) side->push_back(symbol);
    }
    for (uint64_t left = in.number(); left; --left) {
      std::vector<Link>& links = alignments.emplace_back();
      Link last;
      for (uint64_t more = in.number(); more; --more) links.push_back(last = read_link(in, last));
    }
  }

  Symbols source, target;
  std::vector<std::vector<Link>> alignments;
  uint64_t weight = 1;

 private:
  // A link that is a small step from the previous link takes one byte.
  static constexpr int kSteps = 5, kReach = 25, kWidth = 2 * kReach + 1, kFar = kSteps * kWidth;

  static void put_link(Bytes& out, Link last, Link link) {
    const int down = link.first - last.first, across = link.second - last.second;
    const bool is_near = 0 <= down && down < kSteps && std::abs(across) <= kReach;
    out.push_back(static_cast<char>(is_near ? down * kWidth + across + kReach : kFar));
    if (is_near) return;
    put_number(out, link.first);
    put_number(out, link.second);
  }

  Link read_link(Reader& in, Link last) const {
    const int code = in.byte();
    const uint64_t from = code < kFar ? last.first + code / kWidth : in.number();
    const uint64_t to = code < kFar ? last.second + code % kWidth - kReach : in.number();
    if (from >= source.size() || to >= target.size()) throw Damaged("a link is out of range");
    return {int(from), int(to)};
  }
};

}  // namespace hiero
