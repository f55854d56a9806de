// A small n-gram model of the target sides of the sentence's examples (its near matches,
// lessons and neural proposal).
//
// The lessons' n-grams are interpolated with the language model as Witten and Bell (1991) do, and
// then the near matches' and the proposal's n-grams with the result. Each value is the log
// probability that a word gains in one of these steps. So the values and the language model's sum
// to a log probability, and no word is rewarded twice.
#include "features/feature.hpp"

namespace hiero {

class ExampleNgrams : public StatefulFeature {
  enum Kind { kMatch, kLesson, kProposal, kKinds };

  std::vector<FeatureName> names() const override {
    return {{"match_lm", {}}, {"lesson_lm", {}}, {"neural_lm", {}}};
  }

  bool start(const Sentence& sentence) override {
    if (sentence.examples.empty()) return false;
    nodes_.assign(2, {});
    nodes_[kStart].length = 1;
    children_.clear();
    first_ = sentence.is_fragment ? kRoot : kStart;
    for (const Example& example : sentence.examples) {
      const float near = example.similarity * example.similarity;
      const Kind kind = example.is_lesson ? kLesson : example.is_proposal ? kProposal : kMatch;
      const float count = kind == kLesson  ? 1 + kNearLesson * near
                          : kind == kMatch ? kNearMatch * near * near
                                           : kProposalCount;
      uint32_t context = kStart;
      for (const std::string& word : example.target)
        context = add(context, text_hash(word), kind, count);
      add(context, kEnd, kind, count);
    }
    return true;
  }

  State no_context() const override { return kRoot; }

  State score(State state, WordContext next, Scores scores) override {
    std::array<Mixture, kKinds> mixtures;
    const uint32_t after = interpolate(state == kStart ? first_ : uint32_t(state),
                                       next.word ? next.word->hash : kEnd, mixtures);
    double probability = next.lm ? std::exp(double(next.lm)) : kWithoutLm;
    for (const int kind : {kLesson, kMatch, kProposal}) {
      const double mixed = mixtures[kind].own + mixtures[kind].left * probability;
      if (mixed != probability && probability > 0) scores.add(kind, std::log(mixed / probability));
      probability = mixed;
    }
    return as_context(after);
  }

  // A node of the n-gram trie. Each array holds a number for each kind of example.
  struct Node {
    uint32_t suffix = kRoot;
    int length = 0;
    std::array<float, kKinds> count{}, followers{}, distinct_followers{};
  };

  // A word's probability is `own`, plus `left` times its probability without these examples.
  struct Mixture {
    double own = 0, left = 1;
  };

  static constexpr uint32_t kStart = 0, kRoot = 1;
  static constexpr uint64_t kEnd = 0;
  static constexpr int kOrder = 4;
  // The probability of every word when there is no language model.
  static constexpr double kWithoutLm = 1e-3;
  // These scale how much more an example counts for being similar to the sentence.
  static constexpr float kNearLesson = 4, kNearMatch = 8;
  static constexpr float kProposalCount = 3;
  // The weight of the next lower order, for each distinct word that follows a context. Below the
  // unigrams comes the language model.
  static constexpr double kBackOff = 3, kBackOffToLm = 10;

  uint32_t as_context(uint32_t node) const {
    return nodes_[node].length == kOrder ? nodes_[node].suffix : node;
  }

  // Counts the word after `context` and after each of its suffixes, and returns the longest n-gram.
  uint32_t add(uint32_t context, uint64_t word, int kind, float count) {
    context = as_context(context);
    const uint32_t suffix =
        context == kRoot ? kRoot : add(nodes_[context].suffix, word, kind, count);
    const uint64_t key = mix(context + 1, word);
    if (!children_.find(key)) {
      children_.put(key, uint32_t(nodes_.size()));
      nodes_.push_back({suffix, nodes_[context].length + 1});
    }
    const uint32_t node = *children_.find(key);
    nodes_[context].distinct_followers[kind] += nodes_[node].count[kind] == 0;
    nodes_[context].followers[kind] += count;
    nodes_[node].count[kind] += count;
    return node;
  }

  // Interpolates the counts of every order into `mixtures`, and returns the longest known
  // n-gram that ends with the word.
  uint32_t interpolate(uint32_t context, uint64_t word, std::array<Mixture, kKinds>& mixtures) {
    const Node& before = nodes_[context];
    const uint32_t shorter = context == kRoot ? kRoot : interpolate(before.suffix, word, mixtures);
    const uint32_t* node = children_.find(mix(context + 1, word));
    for (int kind = 0; kind < kKinds; ++kind) {
      if (before.followers[kind] == 0) continue;
      const double lower =
          before.distinct_followers[kind] * (context == kRoot ? kBackOffToLm : kBackOff);
      const double count = node ? nodes_[*node].count[kind] : 0;
      const double total = before.followers[kind] + lower;
      Mixture& mixture = mixtures[kind];
      mixture = {(count + lower * mixture.own) / total, lower * mixture.left / total};
    }
    return node ? *node : shorter;
  }

  std::vector<Node> nodes_;
  FlatMap<uint32_t> children_;
  uint32_t first_ = kStart;
};

std::unique_ptr<StatefulFeature> example_ngrams() { return std::make_unique<ExampleNgrams>(); }

}  // namespace hiero
