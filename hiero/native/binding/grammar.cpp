// Reading, changing and searching a grammar, as Python sees them.
#include "binding/kenlm_backend.hpp"
#include "binding/python_source.hpp"
#include "grammar/audit.hpp"
#include "grammar/changes.hpp"
#include "search/decode.hpp"

namespace hiero {
namespace {

struct PythonGrammar {
  PythonGrammar(nb::object source, GrammarOptions options, size_t budget)
      : source(std::move(source)), grammar(this->source, options, budget) {}

  PythonSource source;
  Grammar grammar;
};

// Caches may outgrow the budget during one job, and must be back within it however that ends.
struct TrimAfter {
  Grammar& grammar;
  ~TrimAfter() { grammar.trim(); }
};

template <class Items>
nb::list to_list(const Items& items) {
  nb::list list;
  for (const auto& item : items) list.append(item);
  return list;
}

nb::tuple span_tuple(Span span) { return nb::make_tuple(span.begin, span.end); }

nb::tuple describe(const AppliedRule& applied) {
  const ScoredRule& rule = *applied.rule;
  const Placement& placed = *applied.placement;
  nb::list target, gaps;
  for (size_t at = 0; at < rule.segments.size(); ++at) {
    for (int i = rule.segments[at].begin; i < rule.segments[at].end; ++i)
      target.append(to_text(rule.words[i]->text));
    if (at < rule.gap_count()) target.append(int(rule.gap(at)));
  }
  for (const int gap : placed.added_gaps) target.append(gap);
  for (const Span gap : placed.gaps) gaps.append(span_tuple(gap));
  const bool unknown = std::any_of(rule.values.begin(), rule.values.end(),
                                   [](FeatureValue value) { return value.id == feature::unknown; });
  return nb::make_tuple(span_tuple(placed.span), nb::tuple(gaps), placed.symbol_words,
                        to_list(placed.fragment), nb::tuple(target), to_list(rule.links), unknown);
}

using TermRow = std::tuple<int, int, std::vector<std::string>>;
using NodeRow = std::tuple<int, int, std::vector<int>, Symbol, Symbol, float, float>;
using Odds = nb::ndarray<const float, nb::ndim<2>, nb::c_contig>;

Sentence make_sentence(std::vector<std::string> words, Symbols ids,
                       const std::vector<TermRow>& terms, const std::vector<NodeRow>& tree,
                       std::optional<Odds> odds) {
  Sentence sentence{std::move(words), std::move(ids), {}, {}, {}};
  for (const auto& [begin, end, target] : terms) sentence.terms.push_back({{begin, end}, target});
  for (const auto& [begin, end, children, open, gap, monotone, swap] : tree) {
    sentence.tree.push_back({{begin, end}, children, open, gap, monotone, swap});
  }
  if (odds) sentence.log_odds.assign(odds->data(), odds->data() + odds->size());
  return sentence;
}

nb::tuple translate(PythonGrammar& self, const Sentence& sentence, const SearchOptions& options,
                    size_t size, bool with_rules) {
  const TrimAfter trim{self.grammar};
  nb::list translations, derivations, descriptions;
  std::vector<double> features;
  std::map<std::pair<const ScoredRule*, const Placement*>, size_t> described;
  std::unordered_map<const Word*, nb::object> texts;
  decode(self.grammar, sentence, options, size, [&](const Decoded& decoded) {
    nb::list words, rules;
    for (const Word* word : decoded.words) {
      nb::object& text = texts[word];
      if (!text.is_valid()) text = to_text(word->text);
      words.append(text);
    }
    translations.append(nb::tuple(words));
    features.insert(features.end(), decoded.features.begin(), decoded.features.end());
    if (!with_rules) return;
    for (const AppliedRule& applied : decoded.rules) {
      const auto [entry, is_new] =
          described.try_emplace({applied.rule, applied.placement}, described.size());
      if (is_new) descriptions.append(describe(applied));
      rules.append(nb::make_tuple(entry->second, applied.target_positions));
    }
    derivations.append(rules);
  });
  return nb::make_tuple(translations, nb::bytes(features.data(), features.size() * sizeof(double)),
                        descriptions, derivations);
}

void each_rule(PythonGrammar& self, nb::bytes key, nb::callable visit) {
  Grammar& grammar = self.grammar;
  const TrimAfter trim{grammar};
  grammar.each_rule(view(key), SIZE_MAX,
                    [&](const StoredRule& rule, const RuleFeatures& found, Count total) {
                      nb::list target, values;
                      for (const Symbol symbol : found.target) {
                        target.append(symbol < kFirstWord ? nb::cast(symbol - kGap)
                                                          : to_text(grammar.words[symbol]->text));
                      }
                      for (const auto& [id, value] : found.values)
                        values.append(nb::make_tuple(id, value));

                      visit(nb::make_tuple(nb::tuple(target), found.note.links, values,
                                           nb::tuple(to_list(found.orientations)),
                                           nb::make_tuple(rule.count, total, rule.target_count),
                                           grammar.is_banned(view(key), rule.target)));
                    });
}

nb::list matching_keys(PythonGrammar& self, const Sentence& sentence,
                       const SearchOptions& options) {
  const TrimAfter trim{self.grammar};
  check(sentence, options);
  Chart chart(self.grammar, sentence, options.rule_span);
  std::set<Bytes> keys;
  const auto add = [&](Slice<Symbol> source) {
    Bytes key;
    if (!source.empty()) {
      put_source(key, Symbols(source.begin(), source.end()));
      keys.insert(key);
    }
  };
  for (const Match& match : chart.matches) add(match.side.source);
  if (options.system == System::kTree) {
    const TreeForest forest(chart);
    for (const Edge& edge : forest.edges) add(edge.source);
  }
  nb::list list;
  for (const Bytes& key : keys) list.append(to_python(key));
  return list;
}

nb::tuple resolve(PythonGrammar& self, Changes& changes) {
  const ChangeRows rows = changes.resolve(self.grammar.index);
  nb::list rules, counts;
  for (const ChangedRule& rule : rows.rules) {
    rules.append(nb::make_tuple(to_python(rule.source), to_python(rule.target), rule.common,
                                to_python(rule.row)));
  }
  for (const auto& [table, amounts] :
       {std::pair(kSources, &rows.sources), std::pair(kTargets, &rows.targets),
        std::pair(kLexicon, &rows.lexicon)}) {
    for (const auto& [key, amount] : *amounts)
      counts.append(nb::make_tuple(int(table), to_python(key), amount));
  }
  return nb::make_tuple(rules, counts, rows.rules_gained);
}

nb::bytes word_pairs(PythonGrammar& self, const Symbols& source, const Symbols& target) {
  const TrimAfter trim{self.grammar};
  std::vector<WordPair> pairs;
  for (const Symbol from : source) {
    for (const Symbol to : target) pairs.push_back(self.grammar.lexicon(from, to));
  }
  return nb::bytes(pairs.data(), pairs.size() * sizeof(WordPair));
}

}  // namespace

void bind_grammar(nb::module_& module) {
  using namespace nb::literals;
  nb::enum_<System>(module, "System")
      .value("PAPER", System::kPaper)
      .value("HIERO", System::kHiero)
      .value("GLUED", System::kGlued)
      .value("TREE", System::kTree)
      .value("IBM", System::kIbm)
      .value("ITG", System::kItg)
      .value("IST_ITG", System::kIstItg)
      .value("SUBTREE", System::kSubtree);

  nb::class_<SearchOptions>(module, "SearchOptions")
      .def(nb::init<System, int, int, size_t, double>(), "system"_a, "reordering_limit"_a,
           "rule_span"_a, "beam"_a, "threshold"_a);

  nb::class_<Sentence>(module, "Sentence")
      .def(nb::new_(&make_sentence), "words"_a, "ids"_a, "terms"_a, "tree"_a, "log_odds"_a.none());

  nb::class_<Changes, CountSink>(module, "Changes").def(nb::init<>());

  nb::class_<Audit, CountSink>(module, "Audit")
      .def(nb::init<>())
      .def("add_count",
           [](Audit& self, Table table, nb::bytes key, Count count) {
             table == kLexicon ? self.add_word_pair(view(key), count)
                               : self.add_target(view(key), count);
           })
      .def("add_side",
           [](Audit& self, PythonGrammar& grammar, nb::bytes key) {
             return self.add_side(grammar.grammar.index, view(key));
           })
      .def_ro("size", &Audit::size)
      .def_ro("rules", &Audit::rules)
      .def_ro("rule_targets", &Audit::rule_targets)
      .def_ro("targets", &Audit::targets)
      .def_ro("lexicon", &Audit::lexicon);

  nb::class_<GrammarOptions>(module, "GrammarOptions")
      .def(nb::init<size_t, size_t, size_t, size_t, bool, bool, bool>(), "gapless"_a,
           "inner_gaps"_a, "edge_gaps"_a, "table_limit"_a, "best_alignment"_a, "has_labels"_a,
           "orient_invented"_a);

  nb::class_<PythonGrammar>(module, "Grammar")
      .def(nb::init<nb::object, GrammarOptions, size_t>())
      .def("add_model",
           [](PythonGrammar& self, nb::object model, nb::object state_type, nb::object spell) {
             self.grammar.add_model(std::make_unique<KenlmBackend>(model, state_type, spell));
           })
      .def("set_weights",
           [](PythonGrammar& self, std::vector<double> weights) {
             if (weights.size() < kFeatureCount) throw std::invalid_argument("too few weights");
             self.grammar.set_weights(std::move(weights));
           })
      .def("set_revision",
           [](PythonGrammar& self, uint64_t revision, nb::list banned) {
             std::set<Bytes> keys;
             for (nb::handle key : banned) keys.emplace(view(key));
             self.grammar.set_revision(revision, std::move(keys));
           })
      .def("cache_bytes", [](const PythonGrammar& self) { return self.grammar.bytes(); })
      .def("search", &translate)
      .def("each_rule", &each_rule)
      .def("matching_keys", &matching_keys)
      .def("resolve", &resolve)
      .def("word_pairs", &word_pairs);

  module.def("source_symbols", [](nb::bytes key) { return source_symbols(view(key)); });
  module.def("rule_key", [](const Symbols& source, const Symbols& target) {
    if (source.empty()) throw std::invalid_argument("a rule has no source");
    Bytes source_key, target_key;
    put_source(source_key, source);
    put_target(target_key, target);
    return nb::make_tuple(to_python(source_key), to_python(target_key));
  });
}

}  // namespace hiero
