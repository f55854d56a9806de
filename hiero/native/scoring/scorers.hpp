// Everything that scores a translation: the feature functions, the models and the weights.
#pragma once

#include "features/feature_set.hpp"
#include "neural/joint_scorer.hpp"

namespace hiero {

class Scorers {
 public:
  Scorers(RuleSource& source, FeatureSet features)
      : features(std::move(features)), words(source, models) {}
  Scorers(const Scorers&) = delete;

  // Adds a language model. Known words have no token in it, so the caller must then call `clear`.
  void add_model(std::unique_ptr<LmBackend> backend, size_t memo_bytes) {
    if (models.size() == kMaxModels) throw std::invalid_argument("too many language models");
    models.emplace_back(std::move(backend), memo_bytes);
  }
  // Sets the joint model, after which the caller must call `clear`. `row_of` gives a target word's
  // row in the network's embeddings.
  void add_joint_model(const JointNetwork& network, std::function<uint32_t(View word)> row_of) {
    joint_scorer_.emplace(network, widest_simd());
    words.joint_row = [row_of, rows = network.target.rows](View word) {
      return uint32_t(std::min<size_t>(row_of(word), rows - 1));
    };
  }

  void set_weights(std::vector<double> values) {
    if (values.size() < features.size()) throw std::invalid_argument("too few weights");
    weights = std::move(values);
  }

  // Prepares the stateful features and the joint model for a sentence.
  void start(const Sentence& sentence, size_t beam) {
    features.start(sentence);
    joint = joint_scorer_ && !sentence.joint_rows.empty() ? &*joint_scorer_ : nullptr;
    if (joint) joint->start(sentence.joint_rows, kJointSlots * (beam + 10));
  }

  // The memory that the words and the language models' caches take.
  size_t bytes() const {
    size_t total = words.bytes();
    for (const LanguageModel& model : models) total += model.bytes();
    return total;
  }
  // Empties those caches, which invalidates every Word and language model state.
  void clear() {
    words.clear();
    for (LanguageModel& model : models) model.clear();
  }

  FeatureSet features;
  std::vector<LanguageModel> models;  // The model of words, and then any model of word classes.
  Words words;
  std::vector<double> weights;   // Indexed by feature id.
  JointScorer* joint = nullptr;  // Null if the current sentence is scored without a joint model.

 private:
  // How many network states to cache for each hypothesis in the beam. This is enough for the few
  // stacks that are being extended at any time.
  static constexpr size_t kJointSlots = 24;

  std::optional<JointScorer> joint_scorer_;
};

}  // namespace hiero
