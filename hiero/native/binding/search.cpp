// Searching a grammar, as Python sees it.
#include "binding/python_grammar.hpp"
#include "search/decode.hpp"

namespace hiero {
namespace {

nb::tuple span_tuple(Span span) { return nb::make_tuple(span.begin, span.end); }

// Returns a `RuleUse`, which hiero/_native.pyi describes.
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

using TermRow = std::tuple<int, int, std::vector<std::string>,
                           std::vector<std::pair<uint32_t, float>>, bool, bool>;
using ExampleRow = std::tuple<std::vector<std::string>, std::vector<std::string>,
                              std::vector<std::pair<int, int>>, float, bool, int64_t, bool>;
using TemplateRow = std::tuple<std::vector<std::pair<int, int>>, decltype(Template::target),
                               std::vector<std::pair<int, int>>, float, bool>;
using NodeRow = std::tuple<int, int, std::vector<int>, Symbol, Symbol, float, float>;
using Odds = nb::ndarray<const float, nb::ndim<2>, nb::c_contig>;

Sentence make_sentence(std::vector<std::string> words, Symbols ids,
                       const std::vector<TermRow>& terms, const std::vector<NodeRow>& tree,
                       bool is_fragment, std::vector<ExampleRow> examples,
                       const std::vector<TemplateRow>& templates) {
  Sentence sentence{std::move(words), std::move(ids), {}, {}, {}, is_fragment, {}, {}};
  for (const auto& [gaps, target, links, similarity, is_lesson] : templates) {
    Template& one =
        sentence.templates.emplace_back(Template{{}, target, links, similarity, is_lesson});
    for (const auto& [begin, end] : gaps) one.gaps.push_back({begin, end});
  }
  for (auto& [source, target, links, similarity, is_lesson, batch, is_proposal] : examples) {
    sentence.examples.push_back({std::move(source), std::move(target), std::move(links), similarity,
                                 is_lesson, batch, is_proposal});
  }
  for (const auto& [begin, end, target, values, exclusive, is_learned] : terms) {
    Term& term = sentence.terms.emplace_back(Term{{begin, end}, target, {}, exclusive, is_learned});
    for (const auto& [id, value] : values) term.values.push_back({id, value});
  }
  for (const auto& [begin, end, children, open, gap, monotone, swap] : tree) {
    sentence.tree.push_back({{begin, end}, children, open, gap, monotone, swap});
  }
  return sentence;
}

nb::tuple translate(PythonGrammar& self, const Sentence& sentence, const SearchOptions& options,
                    size_t size, bool with_rules, size_t contenders, double reach) {
  const TrimAfter trim{self.grammar};
  nb::list translations, derivations, descriptions;
  std::vector<double> features;
  std::map<std::pair<const ScoredRule*, const Placement*>, size_t> described;
  std::unordered_map<const Word*, nb::object> texts;
  decode(self.grammar, sentence, options, {size, contenders, reach}, [&](const Decoded& decoded) {
    nb::list tokens, rules;
    for (const auto& [word, source, rule, score, posterior] : decoded.tokens) {
      nb::object& text = texts[word];
      if (!text.is_valid()) text = to_text(word->text);
      tokens.append(nb::make_tuple(text, source, rule, score, posterior));
    }
    translations.append(tokens);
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

// Returns the source keys of the stored rules that the search would consider for a sentence.
nb::list matching_keys(PythonGrammar& self, const Sentence& sentence,
                       const SearchOptions& options) {
  const TrimAfter trim{self.grammar};
  check(sentence, options);
  self.grammar.scorers.start(sentence, options.beam);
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

}  // namespace

void bind_search(nb::module_& module, nb::class_<PythonGrammar>& grammar) {
  using namespace nb::literals;
  nb::enum_<System>(module, "System")
      .value("NORMALIZED", System::kNormalized)
      .value("HIERO", System::kHiero)
      .value("GLUED", System::kGlued)
      .value("TREE", System::kTree)
      .value("IBM", System::kIbm)
      .value("ITG", System::kItg)
      .value("IST_ITG", System::kIstItg)
      .value("SUBTREE", System::kSubtree)
      .value("ITG_WINDOW", System::kItgWindow);

  nb::class_<SearchOptions>(module, "SearchOptions")
      .def(nb::init<System, int, int, size_t, double, double, bool>(), "system"_a,
           "reordering_limit"_a, "rule_span"_a, "beam"_a, "threshold"_a, "sharpness"_a,
           "orients_gap_rules"_a = false);

  nb::class_<Sentence>(module, "Sentence")
      .def(nb::new_(&make_sentence), "words"_a, "ids"_a, "terms"_a, "tree"_a, "is_fragment"_a,
           "examples"_a, "templates"_a)
      .def("set_joint_rows",
           [](Sentence& self, std::vector<std::vector<uint32_t>> rows) {
             self.joint_rows = std::move(rows);
           })
      .def("set_log_odds", [](Sentence& self, Odds odds) {
        self.log_odds.assign(odds.data(), odds.data() + odds.size());
      });

  grammar.def("search", &translate).def("matching_keys", &matching_keys);
}

}  // namespace hiero
