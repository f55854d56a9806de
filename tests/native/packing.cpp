// Tests that packed blocks hold what blocks of columns do, with values far beyond a real corpus's.
#include <map>
#include <random>
#include <set>

#include "check.hpp"
#include "coding/blocks.hpp"

namespace hiero {
namespace {

using Random = std::mt19937_64;

uint64_t any_size(Random& random, int bits) { return random() >> (64 - bits) >> random() % bits; }

Symbols any_symbols(Random& random, Symbol gaps) {
  Symbols symbols(random() % 50 ? 1 + random() % 4 : kMaxSymbols);
  for (Symbol& symbol : symbols) {
    const Symbol word = Symbol(random() % 3 ? random() % 5 : any_size(random, 31));
    symbol = random() % 5 ? kFirstWord + word : kGap + random() % gaps;
  }
  return symbols;
}

Count any_count(Random& random) {
  const auto share = [&] { return kUnit / Count(1 + any_size(random, 10)); };
  const Count counts[] = {0, share(), share() + share(), kUnit * Count(any_size(random, 20)),
                          Count(any_size(random, 50))};
  return counts[random() % 5];
}

std::set<Bytes> any_targets(Random& random, size_t most) {
  std::set<Bytes> targets;
  for (Bytes key; most--; key.clear()) {
    put_target(key, any_symbols(random, kMaxGaps));
    targets.insert(key);
  }
  return targets;
}

void add_side(Random& random, BlockWriter& block) {
  const std::set<Bytes> targets = any_targets(random, 1 + random() % (random() % 20 ? 5 : 400));
  std::vector<StoredRule> rules;
  std::vector<Bytes> coded(targets.size());
  for (const Bytes& target : targets) {
    Bytes& occurrences = coded[rules.size()];
    StoredRule& rule = rules.emplace_back();
    Reader in(target);
    rule.target = take_target(in, rule.words);
    rule.count = any_count(random);
    rule.target_count = rule.count + any_count(random);
    rule.times = random() % 4 ? Count(1 + any_size(random, 30)) : 0;
    for (size_t left = rule.times ? 1 : 2 + random() % 3; left--;) {
      if (!rule.times) put_number(occurrences, 1 + any_size(random, 30));
      Occurrence occurrence{uint8_t(random() % 64), std::vector<uint64_t>(rule.words), {}};
      for (uint64_t& links : occurrence.links) links = any_size(random, random() % 4 ? 3 : 64);
      occurrence.put(occurrences);
    }
    rule.occurrences = occurrences;
  }
  block.add_rules(rules.data(), rules.size(), any_count(random));
}

Bytes any_columns(Random& random, Table table, size_t keys) {
  BlockWriter block;
  if (table == kTargets) {
    for (const Bytes& key : any_targets(random, keys)) {
      block.add_key(key);
      block.add_count(any_count(random));
    }
    return block.finish();
  }
  std::set<Bytes> sources;
  for (Bytes key; keys--; key.clear()) {
    put_source(key, any_symbols(random, 1));
    sources.insert(key);
  }
  for (const Bytes& key : sources) {
    block.add_key(key);
    add_side(random, block);
  }
  return block.finish();
}

auto parts(const StoredRule& rule) {
  return std::tie(rule.target, rule.words, rule.count, rule.target_count, rule.occurrences,
                  rule.times);
}

void check_side(const Block& columns, const Block& packed, size_t at) {
  std::vector<StoredRule> expected, found;
  CHECK(columns.rules(at, expected) == packed.rules(at, found) && expected.size() == found.size());
  for (size_t i = 0; i < found.size(); ++i) {
    const std::optional<StoredRule> alone = packed.rule(at, expected[i].target);
    CHECK(parts(expected[i]) == parts(found[i]) && alone && parts(*alone) == parts(found[i]));
  }
  CHECK(!packed.rule(at, "\xFF\xFF"));
}

}  // namespace

void packed_blocks_hold_what_columns_do() {
  Random random(11);
  for (int round = 0; round < 24; ++round) {
    const Table table = round % 3 ? kRules : kTargets;
    const Bytes data = any_columns(random, table, 1 + random() % 250);
    const Block columns(table, data), packed(table, Packer(table, data).pack().value());
    CHECK(packed.size() == columns.size() && !packed.lower_bound(View()));
    for (size_t left = 2 * columns.size(); left--;) {
      const size_t at = random() % columns.size();
      const View key = columns.key(at);
      CHECK(packed.find(key) == at && packed.lower_bound(Bytes(key) + "\x7F") == at + 1);
      if (table == kRules) {
        check_side(columns, packed, at);
      } else {
        CHECK(packed.count(at) == columns.count(at));
      }
    }
  }
}

void mangled_packed_blocks_are_refused_or_harmless() {
  Random random(12);
  int refused = 0;
  for (const Table table : {kRules, kTargets}) {
    const Bytes sound = Packer(table, any_columns(random, table, 110)).pack().value();
    for (int round = 0; round < 400; ++round) {
      Bytes data = sound;
      data[random() % (round % 2 ? data.size() : std::min<size_t>(data.size(), 900))] = random();
      try {
        const Block block(table, data);
        std::vector<StoredRule> rules;
        for (size_t at = 0; at < block.size(); ++at) {
          block.find(block.key(at));
          table == kRules ? block.rules(at, rules) : block.count(at);
        }
      } catch (const Damaged&) {
        ++refused;
      }
    }
  }
  CHECK(refused > 200);
}

}  // namespace hiero
