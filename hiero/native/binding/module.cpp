// The extension `hiero._native`. Its Python signatures are in hiero/_native.pyi.
#include "binding/conversions.hpp"
#include "coding/blocks.hpp"
#include "grammar/features.hpp"
#include "search/sentence.hpp"

NB_MODULE(_native, module) {
  using namespace hiero;
  nb::exception<Damaged>(module, "Damaged");

  nb::set_leak_warnings(false);  // A model that is still open at exit is no fault.
  module.attr("NO_LIMIT") = SIZE_MAX;
  module.attr("UNIT") = kUnit;
  module.attr("FIRST_GAP") = kGap;
  module.attr("FIRST_WORD") = kFirstWord;
  module.attr("MAX_GAPS") = kMaxGaps;
  module.attr("MAX_SYMBOLS") = kMaxSymbols;
  module.attr("MAX_WORDS") = kMaxWords;
  nb::list names;
  for (const char* name : kFeatureNames) names.append(name);
  module.attr("FEATURES") = nb::tuple(names);

  nb::enum_<Table>(module, "Table", nb::is_arithmetic())
      .value("RULES", kRules)
      .value("RARE_RULES", kRareRules)
      .value("SOURCES", kSources)
      .value("TARGETS", kTargets)
      .value("LEXICON", kLexicon);

  module.def("text_hash", &text_hash);
  bind_building(module);
  bind_grammar(module);
}
