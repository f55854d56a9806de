// The entropy coder's contexts in a packed block, each with its own token frequencies. Their
// numbers are part of the stored format.
#pragma once

namespace hiero::context {

// Offsets from kKeyWords or kTargetWords, for the symbols of sorted sequences.
// Two contexts for a word that must sort after the previous sequence's.
constexpr unsigned kFirstNew = 0;
constexpr unsigned kNext = 2;  // The contexts for any other symbol, by what is expected next.

// Offsets from kTargetCounts or kCounts, for the parts of a count.
constexpr unsigned kDenominator = 0, kTwoDenominators = 1, kUnits = 2, kForm = 3;

// The first context of each group. A comment says what selects a context within the group.
enum : unsigned {
  kKeyShared = 0,                          // The previous key's length.
  kKeyWords = kKeyShared + 4,              // The length so far, and whether a word is predicted.
  kEdges = kKeyWords + kNext + 8,          // The previous key's edge flags, or a new core.
  kTargetCounts = kEdges + 4,              // The number of target words.
  kOfTargets = kTargetCounts + kForm + 4,  // A block of targets has only the contexts above.
  kSideSize = kOfTargets,                  // The number of source words.
  kTargetShared = kSideSize + 3,
  kTargetWords = kTargetShared + 2,  // What is left to translate, and whether a word is predicted.
  kTimes = kTargetWords + kNext + 12,
  kSameTotal = kTimes + 2,
  kFlags = kSameTotal + 1,
  kLinks = kFlags + 3,
  kMask = kLinks + 9,
  kCounts = kMask + 1,
  kOfRules = kCounts + kForm + 4,
};

}  // namespace hiero::context
