// The extension `hiero._native`. Its Python signatures are in hiero/_native.pyi.
#include "binding/conversions.hpp"
#include "coding/blocks.hpp"
#include "core/sentence.hpp"
#include "core/word_list.hpp"
#include "features/registry.hpp"
#include "neural/joint_scorer.hpp"

NB_MODULE(_native, module) {
  using namespace hiero;
  nb::exception<Damaged>(module, "Damaged");

  nb::set_leak_warnings(false);  // A model that is still open at exit is no fault.
  module.attr("NO_LIMIT") = SIZE_MAX;
  module.attr("COMMON_RULES") = kCommonRules;
  module.attr("UNIT") = kUnit;
  module.attr("FIRST_GAP") = kGap;
  module.attr("FIRST_WORD") = kFirstWord;
  module.attr("MAX_SYMBOLS") = kMaxSymbols;
  module.attr("MAX_WORDS") = kMaxWords;
  module.attr("JOINT_FARTHEST") = JointNetwork::kFarthest;
  module.attr("JOINT_MAX_WORDS") = JointScorer::kMaxPlaces - 2;
  module.attr("JOINT") = to_text(kJoint);
  module.attr("HYPHEN") = to_text(kHyphen);
  module.attr("ATOM_MARK") = to_text(kAtomMark);
  const FeatureSet features = registered_features();
  nb::list names, of_rules, stateful;
  nb::dict weights;
  for (const auto& [feature, kind] : features.entries()) {
    names.append(feature.name);
    if (kind == FeatureSet::Kind::kRule) of_rules.append(feature.name);
    if (kind == FeatureSet::Kind::kStateful) stateful.append(feature.name);
    if (feature.weight) weights[feature.name] = *feature.weight;
  }
  module.attr("FEATURES") = nb::tuple(names);
  module.attr("RULE_FEATURES") = nb::tuple(of_rules);
  module.attr("STATEFUL_FEATURES") = nb::tuple(stateful);
  module.attr("FEATURE_WEIGHTS") = weights;

  nb::enum_<Table>(module, "Table", nb::is_arithmetic())
      .value("RULES", kRules)
      .value("RARE_RULES", kRareRules)
      .value("SINGLE_RULES", kSingleRules)
      .value("TARGETS", kTargets)
      .value("LEXICON", kLexicon);

  module.def("text_hash", &text_hash);
  nb::class_<WordList>(module, "WordList")
      .def(nb::new_([](nb::bytes lines) { return WordList(view(lines)); }))
      .def("__len__", &WordList::size)
      .def("__contains__", [](const WordList& self, View word) { return bool(self.find(word)); })
      .def("find", &WordList::find);
  bind_alignment(module);
  bind_building(module);
  bind_corpus(module);
  bind_grammar(module);
  bind_guarding(module);
  bind_paged_lm(module);
  bind_pruning(module);
  bind_tables(module);
  bind_training(module);
  bind_updating(module);
}
