// Gives ids to the words of a corpus, and to their prefixes.
#pragma once

#include "alignment/link_counts.hpp"
#include "core/flat_map.hpp"

namespace hiero::alignment {

class WordNumbering {
 public:
  // Words that first occur after their counts have used up `bytes` share one id on each side.
  explicit WordNumbering(size_t bytes)
      : most_ids_(std::min<size_t>(bytes / sizeof(WordCounts), INT32_MAX)) {}

  size_t size() const { return entries_.size(); }

  // Codes the next lines of the corpus, and deals them out in turn among `hands` runs of cells. A
  // line is a source, a tab and a target, with single spaces between words.
  std::vector<std::vector<WordId>> deal(View text, size_t hands) {
    std::vector<std::vector<WordId>> dealt(hands);
    std::array<std::vector<WordId>, 2> words;
    for (; !text.empty(); ++pairs_) {
      for (int side = 0; side < 2; ++side) {
        words[side].clear();
        for (View line = take_until(text, "\t\n"[side]); !line.empty();)
          words[side].push_back(count(side, take_until(line, ' ')));
        if (words[side].empty() || words[side].size() > kMaxAlignedWords)
          throw std::invalid_argument("a side of a pair is empty or too long");
      }
      NumberedPair::put(dealt.at(pairs_ % hands), uint32_t(pairs_), words);
    }
    return dealt;
  }

  // Lays out counts with these words and no links, in `LinkCounts::bytes_for` bytes of zeros.
  void create_counts(char* block, size_t size) const {
    LinkCounts counts = LinkCounts::create(block, size, entries_.size());
    for (WordId id = 0; id < entries_.size(); ++id) {
      const auto [spelling, prefix, seen] = entries_[id];
      counts.word(id).spelling = spelling;
      counts.word(id).prefix = prefix;
      counts.word(id).seen += seen;
      counts.word(prefix).seen += seen;
    }
    for (int side = 0; side < 2; ++side) counts.totals(side).vocabulary = vocabularies_[side];
  }

 private:
  static constexpr int kPrefixLetters = 4;

  struct Entry {
    uint32_t spelling;
    WordId prefix;
    uint32_t seen;  // A prefix's stays zero until the counts are made.
  };

  static View take_until(View& text, char end) {
    const View taken = text.substr(0, text.find(end));
    text.remove_prefix(std::min(taken.size() + 1, text.size()));
    return taken;
  }

  static View prefix_of(View word) {
    size_t end = 0;
    for (int letters = 0; end < word.size(); ++end) {
      if ((word[end] & 0xC0) != 0x80 && ++letters > kPrefixLetters) break;
    }
    return word.substr(0, end);
  }

  WordId count(int side, View word) {
    const uint64_t hash = text_hash(word), key = hash >> 3 << 2 | side;
    WordId id = WordId(side);
    if (const WordId* found = ids_.find(key)) {
      id = *found;
    } else if (entries_.size() + 2 <= most_ids_) {
      const uint64_t prefix_key = text_hash(prefix_of(word)) >> 3 << 2 | 2 | side;
      const WordId* known = ids_.find(prefix_key);
      const WordId prefix = known ? *known : add(prefix_key, {});
      id = add(key, {uint32_t(hash >> 32) | 1, prefix, 0});
    }
    vocabularies_[side] += !entries_[id].seen++;
    return id;
  }

  WordId add(uint64_t key, Entry entry) {
    entries_.push_back(entry);
    return ids_.put(key, WordId(entries_.size() - 1));
  }

  size_t most_ids_;
  uint64_t pairs_ = 0;
  FlatMap<WordId> ids_;
  // The first entries are each side's shared word, and then the prefixes of those.
  std::vector<Entry> entries_{{0, 2, 0}, {0, 3, 0}, {}, {}};
  std::array<int64_t, 2> vocabularies_{};
};

}  // namespace hiero::alignment
