// Seeded tests and fuzzing of the inner loops. `make sanitize` runs them under the sanitizers.
#include "check.hpp"
#include "grammar/audit.hpp"
#include "grammar/changes.hpp"
#include "grammar/target_changes.hpp"
#include "memory_store.hpp"
#include "search/decode.hpp"

using namespace hiero;

namespace {

void numbers_round_trip() {
  std::mt19937_64 random(1);
  for (int round = 0; round < 20000; ++round) {
    const uint64_t number = random() >> random() % 64;
    const Count count =
        round % 2 ? Count(number % (kMaxCount / 2)) : kUnit / Count(1 + number % kUnit);
    Bytes bytes;
    put_number(bytes, number);
    put_symbol(bytes, Symbol(number));
    put_count(bytes, count);
    Reader in(bytes);
    CHECK(in.number() == number && in.symbol() == Symbol(number) && in.count() == count &&
          in.done());
  }
}

void runs_merge_into_sorted_sums() {
  std::mt19937 random(2);
  MemoryRuns runs;
  Sorter sorter(3000, runs.writer());
  std::map<Bytes, Count> expected;
  for (int round = 0; round < 5000; ++round) {
    Bytes key(1 + random() % 20, '\0');
    for (char& byte : key) byte = random() % 8 ? 0 : '\xFF';
    sorter.add(key, {round, 1});
    expected[key] += round;
  }
  sorter.flush();
  ChangedCounts merged;
  runs.range().merge([&](View key, Tally tally) { merged.emplace_back(key, tally.count); });
  CHECK(merged == ChangedCounts(expected.begin(), expected.end()));
}

void blocks_hold_what_was_extracted() {
  MemoryStore store(3, 300, false);
  CHECK(store.tables[kRules].size() > 1 && !store.tables[kRareRules].empty());
  Index index(store, 30000);
  Audit expected, stored;
  extract_random_pairs(expected, 3, 300, false);
  for (const auto& [first, data] : store.tables[kRules]) {
    const Block block(kRules, data);
    for (size_t at = 0; at < block.size(); ++at) CHECK(stored.add_side(index, block.key(at)));
  }
  CHECK(stored.rules == expected.rules && stored.size == store.rules);

  Changes again;
  extract_random_pairs(again, 3, 300, false);
  const ChangeRows rows = again.resolve(index);
  CHECK(rows.rules.size() == store.rules && rows.rules_gained == 0);
}

// Few changes, more than the budget holds, and no budget.
void target_changes_are_the_same_however_they_are_read() {
  for (const auto& [size, budget] :
       {std::pair(40, 1 << 20), {30000, 1 << 20}, {30000, 1 << 18}, {40, 0}}) {
    std::mt19937 random(6);
    MemoryStore store(6, 1, false);
    const auto random_key = [&, size = size] {
      return std::to_string(random() % (2 * size)) + '\0';
    };
    for (int i = 0; i < size; ++i) store.target_changes[random_key()] = Count(random() % 99) - 50;
    TargetChanges changes(store, budget);
    for (int round = 0; round < 9000; ++round) {
      const Bytes key = random_key();
      std::vector<StoredRule> rules(1);
      rules[0].target = key;
      rules[0].target_count = 100;
      changes.add_to(rules);
      CHECK(rules[0].target_count == 100 + store.changed_targets({key})[0]);
      CHECK(changes.bytes() <= size_t(budget));
    }
  }
}

void add_subtree(std::mt19937& random, Span span, std::vector<TreeNode>& tree) {
  TreeNode node{span, {}, kFirstWord + kVocabulary, kFirstWord + kVocabulary + 1, -0.3f, -1.2f};
  const int middle = span.begin + 1 + int(random() % std::max(span.size() - 1, 1));
  for (const Span child : {Span{span.begin, middle}, Span{middle, span.end}}) {
    if (span.size() > 1) {
      add_subtree(random, child, tree);
      node.children.push_back(int(tree.size() - 1));
    }
  }
  tree.push_back(node);
}

// Checks that each derivation is whole and that the list is in order. Returns its length.
int search_once(MemoryStore& store, std::mt19937& random, System system, int size) {
  Grammar grammar(store, {12, 4, 4, 10, true, false, true}, 1 << 18);
  grammar.add_model(std::make_unique<HashedBigrams>());
  std::vector<double> weights(kFeatureCount);
  for (double& weight : weights) weight = int(random() % 16) / 8.0 - 0.5;
  grammar.set_weights(weights);

  Sentence sentence;
  sentence.ids = random_words(random, size);
  sentence.ids[random() % size] = 0;
  sentence.words = store.target_words(sentence.ids);
  for (int pair = 0; pair < size * size; ++pair)
    sentence.log_odds.push_back(int(random() % 9) - 4.0f);
  const bool by_tree = system == System::kTree || system >= System::kIstItg;
  if (size > 4 && !by_tree) sentence.terms.push_back({{1, 4}, {"a", "term"}});
  add_subtree(random, {0, size}, sentence.tree);

  int found = 0;
  double previous = INFINITY;
  const SearchOptions options{system, int(random() % 8), 6, 1 + random() % 6, 5};
  decode(grammar, sentence, options, 5, [&](const Decoded& decoded) {
    double score = 0;
    for (size_t id = 0; id < weights.size(); ++id) score += weights[id] * decoded.features[id];
    CHECK(!(score > previous + 1e-3 * (1 + std::abs(previous))));
    CHECK(decoded.features[feature::words] == decoded.words.size());
    for (const AppliedRule& rule : decoded.rules) {
      CHECK(rule.placement && rule.target_positions.size() == rule.rule->words.size());
    }
    previous = score;
    ++found;
  });
  return found;
}

void every_system_always_finds_a_translation() {
  std::mt19937 random(4);
  MemoryStore general(4, 200, false), normalized(4, 200, true);
  for (int round = 0; round < 400; ++round) {
    const System system = System(round % 8);
    const int size = round < 8 ? kMaxWords : 1 + random() % 14;
    CHECK(search_once(system == System::kPaper ? normalized : general, random, system, size) > 0);
  }
}

// Checksums keep such blocks from the decoder, which must survive them even so.
void mangled_blocks_are_refused_or_harmless() {
  std::mt19937 random(5);
  MemoryStore store(5, 25, false);
  int refused = 0;
  for (int round = 0; round < 4000; ++round) {
    auto& blocks = store.tables[round % 8 ? kRules : kLexicon];
    Bytes& block = std::next(blocks.begin(), random() % blocks.size())->second;
    const Bytes sound = block;
    for (int edits = 1 + random() % 2; edits--;)
      block[random() % block.size()] = char(random() >> random() % 32);
    if (round % 50 == 0) block.resize(random() % block.size());
    try {
      search_once(store, random, round % 2 ? System::kHiero : System::kGlued, 1 + random() % 7);
    } catch (const Damaged&) {
      ++refused;
    }
    block = sound;
  }
  CHECK(refused > 400);
}

}  // namespace

int main() {
  const auto tests = {numbers_round_trip,
                      runs_merge_into_sorted_sums,
                      blocks_hold_what_was_extracted,
                      target_changes_are_the_same_however_they_are_read,
                      every_system_always_finds_a_translation,
                      mangled_blocks_are_refused_or_harmless};
  for (const auto test : tests) test();
  std::printf("%zu passed, 0 failed\n", tests.size());
}
