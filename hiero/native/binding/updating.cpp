// Writing, merging and checking tiers, as Python sees them.
#include "binding/python_grammar.hpp"
#include "updating/audit.hpp"
#include "updating/changes.hpp"
#include "updating/merge.hpp"

namespace hiero {

void bind_updating(nb::module_& module) {
  nb::class_<Changes, CountSink>(module, "Changes")
      .def(nb::init<>())
      .def("add_word_pair",
           [](Changes& self, nb::bytes key, Count count) { self.add_word_pair(view(key), count); })
      .def("replace_rule", [](Changes& self, nb::bytes source,
                              nb::bytes row) { self.replace_rule(view(source), view(row)); })
      .def("write_tier", [](Changes& self, PythonGrammar& python, nb::callable blocks) {
        Grammar& grammar = python.grammar;
        const TrimAfter trim{grammar};
        const auto hash_of = [&](Symbol id) { return grammar.scorers.words[id]->hash; };
        return std::exchange(self, {}).write_tier(grammar.index, kCommonRules, hash_of,
                                                  block_sink(blocks));
      });

  module.def("merge_tiers", [](nb::object store, const std::vector<Tier>& tiers, Table table,
                               nb::bytes from, size_t budget, nb::callable blocks) {
    PythonSource source(store);
    return to_python(merge_tiers(source, tiers, table, view(from), budget, block_sink(blocks)));
  });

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
}

}  // namespace hiero
