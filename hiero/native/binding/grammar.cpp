// Opening and reading a grammar, as Python sees them.
#include "binding/joint_network.hpp"
#include "binding/kenlm_backend.hpp"
#include "binding/python_grammar.hpp"

namespace hiero {
namespace {

void each_rule(PythonGrammar& self, nb::bytes key, nb::callable visit) {
  Grammar& grammar = self.grammar;
  const TrimAfter trim{grammar};
  grammar.reader.each_rule(
      view(key), SIZE_MAX, [&](const StoredRule& rule, const RuleFeatures& found, Count total) {
        nb::list target, values;
        for (const Symbol symbol : found.target) {
          target.append(symbol < kFirstWord ? nb::cast(symbol - kGap)
                                            : to_text(grammar.scorers.words[symbol]->text));
        }
        for (const auto& [id, value] : found.values) values.append(nb::make_tuple(id, value));

        visit(nb::make_tuple(nb::tuple(target), found.occurrence.links, values,
                             nb::tuple(to_list(found.orientations)),
                             nb::make_tuple(rule.count, total, rule.target_count),
                             grammar.policy().is_banned(view(key), rule.target)));
      });
}

// Returns a phrase's commonest translations, each with its relative frequency. An imported model
// has no counts, so it gives its best translations, with the softmax of their scores.
nb::list translations(PythonGrammar& self, const Symbols& source, size_t wanted) {
  Grammar& grammar = self.grammar;
  const TrimAfter trim{grammar};
  Bytes key;
  put_source(key, source);
  nb::list found;
  if (grammar.rules.options.is_imported) {
    const ScoredSide side = grammar.rules.side(key, Requirements(grammar.policy()));
    if (side.groups.empty()) return found;
    const Slice<ScoredRule> rules = side.groups[0].rules;
    double best = -INFINITY, total = 0;
    for (const ScoredRule& rule : rules) best = std::max(best, rule.score);
    for (const ScoredRule& rule : rules) total += std::exp(rule.score - best);
    for (size_t at = 0; at < std::min(wanted, rules.size()); ++at) {
      nb::list words;
      for (const Word* word : rules[at].words) words.append(to_text(word->text));
      found.append(nb::make_tuple(words, std::exp(rules[at].score - best) / total));
    }
    return found;
  }
  SideRules side = grammar.index.common_rules(key);
  grammar.reader.move_commonest_first(side.rules, wanted);
  side.rules.resize(std::min(side.rules.size(), wanted));
  Symbols target;
  for (const StoredRule& rule : side.rules) {
    read_symbols(rule.target, target);
    nb::list words;
    for (const Symbol id : target) words.append(to_text(grammar.scorers.words[id]->text));
    found.append(nb::make_tuple(words, double(rule.count) / double(side.count)));
  }
  return found;
}

// Returns two lists: the marginal counts in the lexicon of the source words, and of the target
// words.
nb::tuple word_counts(PythonGrammar& self, const Symbols& source, const Symbols& target) {
  const TrimAfter trim{self.grammar};
  nb::list sources, targets;
  for (const Symbol id : source)
    sources.append(id ? self.grammar.reader.lexicon.total(id, kAnyWord) / kUnit : 0);
  for (const Symbol id : target)
    targets.append(id ? self.grammar.reader.lexicon.total(kAnyWord, id) / kUnit : 0);
  return nb::make_tuple(sources, targets);
}

// Returns a WordPair for every source word with every target word, as raw floats.
nb::bytes word_pairs(PythonGrammar& self, const Symbols& source, const Symbols& target) {
  const TrimAfter trim{self.grammar};
  std::vector<WordPair> pairs;
  for (const Symbol from : source) {
    for (const Symbol to : target) pairs.push_back(self.grammar.reader.lexicon(from, to));
  }
  return nb::bytes(pairs.data(), pairs.size() * sizeof(WordPair));
}

}  // namespace

void bind_grammar(nb::module_& module) {
  using namespace nb::literals;
  nb::class_<GrammarOptions>(module, "GrammarOptions")
      .def(nb::init<size_t, size_t, size_t, size_t, bool, bool, bool, bool, bool, bool, bool>(),
           "gapless"_a = SIZE_MAX, "inner_gaps"_a = SIZE_MAX, "edge_gaps"_a = SIZE_MAX,
           "table_limit"_a = SIZE_MAX, "best_alignment"_a = true, "has_labels"_a = false,
           "orient_invented"_a = false, "conserves_atoms"_a = false, "is_imported"_a = false,
           "checks_meaning"_a = false, "by_placement"_a = false);

  using Joint = PythonJointNetwork;
  nb::class_<Joint>(module, "JointNetwork")
      .def(nb::init<Joint::Table, Joint::Table, Joint::Vector, const std::vector<Joint::Matrix>&>())
      .def("score", &Joint::score);

  nb::class_<PythonGrammar> grammar(module, "Grammar");
  bind_search(module, grammar);
  bind_meaning(module, grammar);
  grammar.def(nb::init<nb::object, GrammarOptions, size_t>())
      .def("add_model",
           [](PythonGrammar& self, nb::object model, nb::object state_type, nb::object spell) {
             self.grammar.add_model(std::make_unique<KenlmBackend>(model, state_type, spell));
           })
      .def(
          "add_joint_model",
          [](PythonGrammar& self, const PythonJointNetwork& network, nb::object row_of) {
            self.grammar.add_joint_model(network.network(), [row_of](View word) {
              return nb::cast<uint32_t>(row_of(to_text(word)));
            });
          },
          nb::keep_alive<1, 2>())
      .def("set_word_forms",
           [](PythonGrammar& self, nb::object forms_of) {
             self.grammar.set_word_forms([forms_of](View word) {
               return nb::cast<std::vector<std::string>>(forms_of(to_text(word)));
             });
           })
      .def("set_weights",
           [](PythonGrammar& self, std::vector<double> weights) {
             self.grammar.set_weights(std::move(weights));
           })
      .def("set_candidates",
           [](PythonGrammar& self, size_t gapless, size_t inner_gaps, size_t edge_gaps) {
             self.grammar.set_candidates(gapless, inner_gaps, edge_gaps);
           })
      .def("set_revision",
           [](PythonGrammar& self, const std::vector<Tier>& tiers, nb::list banned) {
             std::set<Bytes> keys;
             for (nb::handle key : banned) keys.emplace(view(key));
             self.grammar.set_revision(tiers, std::move(keys));
           })
      .def("lend_lexicon",
           [](PythonGrammar& self) {
             self.grammar.scorers.features.lend(self.grammar.reader.lexicon,
                                                self.grammar.scorers.words);
           })
      .def("cache_bytes", [](const PythonGrammar& self) { return self.grammar.bytes(); })
      .def("each_rule", &each_rule)
      .def("translations", &translations)
      .def("word_counts", &word_counts)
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
