// Tests that the chart's filter applies to rules of every origin. They are in a header so that the
// search is compiled only once, with main.cpp.
#pragma once

#include "check.hpp"
#include "features/registry.hpp"
#include "memory_store.hpp"
#include "search/chart.hpp"

namespace hiero::filtering {

using Texts = std::vector<std::string>;
using Targets = std::set<Texts>;

// The store spells an id as its number, so these are the words "10", "11" and so on.
constexpr Symbol kOpen = 10, kFile = 11, kNow = 12, kGood = 20, kOther = 21;
constexpr Symbol kAtom = MemoryStore::kFirstAtom, kOtherAtom = kAtom + 1;

enum class Origin { kLesson, kNearMatch, kTemplate };

inline Texts spelled(const Symbols& ids) {
  Texts words;
  for (const Symbol id : ids) words.push_back(MemoryStore::spell(id));
  return words;
}

inline Sentence sentence_of(const Symbols& ids) {
  Sentence sentence;
  sentence.ids = ids;
  sentence.words = spelled(ids);
  return sentence;
}

// Offers `target` as the translation of the whole sentence, by a rule of the given origin.
inline Sentence with_example(Sentence sentence, Origin origin, const Symbols& target) {
  const Texts words = spelled(target);
  Links links;
  for (int from = 0; from < sentence.size(); ++from) {
    for (int to = 0; to < int(target.size()); ++to) links.emplace_back(from, to);
  }
  if (origin == Origin::kTemplate) {
    sentence.templates.push_back({{}, {words.begin(), words.end()}, links, 1, false});
  } else {
    sentence.examples.push_back({sentence.words, words, links, 1, origin == Origin::kLesson});
  }
  return sentence;
}

// A grammar that stores the given targets of one source side, and scores earlier ones higher.
struct Fixture {
  Fixture(const Symbols& source, const std::vector<Symbols>& targets, GrammarOptions options)
      : store([&](CountSink& sink) {
          Count count = kUnit * Count(targets.size() + 1);
          for (const Symbols& target : targets) {
            const Occurrence unlinked{0, std::vector<uint64_t>(target.size()), {}};
            sink.add_rule(source, target, unlinked, count -= kUnit, 1);
          }
        }),
        grammar(store, registered_features(), options, 1 << 20) {
    std::vector<double> weights;
    for (const auto& entry : grammar.scorers.features.entries())
      weights.push_back(View(entry.name.name) == "p_target_given_source");
    grammar.set_weights(weights);
  }

  void ban(const Symbols& source, const Symbols& target) {
    Bytes key;
    put_source(key, source);
    put_target(key, target);
    grammar.set_revision({}, {key});
  }

  // The targets of the chart's rules that cover the whole sentence.
  Targets targets(const Sentence& sentence) {
    grammar.scorers.start(sentence, 1);
    const Chart chart(grammar, sentence, kMaxWords);
    Targets found;
    for (const Match& match : chart.matches) {
      if (match.core.size() < sentence.size()) continue;
      for (const ScoredRule& rule : match.side.groups[0].rules) {
        Texts words;
        for (const Word* word : rule.words) words.push_back(word->text);
        found.insert(words);
      }
    }
    return found;
  }

  MemoryStore store;
  Grammar grammar;
};

inline GrammarOptions conserving(size_t table_limit = SIZE_MAX) {
  GrammarOptions options;
  options.conserves_atoms = true;
  options.table_limit = table_limit;
  return options;
}

inline void stored_rules_are_filtered_before_the_table_limit() {
  const Symbols source{kOpen, kAtom}, best{kAtom, kGood}, second{kOther, kAtom};
  const std::vector<Symbols> stored{{kGood}, {kOtherAtom}, {kAtom, kAtom}, best, second};
  Fixture fixture(source, stored, conserving(1));
  CHECK(fixture.targets(sentence_of(source)) == Targets{spelled(best)});
  fixture.ban(source, best);
  CHECK(fixture.targets(sentence_of(source)) == Targets{spelled(second)});
  CHECK(Fixture(source, stored, {}).targets(sentence_of(source)).size() == stored.size());
}

inline void cached_rules_are_kept_apart_by_their_requirements() {
  const Symbols source{kOpen, kAtom};
  Fixture fixture(source, {{kGood}, {kAtom}}, conserving());
  Sentence without_atom = sentence_of(source);
  without_atom.words[1] = "plain";
  for (int round = 0; round < 2; ++round) {
    CHECK(fixture.targets(sentence_of(source)) == Targets{spelled({kAtom})});
    CHECK(fixture.targets(without_atom) == Targets{spelled({kGood})});
  }
}

inline void exclusive_terms_keep_stored_rules_out() {
  Fixture fixture({kOpen, kFile}, {{kGood, kOther}}, conserving());
  Sentence sentence = sentence_of({kOpen, kFile});
  sentence.terms = {{{1, 2}, spelled({kGood}), {}, false, true}};
  CHECK(fixture.targets(sentence).size() == 1);
  sentence.terms[0].exclusive = true;
  CHECK(fixture.targets(sentence).empty());
}

inline void example_rules_keep_atoms_and_obey_bans() {
  for (const Origin origin : {Origin::kLesson, Origin::kNearMatch, Origin::kTemplate}) {
    Fixture fixture({kNow}, {{kOther}}, conserving());
    const Symbols source{kOpen, kAtom}, sound{kAtom, kGood};
    const auto is_allowed = [&](const Symbols& target) {
      return fixture.targets(with_example(sentence_of(source), origin, target))
          .count(spelled(target));
    };
    CHECK(is_allowed(sound));
    CHECK(!is_allowed({kGood}) && !is_allowed({kOtherAtom}) && !is_allowed({kAtom, kAtom}));
    fixture.ban(source, sound);
    CHECK(!is_allowed(sound) && is_allowed({kAtom, kOther}));
  }
}

inline void example_rules_may_cover_only_whole_learned_terms() {
  Fixture fixture({kNow}, {{kOther}}, conserving());
  Sentence sentence = sentence_of({kOpen, kFile, kNow});
  for (const Origin origin : {Origin::kLesson, Origin::kNearMatch, Origin::kTemplate}) {
    const auto is_allowed = [&](bool exclusive, bool is_learned, const Symbols& target) {
      sentence.terms = {{{0, 2}, spelled({kGood}), {}, exclusive, is_learned}};
      return fixture.targets(with_example(sentence, origin, target)).count(spelled(target));
    };
    CHECK(is_allowed(true, true, {kOther, kGood}) && !is_allowed(true, true, {kOther}));
    CHECK(!is_allowed(true, false, {kOther, kGood}) && is_allowed(false, false, {kOther}));
  }
  sentence.terms = {{{0, 2}, spelled({kGood}), {}, true, true}};
  const RuleFilter filter(fixture.grammar.policy(), sentence);
  const auto words = fixture.grammar.scorers.words.look_up(spelled({kGood}));
  CHECK(filter.for_example(positions({0, 2})).allow({{}, {}, words}));
  CHECK(!filter.for_example(positions({1, 3})).allow({{}, {}, words}));
}

}  // namespace hiero::filtering
