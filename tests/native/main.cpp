// Seeded tests and fuzzing of the inner loops. `make sanitize` runs them under the sanitizers.
#include "check.hpp"
#include "features/registry.hpp"
#include "filtering.hpp"
#include "memory_store.hpp"
#include "neural.hpp"
#include "search/decode.hpp"
#include "updating/audit.hpp"
#include "updating/changes.hpp"
#include "updating/merge.hpp"
#include "word_posteriors.hpp"

namespace hiero {
std::unique_ptr<RuleFeature> growth();
std::unique_ptr<StatefulFeature> repeats();
void packed_blocks_hold_what_columns_do();
void mangled_packed_blocks_are_refused_or_harmless();
void posteriors_equal_a_sum_over_all_alignments();
void any_pairs_align_in_any_room();
void products_are_right_with_every_instruction_set();
void joint_scores_do_not_depend_on_instructions_or_slots();
void table_lines_round_trip();
void mangled_lines_are_refused_or_imported();
}  // namespace hiero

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
    put_number(bytes, count_code(count));
    Reader in(bytes);
    CHECK(in.number() == number && in.symbol() == Symbol(number) && in.count() == count &&
          in.done());
  }
}

void runs_merge_into_sorted_sums() {
  std::mt19937 random(2);
  MemoryRuns runs;
  Sorter sorter(3000, runs.writer()), large(1 << 20, runs.writer());
  std::map<Bytes, Count> expected;
  for (int round = 0; round < 15000; ++round) {
    Bytes key(1 + random() % 20, '\0');
    for (char& byte : key) byte = round % 2 ? char(random()) : random() % 8 ? 0 : '\xFF';
    if (round % 50 == 0) key.insert(0, 16, '\xFF');
    (round < 5000 ? sorter : large).add({key}, {round, 1});
    expected[key] += round;
  }
  sorter.flush();
  large.flush();
  std::vector<std::pair<Bytes, Count>> merged;
  runs.range().merge([&](View key, Tally tally) { merged.emplace_back(key, tally.count); });
  RunRange().merge([&](View key, Tally tally) { merged.emplace_back(key, tally.count); });
  CHECK(merged == decltype(merged)(expected.begin(), expected.end()));
}

void blocks_hold_what_was_extracted() {
  MemoryStore store(3, 300, false);
  CHECK(store.tiers[kBase][kRules].size() > 1 && !store.tiers[kBase][kRareRules].empty());
  Index index(store, 30000);
  Audit expected, stored;
  extract_random_pairs(expected, 3, 300, false);
  for (const auto& [first, data] : store.tiers[kBase][kRules]) {
    const Block block(kRules, data);
    for (size_t at = 0; at < block.size(); ++at) CHECK(stored.add_side(index, block.key(at)));
  }
  CHECK(stored.rules == expected.rules && stored.size == store.rules);
}

void blocks_take_borrowed_room_and_give_it_back() {
  MemoryStore store(3, 300, false);
  BlockCache cache(store, 0);
  const auto read_all = [&] {
    std::vector<BlockPointer> blocks;
    for (const auto& [first, data] : store.tiers[kBase][kRules])
      blocks.push_back(cache.find(cache.level(kBase), kRules, first));
    return blocks;
  };
  CHECK(read_all() != read_all());
  cache.borrow(1 << 26);
  CHECK(read_all() == read_all() && cache.bytes() > 0);
  cache.borrow(0);
  CHECK(cache.bytes() == 0);
}

// Every common rule of every side that `reference` has, with all its counts.
std::vector<std::tuple<Bytes, Count, Count, Count>> common_rules(Index& index,
                                                                 MemoryStore& reference) {
  std::vector<std::tuple<Bytes, Count, Count, Count>> rows;
  for (const auto& [first, data] : reference.tiers[kBase][kRules]) {
    const Block block(kRules, data);
    for (size_t at = 0; at < block.size(); ++at) {
      const SideRules side = index.common_rules(block.key(at));
      for (const StoredRule& rule : side.rules) {
        rows.emplace_back(Bytes(block.key(at)).append(rule.target), rule.count, side.count,
                          index.target_count(rule));
      }
    }
  }
  return rows;
}

// The tiers add the pairs of `built` and remove all others, so the two stores must then agree.
void tiers_equal_a_build_before_and_after_merging() {
  MemoryStore built(3, 120, false), store(8, 60, false);
  Index expected(built, 1 << 20), index(store, 20000);
  std::vector<Tier> tiers;
  int64_t rules = int64_t(store.rules);
  for (const auto& [seed, pairs, weight] :
       {std::tuple(9, 40, 2), {3, 120, 1}, {8, 60, -1}, {9, 40, -2}}) {
    Changes changes;
    extract_random_pairs(changes, seed, pairs, false, weight);
    const Tier tier = tiers.size() + 1;
    rules +=
        changes.write_tier(index, MemoryStore::kCommon, MemoryStore::hash_of, store.sink(tier));
    tiers.insert(tiers.begin(), tier);
    index.set_tiers(tiers);
  }
  CHECK(rules == int64_t(built.rules));
  CHECK(common_rules(index, built) == common_rules(expected, built));

  for (const Table table : {kRules, kSingleRules, kTargets, kLexicon}) {
    Bytes from;
    do from = merge_tiers(store, tiers, table, from, 1, store.sink(9));
    while (!from.empty());
  }
  index.set_tiers({9});
  CHECK(common_rules(index, built) == common_rules(expected, built));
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

// Searches a random sentence, checks that each derivation is whole and that the n-best list is in
// order, and returns the list's length.
int search_once(MemoryStore& store, std::mt19937& random, System system, int size,
                const JointNetwork* joint = nullptr) {
  GrammarOptions loading{12, 4, 4, 10, true, false, true};
  loading.checks_meaning = system == System::kHiero;
  Grammar grammar(store, registered_features(), loading, 1 << 18);
  Polarity polarity{{{"10"}, {"11"}, {}}, {{"12"}, {"13"}, {}}, {}};
  polarity.add_opposites("14", "14");
  grammar.set_polarity(polarity);
  grammar.add_model(std::make_unique<HashedBigrams>());
  std::vector<double> weights(grammar.scorers.features.size());
  for (double& weight : weights) weight = int(random() % 16) / 8.0 - 0.5;
  grammar.set_weights(weights);
  grammar.set_word_forms([](View) { return std::vector<std::string>{"10", "12", "unknown"}; });

  Sentence sentence;
  sentence.ids = random_words(random, size);
  sentence.ids[random() % size] = 0;
  if (joint) {
    grammar.add_joint_model(*joint, [](View word) { return uint32_t(text_hash(word) % 25); });
    sentence.joint_rows = RandomJoint::source_rows(random, size);
  }
  sentence.words = store.target_words(sentence.ids);
  for (int pair = 0; pair < size * size; ++pair)
    sentence.log_odds.push_back(int(random() % 9) - 4.0f);
  const bool by_tree = system == System::kTree || system >= System::kIstItg;
  if (size > 4 && !by_tree) sentence.terms.push_back({{1, 4}, {"a", "term"}, {}});
  add_subtree(random, {0, size}, sentence.tree);
  for (int left = random() % 4; left--;) {
    Example example{
        sentence.words, store.target_words(random_words(random, size)), {}, 0.7f, left > 0};
    example.source[random() % size] = "other";
    example.is_proposal = !example.is_lesson && random() % 2;
    for (int at = 0; at < size; ++at) {
      if (random() % 6) example.links.emplace_back(at, random() % 5 ? at : random() % size);
    }
    sentence.examples.push_back(example);
  }

  int found = 0;
  double previous = INFINITY;
  SearchOptions options{system, int(random() % 8), 6, 1 + random() % 6, 5};
  options.orients_gap_rules = random() % 2;
  decode(grammar, sentence, options, {5}, [&](const Decoded& decoded) {
    double score = 0;
    for (size_t id = 0; id < weights.size(); ++id) score += weights[id] * decoded.features[id];
    CHECK(!(score > previous + 1e-3 * (1 + std::abs(previous))));
    CHECK(decoded.features[feature::words] == decoded.tokens.size());
    for (const AppliedRule& rule : decoded.rules) {
      CHECK(rule.placement && rule.target_positions.size() == rule.rule->words.size());
    }
    double shares = 0, magnitude = 1;
    for (const Token& token : decoded.tokens) {
      shares += token.score;
      magnitude += std::abs(token.score);
      CHECK(size_t(token.rule) < decoded.rules.size());
    }
    CHECK(decoded.tokens.empty() || !(std::abs(shares - score) > 1e-3 * magnitude));
    previous = score;
    ++found;
  });
  return found;
}

void every_system_always_finds_a_translation() {
  std::mt19937 random(4);
  MemoryStore general(4, 200, false), normalized(4, 200, true);
  const RandomJoint weights(random);
  const JointNetwork joint = weights.network();
  for (int round = 0; round < 400; ++round) {
    const System system = System(round % 8);
    const int size = round < 8 ? kMaxWords : 1 + random() % 14;
    MemoryStore& store = system == System::kNormalized ? normalized : general;
    CHECK(search_once(store, random, system, size, round % 5 ? nullptr : &joint) > 0);
  }
}

// Runs the example features of docs/internals/adding-a-feature.md.
void added_features_score_every_translation() {
  std::mt19937 random(7);
  MemoryStore store(7, 200, false);
  FeatureSet features = registered_features();
  const uint32_t first = features.size();
  features.add(growth());
  features.add(repeats());
  Grammar grammar(store, std::move(features), {}, 1 << 20);
  grammar.set_weights(std::vector<double>(first + 2, 0.1));
  int grown = 0, repeated = 0;
  for (int round = 0; round < 20; ++round) {
    Sentence sentence;
    sentence.ids = random_words(random, 5);
    sentence.words = store.target_words(sentence.ids);
    decode(grammar, sentence, {System::kHiero, 5, 5, 10, 10}, {10}, [&](const Decoded& decoded) {
      int repeats = 0;
      for (size_t at = 1; at < decoded.tokens.size(); ++at) {
        repeats += decoded.tokens[at].word->text == decoded.tokens[at - 1].word->text;
      }
      CHECK(decoded.features[first] == int(decoded.tokens.size()) - 5);
      CHECK(decoded.features[first + 1] == repeats);
      grown += decoded.tokens.size() != 5;
      repeated += repeats;
    });
  }
  CHECK(grown > 0 && repeated > 0);
}

// Checksums normally keep corrupt blocks from the decoder, but it must survive them even so.
void mangled_blocks_are_refused_or_harmless() {
  std::mt19937 random(5);
  MemoryStore store(5, 25, false);
  int refused = 0;
  for (int round = 0; round < 4000; ++round) {
    auto& blocks = store.tiers[kBase][round % 8 ? kRules : kLexicon];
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
                      packed_blocks_hold_what_columns_do,
                      mangled_packed_blocks_are_refused_or_harmless,
                      posteriors_equal_a_sum_over_all_alignments,
                      any_pairs_align_in_any_room,
                      runs_merge_into_sorted_sums,
                      blocks_hold_what_was_extracted,
                      blocks_take_borrowed_room_and_give_it_back,
                      tiers_equal_a_build_before_and_after_merging,
                      every_system_always_finds_a_translation,
                      word_posteriors_equal_a_sum_over_all_paths,
                      added_features_score_every_translation,
                      filtering::stored_rules_are_filtered_before_the_table_limit,
                      filtering::cached_rules_are_kept_apart_by_their_requirements,
                      filtering::exclusive_terms_keep_stored_rules_out,
                      filtering::example_rules_keep_atoms_and_obey_bans,
                      filtering::example_rules_may_cover_only_whole_learned_terms,
                      mangled_blocks_are_refused_or_harmless,
                      products_are_right_with_every_instruction_set,
                      joint_scores_do_not_depend_on_instructions_or_slots,
                      table_lines_round_trip,
                      mangled_lines_are_refused_or_imported};
  for (const auto test : tests) test();
  std::printf("%zu passed, 0 failed\n", tests.size());
}
