// Extracts phrase pairs from a sentence's examples (its near matches and lessons), wherever their
// source words also occur in the sentence.
#pragma once

#include <cmath>
#include <map>

#include "core/sentence.hpp"

namespace hiero {

struct ExamplePhrase {
  // For each target word, a bit set of the phrase's source words linked to it.
  std::vector<uint64_t> links;
  // Whether the phrase is monotone with the words before it, and with the words after it.
  bool starts_in_order = false, ends_in_order = false;
  float match = 0;           // The similarity of the closest near match that has the phrase.
  float lesson_match = 0;    // The similarity of the closest lesson that has the phrase.
  float lessons = 0;         // How many lessons have the phrase, with older ones counting for less.
  int sightings = 0;         // How many lessons have the phrase.
  bool is_proposed = false;  // Whether a neural model's translation has the phrase.

  bool is_only_proposed() const { return is_proposed && match == 0 && sightings == 0; }
};

class ExamplePhrases {
 public:
  // The phrases that translate one span of the sentence.
  struct SpanPhrases {
    Span span;
    std::map<std::vector<std::string>, ExamplePhrase> by_target;
    float lessons = 0;  // The total weight of the lessons that have a phrase for this span.
    float weight = 1;   // The weight of each of those lessons in the oldest batch so far.
    int64_t batch = 0;  // That batch's number.
  };

  explicit ExamplePhrases(const Sentence& sentence) {
    for (const Example& example : sentence.examples) {
      const Links links(example);
      const int size = int(example.source.size());
      const auto same = [&](int at, int there) {
        return at >= 0 && there >= 0 && at < sentence.size() && there < size &&
               sentence.words[at] == example.source[there];
      };
      for (int at = 0; at < sentence.size(); ++at) {
        for (int there = 0; there < size; ++there) {
          if (same(at - 1, there - 1)) continue;
          int length = 0;
          while (same(at + length, there + length)) ++length;
          add_run(example, links, at - there, {there, there + length});
        }
      }
    }
  }

  // Keyed by Span::key.
  std::map<uint64_t, SpanPhrases> spans;

 private:
  // A phrase longer than kShortPhrase must cover all but kSlack words of a run that the two
  // sentences share. This keeps the number of phrases linear in the run's length.
  static constexpr int kShortPhrase = 4, kSlack = 2;
  // A lesson's weight, relative to that of a lesson in the next newer batch.
  static constexpr float kOlderBatch = 0.6f;
  // Scales how much more a lesson counts for being similar to the sentence.
  static constexpr float kNearLesson = 2;

  struct Links {
    explicit Links(const Example& example)
        : targets(example.source.size()), sources(example.target.size()) {
      for (const auto& [source, target] : example.links) {
        targets[source] |= Positions{1} << target;
        sources[target] |= Positions{1} << source;
      }
    }

    // The links of each source word, and of each target word.
    std::vector<Positions> targets, sources;
  };

  // Adds the phrases inside a run of shared words. `run` is its span in the example, and adding
  // `shift` gives its span in the sentence.
  void add_run(const Example& example, const Links& links, int shift, Span run) {
    for (int begin = run.begin; begin < run.end; ++begin) {
      Positions targets = 0;
      for (int end = begin + 1; end <= std::min(run.end, begin + int(kMaxSymbols)); ++end) {
        targets |= links.targets[end - 1];
        const bool nearly_all = begin - run.begin + run.end - end <= kSlack;
        if (targets && (end - begin <= kShortPhrase || nearly_all)) {
          add_span(example, links, shift, {begin, end}, targets);
        }
      }
    }
  }

  void add_span(const Example& example, const Links& links, int shift, Span source,
                Positions targets) {
    Span tight{first_position(targets), 0};
    each_run(targets, [&](Span linked) { tight.end = linked.end; });
    for (int at = tight.begin; at < tight.end; ++at) {
      if (links.sources[at] & ~positions(source)) return;
    }
    Span loose = tight;  // This span also takes in the unaligned words on either side.
    while (loose.begin > 0 && !links.sources[loose.begin - 1]) --loose.begin;
    while (loose.end < int(example.target.size()) && !links.sources[loose.end]) ++loose.end;
    if (loose.size() > int(kMaxSymbols)) return;

    const Span here{source.begin + shift, source.end + shift};
    SpanPhrases& of_span = spans[here.key()];
    of_span.span = here;
    float weight = 0;
    if (example.is_lesson) {
      if (of_span.lessons > 0 && example.batch != of_span.batch) of_span.weight *= kOlderBatch;
      of_span.batch = example.batch;
      weight = of_span.weight * (1 + kNearLesson * example.similarity * example.similarity);
    }
    of_span.lessons += weight;
    for (const int begin : {tight.begin, loose.begin}) {
      for (const int end : {tight.end, loose.end}) {
        ExamplePhrase& phrase = find_or_add(of_span, example, links, source, {begin, end});
        float& match = example.is_lesson ? phrase.lesson_match : phrase.match;
        if (!example.is_proposal) match = std::max(match, example.similarity);
        phrase.is_proposed |= example.is_proposal;
        phrase.lessons += weight;
        phrase.sightings += example.is_lesson;
        if (tight.end == loose.end) break;
      }
      if (tight.begin == loose.begin) break;
    }
  }

  static ExamplePhrase& find_or_add(SpanPhrases& of_span, const Example& example,
                                    const Links& links, Span source, Span target) {
    const auto words = example.target.begin();
    const auto [entry, is_new] =
        of_span.by_target.try_emplace({words + target.begin, words + target.end});
    ExamplePhrase& phrase = entry->second;
    if (!is_new) return phrase;
    for (int at = target.begin; at < target.end; ++at) {
      phrase.links.push_back(uint64_t(links.sources[at] >> source.begin));
    }
    const auto in_order = [&](int from, int to, int last_from, int last_to) {
      return from == last_from || to == last_to ? from == last_from && to == last_to
                                                : (links.sources[to] >> from & 1) != 0;
    };
    phrase.starts_in_order = in_order(source.begin - 1, target.begin - 1, -1, -1);
    phrase.ends_in_order =
        in_order(source.end, target.end, int(example.source.size()), int(example.target.size()));
    return phrase;
  }
};

}  // namespace hiero
