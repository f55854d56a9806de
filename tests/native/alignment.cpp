// Tests of word alignment.
#include <random>

#include "alignment/numbering.hpp"
#include "alignment/sampler.hpp"
#include "check.hpp"

namespace hiero {

using namespace alignment;

// The reference sums over every alignment of three words with two positions.
void posteriors_equal_a_sum_over_all_alignments() {
  Choices emissions, found, expected;
  emissions.reset(3, 2);
  expected.reset(3, 2);
  for (int cell = 0; cell < 9; ++cell) emissions[cell / 3][cell % 3] = float(1 + cell * cell % 7);
  Jumps::Counts counts{};
  for (int distance = -1; distance <= 3; ++distance)
    counts[Jumps::kLongest + distance] = 300 + 90 * distance;
  const Jumps jumps(counts);
  for (int path = 0; path < 27; ++path) {
    const int choices[] = {path % 3, path / 3 % 3, path / 9};
    float weight = 1;
    int last = -1;
    for (int word = 0; word < 3; ++word) {
      weight *= emissions[word][choices[word]];
      if (choices[word] < 2)
        weight *= jumps.from(std::exchange(last, choices[word]))[choices[word]];
    }
    for (int word = 0; word < 3; ++word)
      expected[word][choices[word]] += weight * jumps.from(last)[2];
  }
  HiddenMarkovModel().find_posteriors(emissions, jumps, found);
  for (int word = 0; word < 3; ++word) {
    normalize(expected[word], expected.width());
    for (int at = 0; at < 3; ++at) CHECK(std::abs(found[word][at] - expected[word][at]) < 1e-4f);
  }
}

void any_pairs_align_in_any_room() {
  std::mt19937 random;
  Bytes text;
  for (const int size : {1, 1, 127, 127, 1, 127, 127, 1, 9, 30, 4, 4}) {
    for (int at = 0; at < size; ++at) text += "é" + std::to_string(random() % 5000) + " ";
    text.back() =
        std::count(text.begin(), text.end(), '\t') > std::count(text.begin(), text.end(), '\n')
            ? '\n'
            : '\t';
  }
  for (const size_t bytes : {0, 2000, 1 << 20}) {
    WordNumbering numbering(bytes);
    const std::vector<WordId> cells = numbering.deal(text, 1)[0];
    struct alignas(64) Line {
      char bytes[64];
    };
    const size_t size = LinkCounts::bytes_for(numbering.size(), bytes);
    std::vector<Line> block(size / sizeof(Line) + 1), fresh = block;
    for (auto* one : {&block, &fresh}) numbering.create_counts(one->data()->bytes, size);
    LinkCounts counts(block.data()->bytes, size), recounted(fresh.data()->bytes, size);
    Bytes choices;
    for (const Sweep sweep : {Sweep::kRandom, Sweep::kWords, Sweep::kJumps, Sweep::kFertility}) {
      const Bytes before = choices.empty() ? Bytes(cells.size(), 0) : choices;
      const Bytes drawn = LinkSampler(counts, sweep, 1).sample(cells.data(), cells.size(), before);
      CHECK(drawn.size() == 559 + 6 * NumberedPair::kHeaderCells);
      CHECK(drawn ==
            LinkSampler(counts, sweep, 1, Simd::kPlain).sample(cells.data(), cells.size(), before));
      counts.replace(cells.data(), cells.size(), std::exchange(choices, drawn), drawn);
    }
    // Changing the counts sweep by sweep must give the counts of the last choices.
    recounted.replace(cells.data(), cells.size(), {}, choices);
    for (WordId id = 0; id < counts.vocabulary(); ++id)
      CHECK(!std::memcmp(&counts.word(id), &recounted.word(id), sizeof(WordCounts)));
    CHECK(!std::memcmp(&counts.totals(0), &recounted.totals(0), 2 * sizeof(SideTotals)));
    const Bytes records =
        LinkSampler(counts, Sweep::kFertility, 2).align(cells.data(), cells.size(), choices);
    Reader in(records);
    for (int pair = 0; pair < 6; ++pair) {
      const size_t low = in.byte();
      in.take(2 * (low + 256 * in.byte()));
    }
    CHECK(in.done());
  }
}

}  // namespace hiero
