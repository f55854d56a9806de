// Aligns a corpus by Gibbs sampling, in sweeps over it, with only counts in memory.
#pragma once

#include <random>

#include "alignment/symmetrize.hpp"
#include "alignment/translation_model.hpp"

namespace hiero::alignment {

// The models that a sweep uses. kRandom draws links at random, and each later value adds one model
// to those before it.
enum class Sweep { kRandom, kWords, kJumps, kFertility };

// Each pair's links are resampled from the counts of all the other pairs. A word's choice of link
// is weighted by its posterior in the other direction, so the two directions learn to agree.
//
// Each line of text is a source, a tab and a target, with single spaces between words. The choices
// hold one byte for each word, its link, and the caller keeps them from one sweep to the next.
class LinkSampler {
 public:
  LinkSampler(size_t pair_bytes, size_t word_bytes) : model_(pair_bytes, word_bytes) {}

  void start(Sweep sweep) {
    sweep_ = sweep;
    for (SideCounts& side : model_.sides) side.estimate();
  }

  // Resamples the text, and returns its new choices. The random sweep needs no earlier choices.
  Bytes sample(View text, View choices) {
    Bytes drawn;
    for (Reader last(choices); !text.empty();) {
      read_pair(text);
      if (sweep_ == Sweep::kRandom) {
        initialize_pair();
      } else {
        withdraw_pair(last, kUnlinked);
        draw_pair();
      }
      model_.count(pair_, 1);
      for (const std::vector<Token>& tokens : pair_) {
        for (const Token& token : tokens) drawn.push_back(char(token.choice));
      }
    }
    return drawn;
  }

  // Returns the symmetrised alignments. For each pair there is the number of links in two bytes,
  // low byte first, and then a source byte and a target byte for each link.
  Bytes align(View text, View choices) {
    Bytes records;
    for (Reader last(choices); !text.empty();) {
      read_pair(text);
      withdraw_pair(last, kFinalUnlinked);
      const TokenPair sampled = pair_;
      for (int draw = 0; draw < kFinalDraws; ++draw) draw_pair();
      model_.count(sampled, 1);
      const auto links = symmetrize(likeliest(votes_[0]), likeliest(votes_[1]));
      records += {char(links.size() & 0xFF), char(links.size() >> 8)};
      for (const auto& [source, target] : links) records += {char(source), char(target)};
    }
    return records;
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

  // Written out because the standard's distributions give different numbers in different libraries.
  float uniform() { return float(random_() >> 8) / (1 << 24); }

  void read_pair(View& text) {
    for (int side = 0; side < 2; ++side) {
      pair_[side].clear();
      for (View words = take_until(text, "\t\n"[side]); !words.empty();) {
        pair_[side].push_back(model_.sides[side].token(take_until(words, ' ')));
      }
      if (pair_[side].empty() || pair_[side].size() > kMaxAlignedWords) {
        throw std::invalid_argument("a side of a pair is empty or too long");
      }
    }
  }

  static View take_until(View& text, char end) {
    const View taken = text.substr(0, text.find(end));
    text.remove_prefix(std::min(taken.size() + 1, text.size()));
    return taken;
  }

  void initialize_pair() {
    for (int side = 0; side < 2; ++side) {
      const size_t words = pair_[side].size(), none = pair_[!side].size();
      for (size_t at = 0; at < words; ++at) {
        Token& token = pair_[side][at];
        model_.sides[side].vocabulary += !token.word->seen++;
        ++token.prefix->seen;
        const size_t diagonal = (2 * at + 1) * none / (2 * words);
        const size_t partner = uniform() < kDiagonal ? diagonal : random_() % none;
        token.choice = int(uniform() < kUnlinked ? none : partner);
      }
    }
  }

  // Removes the pair's current links from the counts, and computes its emission probabilities.
  void withdraw_pair(Reader& choices, float unlinked) {
    for (int side = 0; side < 2; ++side) {
      const int none = int(pair_[!side].size());
      for (Token& token : pair_[side]) token.choice = std::min<int>(choices.byte(), none);
      votes_[side].reset(int(pair_[side].size()), none);
    }
    model_.count(pair_, -1);
    model_.find_emissions(pair_, smoothing(), unlinked, emissions_);
  }

  void draw_pair() {
    for (int side = 0; side < 2; ++side) find_posteriors(side);
    for (int side = 0; side < 2; ++side) {
      for (int word = 0; word < int(pair_[side].size()); ++word) draw(side, word);
    }
  }

  void find_posteriors(int side) {
    Choices& posteriors = posteriors_[side];
    if (sweep_ == Sweep::kWords) {
      posteriors = emissions_[side];
      for (int word = 0; word < posteriors.words(); ++word) {
        normalize(posteriors[word], posteriors.positions() + 1);
      }
      return;
    }
    const Choices& emissions = sweep_ == Sweep::kJumps ? emissions_[side] : with_fertility(side);
    markov_.find_posteriors(emissions, model_.sides[side].jumps, posteriors);
  }

  // Returns the emissions times the fertility odds of each choice, given the other words' current
  // choices.
  const Choices& with_fertility(int side) {
    const std::vector<Token>&tokens = pair_[side], &others = pair_[!side];
    const int size = int(others.size());
    std::array<int, kMaxAlignedWords + 1> chosen{};
    for (const Token& token : tokens) ++chosen[token.choice];
    const auto odds = [&](int at, int times) {
      return model_.sides[!side].fertility_odds(*others[at].word, times);
    };
    std::array<float, kMaxAlignedWords> once_more;
    for (int at = 0; at < size; ++at) once_more[at] = odds(at, chosen[at]);
    fertile_ = emissions_[side];
    for (int word = 0; word < int(tokens.size()); ++word) {
      float* emitted = fertile_[word];
      for (int at = 0; at < size; ++at) emitted[at] *= once_more[at];
      if (const int own = tokens[word].choice; own < size) {
        emitted[own] = emissions_[side][word][own] * odds(own, chosen[own] - 1);
      }
    }
    return fertile_;
  }

  void draw(int side, int word) {
    const int size = posteriors_[side].positions();
    const float *own = posteriors_[side][word], kept = disagreement_weight();
    std::array<float, kMaxAlignedWords + 1> weights;
    float unchosen = 1;
    for (int at = 0; at < size; ++at) {
      const float theirs = posteriors_[!side][at][word];
      weights[at] = own[at] * (kept + theirs);
      unchosen *= 1 - theirs;
    }
    weights[size] = own[size] * (kept + unchosen);
    normalize(weights.data(), size + 1);
    float* votes = votes_[side][word];
    for (int at = 0; at <= size; ++at) votes[at] += weights[at];
    int choice = 0;
    for (float rest = uniform(); choice < size && (rest -= weights[choice]) >= 0;) ++choice;
    pair_[side][word].choice = choice;
  }

  static std::vector<int> likeliest(const Choices& votes) {
    std::vector<int> choices;
    for (int word = 0; word < votes.words(); ++word) {
      const float* row = votes[word];
      choices.push_back(int(std::max_element(row, row + votes.positions() + 1) - row));
    }
    return choices;
  }

  TranslationModel model_;
  Sweep sweep_ = Sweep::kRandom;
  std::mt19937 random_;
  TokenPair pair_;
  std::array<Choices, 2> emissions_, posteriors_, votes_;
  Choices fertile_;
  HiddenMarkovModel markov_;
};

}  // namespace hiero::alignment
