// The contexts of a packed block, each with its own frequencies. Their order is part of the format.
#pragma once

namespace hiero::context {

// Those of a list of sorted sequences, from its first.
constexpr unsigned kFirstNew = 0;  // a word that must sort after the last sequence's; two kinds
constexpr unsigned kNext = 2;      // any other symbol, by what is expected of it

// Those of one kind of count, from its first.
constexpr unsigned kDenominator = 0, kTwoDenominators = 1, kUnits = 2, kForm = 3;

enum : unsigned {
  kKeyShared = 0,                          // by the last key's length
  kKeyWords = kKeyShared + 4,              // by the length so far, and whether a word is predicted
  kEdges = kKeyWords + kNext + 8,          // by the last key's, or for a new core
  kTargetCounts = kEdges + 4,              // by the target's words
  kOfTargets = kTargetCounts + kForm + 4,  // a block of targets has only those above
  kSideSize = kOfTargets,                  // by the source's words
  kTargetShared = kSideSize + 3,
  kTargetWords = kTargetShared + 2,  // by what is left to translate, and as for keys
  kTimes = kTargetWords + kNext + 12,
  kSameTotal = kTimes + 2,
  kFlags = kSameTotal + 1,
  kLinks = kFlags + 3,
  kMask = kLinks + 9,
  kCounts = kMask + 1,
  kOfRules = kCounts + kForm + 4,
};

}  // namespace hiero::context
