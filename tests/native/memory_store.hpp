// A store in memory that is built by the real passes, and seeded random pairs to fill it with.
#pragma once

#include <map>
#include <random>

#include "building/extraction.hpp"
#include "building/sorting_sink.hpp"
#include "building/source_pass.hpp"
#include "building/target_pass.hpp"
#include "index/words.hpp"

namespace hiero {

constexpr Symbol kVocabulary = 6;

inline Symbols random_words(std::mt19937& random, size_t size) {
  Symbols words(size);
  for (Symbol& word : words) word = kFirstWord + random() % kVocabulary;
  return words;
}

inline void extract_random_pairs(CountSink& sink, unsigned seed, int pairs, bool normalized,
                                 Count weight = 1) {
  std::mt19937 random(seed);
  const RuleLimits limits{4, 7, 5, normalized ? 3 : 2, normalized, 20, seed % 2 == 0};
  while (pairs--) {
    const int size = 1 + random() % 7;
    const Symbols source = random_words(random, size), target = random_words(random, size);
    Links links;
    for (int at = 0; at < size; ++at) {
      if (random() % 6) links.emplace_back(at, random() % 3 ? at : random() % size);
    }
    Extractor(limits, source, target, links, weight, 1).run(sink);
  }
}

class MemoryRuns {
 public:
  FrameWriter writer() {
    return [this](View, View frame) {
      frame.empty() ? void(runs_.emplace_back()) : void(runs_.back().emplace_back(frame));
    };
  }

  RunRange range() const {
    RunRange all;
    for (const auto& run : runs_) {
      all.runs.push_back(
          [&run, at = size_t{0}]() mutable { return at < run.size() ? run[at++] : Bytes(); });
    }
    return all;
  }

 private:
  std::vector<std::vector<Bytes>> runs_{1};
};

class MemoryStore : public RuleSource {
 public:
  MemoryStore(unsigned seed, int pairs, bool normalized)
      : MemoryStore([&](CountSink& sink) { extract_random_pairs(sink, seed, pairs, normalized); }) {
  }

  // Builds the base from the counts that `fill` gives to its sink.
  explicit MemoryStore(const std::function<void(CountSink&)>& fill) {
    MemoryRuns by_target, lexicon, by_source;
    SortingSink sink(20000, by_target.writer(), lexicon.writer());
    fill(sink);
    sink.flush();
    const BlockSink keep = this->sink(kBase);
    write_lexicon(lexicon.range(), keep);
    Sorter sorter(20000, by_source.writer());
    TargetPass(1, sorter, keep).run(by_target.range());
    rules = SourcePass(kCommon, SIZE_MAX, hash_of, keep).run(by_source.range());
  }

  static constexpr size_t kCommon = 24;
  static uint64_t hash_of(Symbol id) { return text_hash(spell(id)); }
  // A word is spelled as its id. Ids from kFirstAtom up are atoms.
  static constexpr Symbol kFirstAtom = 1 << 20;
  static std::string spell(Symbol id) {
    return std::string(id >= kFirstAtom ? kAtomMark : "") + std::to_string(id);
  }

  // Returns a sink that adds blocks to a tier.
  BlockSink sink(Tier tier) {
    return [this, tier](Table table, View key, View block) {
      auto& blocks = tiers[tier][table];
      blocks.emplace(blocks.empty() ? View() : key, block);
    };
  }

  BlockRow block(Tier tier, Table table, View key) override {
    auto& blocks = tiers[tier][table];
    if (blocks.empty()) return {{}, {}, BlockWriter().finish()};
    const auto next = blocks.upper_bound(Bytes(key)), found = std::prev(next);
    return {found->first, next == blocks.end() ? Bytes() : next->first, found->second};
  }

  std::string source_word(Symbol id) override { return spell(id); }

  std::vector<std::string> target_words(const Symbols& ids) override {
    std::vector<std::string> words;
    for (const Symbol id : ids) words.push_back(spell(id));
    return words;
  }

  Symbols target_ids(const std::vector<std::string>& words) override {
    Symbols ids;
    for (const std::string& word : words)
      ids.push_back(Symbol(std::atoi(word.c_str() + (is_atom(word) ? kAtomMark.size() : 0))));
    return ids;
  }

  std::map<Tier, std::map<Table, std::map<Bytes, Bytes>>> tiers;
  size_t rules = 0;
};

// A bigram model with arbitrary scores.
class HashedBigrams : public LmBackend {
 public:
  LmToken token(View word, bool&) override { return 2 + text_hash(word) % 1000; }
  LmStep step(LmState state, LmToken token) override {
    return {-float(mix(state, token) % 32) / 8, token};
  }
  void clear_states() override {}
  void clear_tokens() override {}
  size_t bytes() const override { return 0; }
};

}  // namespace hiero
