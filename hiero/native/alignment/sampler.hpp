// Aligns a corpus by Gibbs sampling. Any number of samplers can read the same counts at once.
#pragma once

#include <map>

#include "alignment/symmetrize.hpp"
#include "alignment/translation_model.hpp"
#include "core/simd.hpp"

namespace hiero::alignment {

// The models that a sweep uses. kRandom draws links at random, and each later value adds one model
// to those before it.
enum class Sweep { kRandom, kWords, kJumps, kFertility };

// Each pair's links are resampled from the counts of all the other pairs. A word's choice of link
// is weighted by its posterior in the other direction, so the two directions learn to agree.
//
// A pair's draws depend only on the counts, the seed and the pair's number, so it does not matter
// how the pairs are divided among samplers.
class LinkSampler {
 public:
  LinkSampler(const LinkCounts& counts, Sweep sweep, uint64_t seed, Simd simd = widest_simd())
      : vocabulary_(counts.vocabulary()),
        model_(counts),
        jumps_{Jumps(counts.totals(0).jumps), Jumps(counts.totals(1).jumps)},
        sweep_(sweep),
        seed_(seed),
        simd_(simd) {}

  // Returns new choices for the cells. The random sweep ignores their earlier `choices`.
  Bytes sample(const WordId* cells, size_t size, View choices) {
    Bytes drawn(size, 0);
    each(cells, size, choices, [&](const NumberedPair& pair) {
      if (sweep_ == Sweep::kRandom) {
        draw_at_random(pair);
      } else {
        draw_pair(pair, choices, kUnlinked, 1);
      }
      for (int side = 0; side < 2; ++side)
        std::copy_n(choices_[side].begin(), pair.sizes[side], &drawn[pair.starts[side]]);
    });
    return drawn;
  }

  // Returns the symmetrised alignments, in the order of the pairs' numbers. For each pair there is
  // the number of links in two bytes, low byte first, and then two bytes for each link's positions.
  Bytes align(const WordId* cells, size_t size, View choices) {
    std::map<uint32_t, Bytes> records;
    each(cells, size, choices, [&](const NumberedPair& pair) {
      draw_pair(pair, choices, kFinalUnlinked, kFinalDraws);
      const auto links = symmetrize(likeliest(votes_[0]), likeliest(votes_[1]));
      Bytes& record = records[pair.number] = {char(links.size() & 0xFF), char(links.size() >> 8)};
      for (const auto& [source, target] : links) record += {char(source), char(target)};
    });
    Bytes joined;
    for (const auto& [number, record] : records) joined += record;
    return joined;
  }

 private:
  // The prior weight of leaving a word unlinked.
  static constexpr float kUnlinked = 0.2f;
  // The final alignment uses a lower weight, since each unlinked word multiplies the extracted
  // rules.
  static constexpr float kFinalUnlinked = 0.002f;
  static constexpr int kFinalDraws = 3;
  // This share of the initial links lie on the diagonal, which separates words that only ever occur
  // together.
  static constexpr float kDiagonal = 0.2f;

  // Early sweeps smooth more, so that a rare word does not keep its first partner.
  float smoothing() const {
    return sweep_ == Sweep::kWords ? 0.03f : sweep_ == Sweep::kJumps ? 0.01f : 0.003f;
  }

  // The share of its weight that a choice keeps if the other direction rules it out.
  float disagreement_weight() const { return sweep_ == Sweep::kWords ? 0.01f : 0.1f; }

  float uniform() { return float(mix(mix(stream_, ++draws_), 0) >> 40) / (1 << 24); }

  template <class Visit>
  void each(const WordId* cells, size_t size, View choices, Visit visit) {
    if (choices.size() != size) throw std::invalid_argument("the choices do not fit the cells");
    each_pair(cells, size, vocabulary_, [&](const NumberedPair& pair) {
      stream_ = mix(mix(1, seed_), pair.number);
      draws_ = 0;
      visit(pair);
    });
  }

  void draw_at_random(const NumberedPair& pair) {
    for (int side = 0; side < 2; ++side) {
      const int words = pair.sizes[side], none = pair.sizes[!side];
      for (int at = 0; at < words; ++at) {
        const int diagonal = (2 * at + 1) * none / (2 * words);
        const int partner = uniform() < kDiagonal ? diagonal : int(uniform() * float(none));
        choices_[side][at] = uint8_t(uniform() < kUnlinked ? none : partner);
      }
    }
  }

  void draw_pair(const NumberedPair& pair, View choices, float unlinked, int draws) {
    const PairChoices earlier = LinkCounts::choices_of(pair, choices);
    with_simd(simd_, [&](auto) {
      model_.leave_out(pair, earlier);
      for (int side = 0; side < 2; ++side) {
        std::copy_n(earlier[side], pair.sizes[side], choices_[side].begin());
        model_.find_emissions(side, smoothing(), unlinked, emissions_[side]);
        votes_[side].reset(pair.sizes[side], pair.sizes[!side]);
      }
      for (int left = draws; left; --left) {
        for (int side = 0; side < 2; ++side) find_posteriors(side);
        for (int side = 0; side < 2; ++side) draw_side(side);
      }
    });
  }

  void find_posteriors(int side) {
    Choices& posteriors = posteriors_[side];
    if (sweep_ == Sweep::kWords) {
      posteriors = emissions_[side];
      for (int word = 0; word < posteriors.words(); ++word)
        normalize(posteriors[word], posteriors.width());
      return;
    }
    const Choices& emissions = sweep_ == Sweep::kJumps ? emissions_[side] : with_fertility(side);
    markov_.find_posteriors(emissions, jumps_[side], posteriors);
  }

  // Returns the emissions times the fertility odds of each choice, given the other words' current
  // choices.
  const Choices& with_fertility(int side) {
    const int words = emissions_[side].words(), size = emissions_[side].positions();
    std::array<uint8_t, kMaxAlignedWords + 1> chosen{};
    for (int word = 0; word < words; ++word) ++chosen[choices_[side][word]];
    Row once_more;
    once_more.fill(1);
    for (int at = 0; at < size; ++at) once_more[at] = model_.fertility_odds(!side, at, chosen[at]);
    fertile_ = emissions_[side];
    for (int word = 0; word < words; ++word) {
      float* emitted = fertile_[word];
      for (int at = 0; at < fertile_.width(); at += kBlock)
        block(emitted, at) *= block(once_more.data(), at);
      if (const int own = choices_[side][word]; own < size) {
        emitted[own] =
            emissions_[side][word][own] * model_.fertility_odds(!side, own, chosen[own] - 1);
      }
    }
    return fertile_;
  }

  void draw_side(int side) {
    const Choices &own = posteriors_[side], &theirs = posteriors_[!side];
    const int words = own.words(), size = own.positions(), width = own.width();
    Row unchosen;
    unchosen.fill(1);
    weights_.reset(words, size);
    for (int at = 0; at < size; ++at) {
      for (int word = 0; word < theirs.width(); word += kBlock)
        block(unchosen.data(), word) *= 1 - block(theirs[at], word);
      for (int word = 0; word < words; ++word) weights_[word][at] = theirs[at][word];
    }
    for (int word = 0; word < words; ++word) weights_[word][size] = unchosen[word];
    for (int word = 0; word < words; ++word) {
      float* weights = weights_[word];
      for (int at = 0; at < width; at += kBlock)
        block(weights, at) = (block(weights, at) + disagreement_weight()) * block(own[word], at);
      normalize(weights, width);
      for (int at = 0; at < width; at += kBlock)
        block(votes_[side][word], at) += block(weights, at);
    }
    for (int word = 0; word < words; ++word) {
      const float* weights = weights_[word];
      int choice = 0;
      float rest = uniform();
      for (float whole;
           choice + kBlock < width && rest >= (whole = sum_of(block(weights, choice)));) {
        rest -= whole;
        choice += kBlock;
      }
      for (int at = choice, end = choice + kBlock; at < end; ++at)
        choice += (rest -= weights[at]) >= 0;
      choice = std::min(choice, size);
      choices_[side][word] = uint8_t(choice);
    }
  }

  static std::vector<int> likeliest(const Choices& votes) {
    std::vector<int> choices;
    for (int word = 0; word < votes.words(); ++word) {
      const float* row = votes[word];
      choices.push_back(int(std::max_element(row, row + votes.positions() + 1) - row));
    }
    return choices;
  }

  size_t vocabulary_;
  TranslationModel model_;
  std::array<Jumps, 2> jumps_;
  Sweep sweep_;
  uint64_t seed_, stream_ = 0, draws_ = 0;
  Simd simd_;
  std::array<std::array<uint8_t, kMaxAlignedWords>, 2> choices_;
  std::array<Choices, 2> emissions_, posteriors_, votes_;
  Choices fertile_, weights_;
  HiddenMarkovModel markov_;
};

}  // namespace hiero::alignment
