// Tests of word alignment.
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
  Jumps jumps;
  for (int distance = -1; distance <= 3; ++distance) jumps.add(distance, 300 + 90 * distance);
  jumps.estimate();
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
    normalize(expected[word], 3);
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
    LinkSampler sampler(bytes, bytes);
    Bytes choices;
    for (const Sweep sweep : {Sweep::kRandom, Sweep::kWords, Sweep::kJumps, Sweep::kFertility}) {
      sampler.start(sweep);
      choices = sampler.sample(text, choices);
      CHECK(choices.size() == 559);
    }
    const Bytes records = sampler.align(text, choices);
    Reader in(records);
    for (int pair = 0; pair < 6; ++pair) {
      const size_t low = in.byte();
      in.take(2 * (low + 256 * in.byte()));
    }
    CHECK(in.done());
  }
}

}  // namespace hiero
