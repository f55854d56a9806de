// A small n-gram model of the target sides of the sentence's examples (its near matches and
// lessons).
//
// Each value is the log probability that a word gains when the n-grams of the lessons, or of the
// near matches, are interpolated with the language model as Witten and Bell (1991) do.
#include "features/feature.hpp"

namespace hiero {

class ExampleNgrams : public StatefulFeature {
  std::vector<FeatureName> names() const override { return {{"match_lm", {}}, {"lesson_lm", {}}}; }

  bool start(const Sentence& sentence) override {
    if (sentence.examples.empty()) return false;
    nodes_.assign(2, {});
    nodes_[kStart].length = 1;
    children_.clear();
    first_ = sentence.is_fragment ? kRoot : kStart;
    for (const Example& example : sentence.examples) {
      const float near = example.similarity * example.similarity;
      const float count = example.is_lesson ? 1 + kNearLesson * near : kNearMatch * near * near;
      uint32_t context = kStart;
      for (const std::string& word : example.target)
        context = add(context, text_hash(word), example.is_lesson, count);
      add(context, kEnd, example.is_lesson, count);
    }
    return true;
  }

  State no_context() const override { return kRoot; }

  State score(State state, WordContext next, Scores scores) override {
    const double fixed = next.lm ? std::exp(double(next.lm)) : kWithoutLm;
    std::array<double, 2> probabilities{fixed, fixed};
    const uint32_t after = interpolate(state == kStart ? first_ : uint32_t(state),
                                       next.word ? next.word->hash : kEnd, probabilities);
    for (int kind = 0; kind < 2; ++kind) {
      if (probabilities[kind] != fixed && fixed > 0)
        scores.add(kind, std::log(probabilities[kind] / fixed));
    }
    return as_context(after);
  }

  // A node of the n-gram trie. Each array holds a number for the near matches, and then one for the
  // lessons.
  struct Node {
    uint32_t suffix = kRoot;
    int length = 0;
    std::array<float, 2> count{}, followers{}, distinct_followers{};
  };

  static constexpr uint32_t kStart = 0, kRoot = 1;
  static constexpr uint64_t kEnd = 0;
  static constexpr int kOrder = 4;
  // The probability of every word when there is no language model.
  static constexpr double kWithoutLm = 1e-3;
  // These scale how much more an example counts for being similar to the sentence.
  static constexpr float kNearLesson = 4, kNearMatch = 8;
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

  // Interpolates the counts of every order into `probabilities`, and returns the longest known
  // n-gram that ends with the word.
  uint32_t interpolate(uint32_t context, uint64_t word, std::array<double, 2>& probabilities) {
    const Node& before = nodes_[context];
    const uint32_t shorter =
        context == kRoot ? kRoot : interpolate(before.suffix, word, probabilities);
    const uint32_t* node = children_.find(mix(context + 1, word));
    for (int kind = 0; kind < 2; ++kind) {
      if (before.followers[kind] == 0) continue;
      const double lower =
          before.distinct_followers[kind] * (context == kRoot ? kBackOffToLm : kBackOff);
      const double count = node ? nodes_[*node].count[kind] : 0;
      probabilities[kind] =
          (count + lower * probabilities[kind]) / (before.followers[kind] + lower);
    }
    return node ? *node : shorter;
  }

  std::vector<Node> nodes_;
  FlatMap<uint32_t> children_;
  uint32_t first_ = kStart;
};

std::unique_ptr<StatefulFeature> example_ngrams() { return std::make_unique<ExampleNgrams>(); }

}  // namespace hiero
