// A run of postings in the index of near matches. A posting is a key times 2^32, plus a sentence
// pair's digest plus 2^31. Postings are stored in order, each as the difference from the previous
// key and then its four low bytes.
#pragma once

#include <limits>

#include "core/bytes.hpp"

namespace hiero {

using Posting = int64_t;

// Visits the postings in order, until `visit` returns false.
template <class Visit>
void each_posting(View run, Visit visit) {
  uint64_t key = uint64_t{1} << 31;
  for (Reader in(run); !in.done();) {
    key += in.number();
    uint64_t posting = key;
    for (const char next : in.take(4)) posting = posting << 8 | uint8_t(next);
    if (!visit(Posting(posting))) return;
  }
}

inline Bytes put_postings(const Posting* begin, const Posting* end) {
  Bytes run;
  for (int64_t key = std::numeric_limits<int32_t>::min(); begin != end; ++begin) {
    put_number(run, uint64_t((*begin >> 32) - key));
    key = *begin >> 32;
    for (int shift = 24; shift >= 0; shift -= 8) run.push_back(static_cast<char>(*begin >> shift));
  }
  return run;
}

}  // namespace hiero
