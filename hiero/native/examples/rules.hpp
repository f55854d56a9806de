// Makes rules from a sentence's examples (its near matches and lessons) and templates, so that
// their phrases reach the chart however rare they are.
#pragma once

#include "examples/phrases.hpp"
#include "features/lesson_lexicon.hpp"
#include "grammar/rule_cache.hpp"

namespace hiero {

class ExampleRules {
 public:
  ExampleRules(RuleReader& reader, RuleCache& cache, const RuleFilter& filter,
               const Sentence& sentence)
      : reader_(reader), cache_(cache), filter_(filter), sentence_(sentence), lessons_(sentence) {}

  // Calls visit(span, side) for each span that has a phrase which the filter allows.
  template <class Visit>
  void each_side(Visit visit) {
    if (sentence_.examples.empty()) return;
    for (const auto& [key, found] : ExamplePhrases(sentence_).spans) {
      std::vector<InventedRule> rules;
      const Symbols source = ids(found.span);
      Bytes source_key;
      put_source(source_key, source);
      SideRules side = cache_.options.is_imported ? SideRules() : reader_.start_side(source_key, 0);
      const Requirements required = filter_.for_example(positions(found.span));
      for (const auto& [target, phrase] : found.by_target) {
        InventedRule rule{reader_.words.look_up(target), {}};
        const Bytes target_key = key_of(rule.words);
        if (!required.allow({source_key, target_key, rule.words})) continue;
        if (cache_.options.is_imported) {
          rule.features = features_of_best_rule(found.span);
        } else {
          const Lexicon::Raised raised(reader_.lexicon, floors(positions(found.span), rule.words));
          if (phrase.is_only_proposed() && loses_word(source, rule.words, phrase.links)) continue;
          rule.features = features_from_counts(side, target_key, phrase, found.lessons);
        }
        rule.features.target.assign(target.size(), kFirstWord);
        rule.features.occurrence.links = phrase.links;
        add_rewards(found, phrase, rule.features.values);
        rules.push_back(std::move(rule));
      }
      if (!rules.empty()) visit(found.span, cache_.invent(rules));
    }
  }

  // Makes a template's rule, which translates these words of the sentence. The result has no rules
  // if the filter refuses it.
  ScoredSide side_of(const Template& one, Positions words) {
    std::vector<std::string> texts;
    for (const auto& symbol : one.target) {
      if (const std::string* text = std::get_if<std::string>(&symbol)) texts.push_back(*text);
    }
    std::vector<InventedRule> rules{{reader_.words.look_up(texts), {}}};

    Symbols source, target;
    // For each word of the sentence, the index of its symbol in `source`.
    std::vector<size_t> places;
    for (int at = 0; at < sentence_.size(); ++at) {
      if (words >> at & 1) source.push_back(ids({at, at + 1})[0]);
      if (!(words >> at & 1) && (source.empty() || source.back() != kGap)) source.push_back(kGap);
      places.push_back(source.size() - 1);
    }
    Occurrence occurrence;
    for (const auto& symbol : one.target) {
      if (const int* gap = std::get_if<int>(&symbol)) {
        target.push_back(kGap + *gap);
        continue;
      }
      const Symbol id = id_of(*rules[0].words[occurrence.links.size()]);
      uint64_t& links = occurrence.links.emplace_back(0);
      for (const auto& [from, to] : one.links)
        links |= uint64_t(size_t(to) == target.size()) << places.at(from);
      target.push_back(id);
    }
    Bytes source_key, target_key, coded;
    put_source(source_key, source);
    put_target(target_key, target);
    occurrence.put(coded);
    if (!filter_.for_example(words).allow({source_key, target_key, rules[0].words})) return {};
    reader_.start_side(source_key, 0);
    RuleFeatures& features = rules[0].features;
    const Lexicon::Raised raised(reader_.lexicon, floors(words, rules[0].words));
    reader_.compute_features({target_key, int(texts.size()), seen_once(), seen_once(), coded, 1},
                             features);
    const float near = one.similarity * one.similarity;
    features.values.push_back({feature::rules, 1});
    features.values.push_back({one.is_lesson ? feature::lesson_match : feature::match_words,
                               float(count_positions(words)) * near});
    features.values.push_back({feature::match_template, near});
    return cache_.invent(rules);
  }

 private:
  // The store's probability of a phrase weighs as much as this many lessons.
  static constexpr double kLessonsInStore = 1;

  // The typical count of a phrase that was extracted once. It is below one if the phrase shares its
  // count with rules with gaps.
  Count seen_once() const { return cache_.options.by_placement ? kUnit : kUnit / 4; }

  // What the lessons say of each pair of these words of the sentence and a target word.
  std::vector<Lexicon::Floor> floors(Positions words, const std::vector<const Word*>& target) {
    std::vector<Lexicon::Floor> found;
    for (; words; words &= words - 1) {
      const int at = first_position(words);
      const uint64_t source = text_hash(sentence_.words[at]);
      for (const Word* word : target) {
        const WordPair pair = lessons_(source, word->hash);
        if (pair.target_given_source > 0)
          found.push_back({ids({at, at + 1})[0], id_of(*word), pair});
      }
    }
    return found;
  }

  Symbols ids(Span span) const {
    Symbols ids(sentence_.ids.begin() + span.begin, sentence_.ids.begin() + span.end);
    for (int at = 0; at < span.size(); ++at) {
      if (!ids[at]) ids[at] = reader_.meaning.source_stand_in(sentence_.words[span.begin + at]);
    }
    return ids;
  }

  Symbol id_of(const Word& word) const {
    return word.id ? word.id : reader_.meaning.target_stand_in(word.text);
  }

  Bytes key_of(const std::vector<const Word*>& words) const {
    Bytes key;
    for (const Word* word : words) put_symbol(key, id_of(*word));
    return key + '\0';
  }

  // Whether a proposed phrase leaves a source word without a counterpart. A proposal has words that
  // the aligner never saw together, so its links may hide such a word behind a neighbour. Where the
  // lexicon cannot vouch for a source word, that word must have a target word to itself.
  bool loses_word(const Symbols& source, const std::vector<const Word*>& words,
                  const std::vector<uint64_t>& links) {
    const auto has_own_word = [&](size_t at, bool must_be_new) {
      for (size_t word = 0; word < words.size(); ++word) {
        if (links[word] == uint64_t{1} << at && !(must_be_new && words[word]->id)) return true;
      }
      return false;
    };
    for (size_t at = 0; at < source.size(); ++at) {
      if (source[at] >= kFirstStandIn && !has_own_word(at, false)) return true;
    }
    Symbols target;
    for (const Word* word : words) target.push_back(id_of(*word));
    const auto linked = [&](int from, int to) { return links[to] >> from & 1; };
    for (const Fault& fault : reader_.meaning.faults(source, target, linked)) {
      if (fault.kind == Fault::kDropped && !has_own_word(fault.source, true)) return true;
    }
    return false;
  }

  // Returns the features of the stored rule with this target if it is among the side's common
  // rules, and otherwise those of a rule that was seen once. `lessons` is the weight of all the
  // lessons that translate the side.
  RuleFeatures features_from_counts(const SideRules& side, View target, const ExamplePhrase& phrase,
                                    double lessons) {
    const auto is_it = [&](const StoredRule& rule) { return rule.target == target; };
    const auto stored = std::find_if(side.rules.begin(), side.rules.end(), is_it);
    StoredRule rule;
    Bytes occurrence;
    if (stored != side.rules.end()) {
      rule = *stored;
      rule.target_count = reader_.index.target_count(rule);
    } else {
      const int previous = phrase.starts_in_order ? kMonotone : kJumpRight;
      const int next = phrase.ends_in_order ? kMonotone : kJumpRight;
      Occurrence{uint8_t(Occurrence::kOriented | previous | next << 2), phrase.links, {}}.put(
          occurrence);
      rule = {target, int(phrase.links.size()), seen_once(), seen_once(), occurrence, 1};
      if (rule.words == 1)
        rule.target_count = Count(reader_.lexicon.total(kAnyWord, Reader(target).symbol()));
    }
    RuleFeatures features;
    reader_.compute_features(rule, features);
    if (phrase.lessons > 0) {
      // This is the log probability that the phrase gains by interpolation with the lessons.
      const double usual = double(rule.count) / double(std::max(side.count, rule.count));
      const double mixed = (phrase.lessons + kLessonsInStore * usual) / (lessons + kLessonsInStore);
      features.values.push_back({feature::lesson_gain, float(std::log(mixed / usual))});
    }
    return features;
  }

  // An imported model has no counts to compute features from. The phrase borrows those of the best
  // stored rule for its span or, if there is none, of the best rule for each word.
  RuleFeatures features_of_best_rule(Span span) {
    RuleFeatures features;
    const auto take = [&](Span part) {
      Bytes key;
      put_source(key, ids(part));
      const ScoredSide side = cache_.side(key, filter_.for_stored(positions(part)));
      if (side.groups.empty()) return false;
      const ScoredRule& best = side.groups[0].best();
      for (const FeatureValue value : best.values) {
        if (cache_.is_imported_feature(value.id)) features.values.push_back(value);
      }
      features.orientations.assign(best.orientations.begin(), best.orientations.end());
      return true;
    };
    if (take(span)) return features;
    for (int at = span.begin; at < span.end; ++at) take({at, at + 1});
    return features;
  }

  // Adds the features that reward a phrase for coming from an example.
  static void add_rewards(const ExamplePhrases::SpanPhrases& found, const ExamplePhrase& phrase,
                          std::vector<FeatureValue>& values) {
    const float words = float(found.span.size());
    values.push_back({feature::rules, 1});
    if (phrase.match > 0) {
      values.push_back({feature::match_rules, 1});
      values.push_back({feature::match_words, words * phrase.match * phrase.match});
    }
    if (phrase.is_proposed) {
      values.push_back({feature::neural_rules, 1});
      values.push_back({feature::neural_words, words});
    }
    if (phrase.lessons > 0) {
      values.push_back({feature::lesson_rules, 1});
      values.push_back({feature::lesson_rarity, 1 / float(phrase.sightings)});
      values.push_back({feature::lesson_words, words * phrase.lessons / found.lessons});
      values.push_back({feature::lesson_match, words * phrase.lesson_match * phrase.lesson_match});
    }
  }

  RuleReader& reader_;
  RuleCache& cache_;
  const RuleFilter& filter_;
  const Sentence& sentence_;
  LessonLexicon lessons_;
};

}  // namespace hiero
