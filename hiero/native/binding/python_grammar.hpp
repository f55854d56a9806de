// A grammar whose store is written in Python.
#pragma once

#include "binding/python_source.hpp"
#include "features/registry.hpp"
#include "grammar/grammar.hpp"

namespace hiero {

struct PythonGrammar {
  PythonGrammar(nb::object source, GrammarOptions options, size_t budget)
      : source(std::move(source)), grammar(this->source, registered_features(), options, budget) {}

  PythonSource source;
  Grammar grammar;
};

// Trims the grammar's caches when a call ends, even by an exception. They may outgrow the budget
// during the call.
struct TrimAfter {
  Grammar& grammar;
  ~TrimAfter() { grammar.trim(); }
};

void bind_meaning(nb::module_& module, nb::class_<PythonGrammar>& grammar);
void bind_search(nb::module_& module, nb::class_<PythonGrammar>& grammar);

}  // namespace hiero
