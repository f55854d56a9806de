// The counts of a corpus's sampled links, in one block of memory that processes can share.
#pragma once

#include "alignment/numbered_pairs.hpp"
#include "alignment/pair_counts.hpp"
#include "alignment/posteriors.hpp"

namespace hiero::alignment {

constexpr int kFertilities = 8;  // The last fertility also counts all higher ones.

// The counts of a word, or of a prefix, which pools the words that start with its letters.
struct WordCounts {
  uint32_t spelling;  // A hash that is the same on both sides. It is zero for words that share.
  WordId prefix;
  uint32_t seen, links, unlinked;
  std::array<uint32_t, kFertilities> fertilities;  // How often it had each: 0, 1, 2 and so on.
};

struct SideTotals {
  Jumps::Counts jumps;  // Between the links of this side's consecutive words.
  std::array<int64_t, kFertilities> fertilities;
  int64_t unlinked, vocabulary;
};

// One pair's choices of link, for each side.
using PairChoices = std::array<const uint8_t*, 2>;

// Calls `visit(position, fertility)` for each word of the side that `choices` link to.
template <class Visit>
void each_fertility(const uint8_t* choices, int words, int others, Visit visit) {
  std::array<uint8_t, kMaxAlignedWords + 1> chosen{};
  for (int word = 0; word < words; ++word) ++chosen[choices[word]];
  for (int at = 0; at < others; ++at) visit(at, std::min<int>(chosen[at], kFertilities - 1));
}

// Every word of both sides chooses a partner, and the two directions pool their counts. So a link
// that both choose counts twice, and each count stands for half a link.
class LinkCounts {
 public:
  static size_t bytes_for(size_t vocabulary, size_t pair_bytes) {
    const size_t buckets = std::clamp<size_t>(pair_bytes / sizeof(Bucket), 1, UINT32_MAX);
    return sizeof(Header) + buckets * sizeof(Bucket) + vocabulary * sizeof(WordCounts);
  }

  // Lays out empty counts in `bytes_for` bytes of zeros.
  static LinkCounts create(char* block, size_t size, size_t vocabulary) {
    if (size < bytes_for(vocabulary, 0)) throw std::invalid_argument("the counts have no room");
    Header& header = *reinterpret_cast<Header*>(block);
    header.vocabulary = uint32_t(vocabulary);
    header.buckets = uint32_t((size - bytes_for(vocabulary, 0)) / sizeof(Bucket) + 1);
    return LinkCounts(block, size);
  }

  LinkCounts(char* block, size_t size)
      : header_(checked_header(block, size)),
        pairs_(reinterpret_cast<Bucket*>(block + sizeof(Header)), header_.buckets),
        words_(reinterpret_cast<WordCounts*>(block + size) - header_.vocabulary) {}

  size_t vocabulary() const { return header_.vocabulary; }
  const PairCounts& pairs() const { return pairs_; }
  const WordCounts& word(WordId id) const { return words_[id]; }
  WordCounts& word(WordId id) { return words_[id]; }
  const SideTotals& totals(int side) const { return header_.sides[side]; }
  SideTotals& totals(int side) { return header_.sides[side]; }
  WordId prefix_of(WordId id) const { return std::min(words_[id].prefix, header_.vocabulary - 1); }

  // Counts the `drawn` choices of the cells, in place of those `before`, which are empty at first.
  void replace(const WordId* cells, size_t size, View before, View drawn) {
    if (drawn.size() != size || (!before.empty() && before.size() != size))
      throw std::invalid_argument("the choices do not fit the cells");
    each_pair(cells, size, vocabulary(), [&](const NumberedPair& pair) {
      const PairChoices now = choices_of(pair, drawn);
      const PairChoices old = before.empty() ? PairChoices{} : choices_of(pair, before);
      for (int side = 0; side < 2; ++side) {
        const int words = pair.sizes[side];
        if (old[side] && std::equal(now[side], now[side] + words, old[side])) continue;
        for (int word = 0; word < words; ++word) {
          if (old[side] && old[side][word] == now[side][word]) continue;
          if (old[side]) count_choice(pair, side, word, old[side][word], -1);
          count_choice(pair, side, word, now[side][word], 1);
        }
        if (old[side]) count_sequence(pair, side, old[side], -1);
        count_sequence(pair, side, now[side], 1);
      }
      if (changes_.size() >= kChangesAtOnce) change_pairs();
    });
    change_pairs();
  }

  static PairChoices choices_of(const NumberedPair& pair, View all) {
    PairChoices choices;
    for (int side = 0; side < 2; ++side) {
      choices[side] = reinterpret_cast<const uint8_t*>(all.data()) + pair.starts[side];
      if (*std::max_element(choices[side], choices[side] + pair.sizes[side]) > pair.sizes[!side])
        throw Damaged("a link is out of range");
    }
    return choices;
  }

 private:
  using Bucket = PairCounts::Bucket;
  // Changes to the table wait for a while, so that their buckets reach the cache meanwhile.
  static constexpr size_t kChangesAtOnce = 256;

  struct alignas(sizeof(Bucket)) Header {
    uint32_t vocabulary, buckets;
    std::array<SideTotals, 2> sides;
  };

  static Header& checked_header(char* block, size_t size) {
    Header* header = reinterpret_cast<Header*>(block);
    if (size < sizeof(Header) ||
        size != bytes_for(header->vocabulary, header->buckets * sizeof(Bucket)))
      throw Damaged("the counts have the wrong size");
    return *header;
  }

  void count_choice(const NumberedPair& pair, int side, int word, int choice, int change) {
    const WordId own = pair.words[side][word];
    if (choice == pair.sizes[!side]) {
      words_[own].unlinked += change;
      totals(side).unlinked += change;
      return;
    }
    const WordId other = pair.words[!side][choice];
    const WordId source = side ? other : own, target = side ? own : other;
    for (const auto& [one, two] :
         {std::pair(source, target), std::pair(prefix_of(source), prefix_of(target))}) {
      changes_.emplace_back(pairs_.key(one, two), change);
      words_[one].links += change;
      words_[two].links += change;
    }
  }

  // Counts what depends on all of a side's choices together: jumps and fertilities.
  void count_sequence(const NumberedPair& pair, int side, const uint8_t* choices, int change) {
    const int words = pair.sizes[side], none = pair.sizes[!side];
    int64_t* jumps = &totals(side).jumps[Jumps::kLongest];
    int last = -1;
    for (int word = 0; word < words; ++word) {
      if (choices[word] != none)
        jumps[choices[word] - std::exchange(last, choices[word])] += change;
    }
    jumps[none - last] += change;
    each_fertility(choices, words, none, [&](int at, int fertility) {
      words_[pair.words[!side][at]].fertilities[fertility] += change;
      totals(!side).fertilities[fertility] += change;
    });
  }

  void change_pairs() {
    for (const auto& [key, change] : changes_) pairs_.add(key, change);
    changes_.clear();
  }

  Header& header_;
  PairCounts pairs_;
  WordCounts* words_;
  std::vector<std::pair<PairCounts::Key, int>> changes_;
};

}  // namespace hiero::alignment
