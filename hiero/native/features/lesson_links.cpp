// Rewards each target word, whatever rule writes it, by its highest probability in the lessons as
// the translation of a word of the sentence.
#include "features/feature.hpp"
#include "features/lesson_lexicon.hpp"

namespace hiero {

class LessonLinks : public StatefulFeature {
  std::vector<FeatureName> names() const override { return {{"lesson_links", {}}}; }

  bool start(const Sentence& sentence) override {
    rewards_.clear();
    LessonLexicon lexicon(sentence);
    FlatMap<bool> present;
    for (const std::string& word : sentence.words) {
      if (!present.find(text_hash(word) >> 1)) present.put(text_hash(word) >> 1, true);
    }
    for (const Example& lesson : sentence.examples) {
      for (const auto& [from, to] : lesson.links) {
        const uint64_t source = text_hash(lesson.source[from]);
        if (!lesson.is_lesson || !present.find(source >> 1)) continue;
        const uint64_t target = text_hash(lesson.target[to]);
        float* known = rewards_.find(target >> 1);
        float& reward = known ? *known : rewards_.put(target >> 1, 0);
        reward = std::max(reward, lexicon(source, target).target_given_source);
      }
    }
    return rewards_.size() > 0;
  }

  State score(State state, WordContext next, Scores scores) override {
    if (const float* reward = next.word ? rewards_.find(next.word->hash >> 1) : nullptr)
      scores.add(0, *reward);
    return state;
  }

  FlatMap<float> rewards_;
};

std::unique_ptr<StatefulFeature> lesson_links() { return std::make_unique<LessonLinks>(); }

}  // namespace hiero
