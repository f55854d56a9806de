// Tests of table lines: any rule survives being written and read, and no corrupt line does harm.
#include <random>

#include "check.hpp"
#include "tables/dialects.hpp"
#include "tables/importer.hpp"
#include "tables/spool.hpp"

namespace hiero {
namespace {

const Views kPieces = {"|||", "|",      "[",     "]",      "X",     ",1",           "1",
                       "&",   "amp;",   "&amp;", "&#124;", "&#91;", "[X]",          "[X,1]",
                       "<s>", "&apos;", "'",     "=",      "猫",    kByteOrderMark, kNul};
const Views kSyntax = {" ", " ||| ", "\t", ";", ".", "e", "-", "0-0", "[X][X]", "inf", "9"};

const std::vector<TableFormat> kFormats = {
    {Dialect::kMoses, {"a", "b"}, true, "", {}, false},
    {Dialect::kMoses, {"a", "b"}, false, "", {}, false},
    {Dialect::kCdec, {}, true, "", {}, false},
    {Dialect::kJoshua, {}, true, "", {}, false},
    {Dialect::kReordering, {}, false, "", {0, 1, 3, 2, 4, 5, 7, 6}, true}};

std::unique_ptr<LineParser> strict_parser(const TableFormat& format) {
  return line_parser(format, {[](View) -> double { throw BadLine("number"); },
                              [](View, size_t, size_t) -> TextLinks { throw BadLine("links"); }});
}

TextRule random_rule(std::mt19937& random, bool has_gaps) {
  const auto word = [&] {
    TextSymbol symbol;
    for (int left = 1 + random() % 3; left--;) symbol.word += kPieces[random() % kPieces.size()];
    return symbol;
  };
  const auto log = [&] { return -double(1 + random() % 100000) / 99991; };
  TextRule rule;
  for (int left = 1 + random() % 3; left--;) rule.source.push_back(word());
  for (int left = random() % 4; left--;) rule.target.push_back(word());
  for (int gap = 0, gaps = has_gaps ? random() % 4 : 0; gap < gaps; ++gap) {
    rule.source.push_back(rule.target.emplace_back(TextSymbol{{}, gap}));
    rule.source.push_back(word());
  }
  std::shuffle(rule.target.begin(), rule.target.end(), random);
  for (size_t i = 0; i < rule.source.size(); ++i) {
    for (size_t j = 0; j < rule.target.size(); ++j) {
      if (rule.source[i].is_gap() || rule.target[j].is_gap() || random() % 3) continue;
      rule.links.emplace_back(int(i), int(j));
    }
  }
  rule.features = {{"a", log()}, {"b", log() * 900}, {"c", -log() * 1e-5}};
  rule.counts = {1.0 / 3, 2, 7};
  for (int i = 0; i < 8; ++i) rule.orientations.push_back(log());
  return rule;
}

Bytes line_of(const TextRule& rule, const TableFormat& format) {
  Bytes line;
  put_line(line, rule, format);
  line.pop_back();
  return line;
}

bool near(double a, double b) { return std::abs(a - b) < 1e-14; }

struct CountingSink : CountSink {
  void add_word_pair(View, Count) override {}
  void add_coded(View source, View target, View occurrence, Count count, Count) override {
    Reader target_in(target), in(occurrence);
    int words;
    take_target(target_in, words);
    Occurrence::take(in, words);
    CHECK(in.done() && count > 0 && !source_symbols(source).empty());
    keys.insert(Bytes(source).append(target));
    ++rules;
  }

  std::set<Bytes> keys;
  size_t rules = 0;
};

}  // namespace

void table_lines_round_trip() {
  std::mt19937 random(6);
  for (const TableFormat& format : kFormats) {
    const auto parser = strict_parser(format);
    for (int round = 0; round < 500; ++round) {
      const TextRule rule = random_rule(random, format.hierarchical);
      const TextRule& back = parser->parse(line_of(rule, format));
      CHECK(back.source == rule.source && back.target == rule.target);
      for (int i = 0; i < 8; ++i) CHECK(near(back.orientations.at(i), rule.orientations[i]));
      if (format.dialect == Dialect::kReordering) continue;
      CHECK(back.links == rule.links && back.counts == rule.counts);
      const std::map<std::string, double> last(back.features.rbegin(), back.features.rend());
      for (const auto& [name, value] : rule.features) CHECK(near(last.at(name), value));
    }
  }
}

void mangled_lines_are_refused_or_imported() {
  std::mt19937 random(7);
  std::vector<std::vector<Bytes>> runs(1);
  const auto write = [&](View, View frame) {
    runs.back().emplace_back(frame);
    if (frame.empty()) runs.emplace_back();
  };
  Spool spool(1 << 16, write, {}, Spool::Weights{{"a", 1}});
  size_t kept = 0, refused = 0;
  for (const TableFormat& format : kFormats) {
    const auto parser = strict_parser(format);
    for (int round = 0; round < 2000; ++round) {
      Bytes line = line_of(random_rule(random, format.hierarchical), format);
      for (int edits = random() % 3; edits--;) {
        const Views& pieces = random() % 2 ? kPieces : kSyntax;
        const size_t at = random() % line.size() >> random() % 3;
        line.replace(at, random() % 4, pieces[random() % pieces.size()]);
      }
      if (round % 20 == 0) line.resize(random() % line.size());
      try {
        const bool is_kept = spool.add(*parser, line, true) && spool.add(*parser, line, true);
        kept += is_kept && format.dialect != Dialect::kReordering;
      } catch (const BadLine&) {
        ++refused;
      }
    }
  }
  spool.flush();
  runs.pop_back();

  RunRange records;
  for (const auto& run : runs)
    records.runs.push_back([&run, at = 0]() mutable { return run[at++]; });
  std::map<Bytes, Symbol> known;
  const auto add_words = [&](const std::vector<View>& words) {
    Symbols ids;
    for (const View word : words) {
      ids.push_back(known.emplace(word, kFirstWord + known.size()).first->second);
    }
    return ids;
  };
  CountingSink sink;
  Importer(sink, add_words, add_words, [](size_t) {}).run(records, true);
  CHECK(runs.size() > 1 && refused > 1000 && kept > 3000);
  // Each line went in twice, and a few rules were drawn more than once.
  CHECK(sink.rules == sink.keys.size() && sink.rules <= kept && sink.rules > kept * 0.95);
}

}  // namespace hiero
