// Word translation probabilities from the links of a sentence's lessons. They go by the words'
// hashes, since a project's lessons have words that its base lacks.
#pragma once

#include "core/flat_map.hpp"
#include "core/sentence.hpp"
#include "index/lexicon.hpp"

namespace hiero {

class LessonLexicon {
 public:
  explicit LessonLexicon(const Sentence& sentence) {
    for (const Example& lesson : sentence.examples) {
      if (!lesson.is_lesson) continue;
      for (const std::string& word : lesson.source) add(sources_, text_hash(word));
      for (const std::string& word : lesson.target) add(targets_, text_hash(word));
      for (const auto& [from, to] : lesson.links)
        add(links_, mix(text_hash(lesson.source[from]), text_hash(lesson.target[to])));
    }
  }

  // The probabilities of the words with these hashes, which are zero if no lesson links them.
  WordPair operator()(uint64_t source, uint64_t target) {
    const float* links = links_.find(mix(source, target) >> 1);
    if (!links) return {};
    return {std::min(*links / (*sources_.find(source >> 1) + kPriorCount), 1.0f),
            std::min(*links / (*targets_.find(target >> 1) + kPriorCount), 1.0f)};
  }

 private:
  // Each word is taken to have this many more sightings, so that a single link is no certainty.
  static constexpr float kPriorCount = 1;

  static void add(FlatMap<float>& counts, uint64_t hash) {
    float* count = counts.find(hash >> 1);
    ++(count ? *count : counts.put(hash >> 1, 0));
  }

  FlatMap<float> sources_, targets_, links_;
};

}  // namespace hiero
