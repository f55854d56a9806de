// Pruning a grammar, as Python sees it.
#include "building/pruning.hpp"

#include <nanobind/stl/array.h>
#include <nanobind/stl/function.h>

#include "binding/python_source.hpp"

namespace hiero {
namespace {

struct PythonPruner {
  PythonPruner(nb::object store, std::vector<Tier> tiers, ReadRules read, size_t pairs)
      : source(store), pruner(source, std::move(tiers), read, pairs) {}

  PythonSource source;
  Pruner pruner;
};

}  // namespace

void bind_pruning(nb::module_& module) {
  using Progress = Pruner::Progress;
  nb::class_<PythonPruner>(module, "Pruner")
      .def(nb::init<nb::object, std::vector<Tier>, ReadRules, size_t>())
      .def("survey",
           [](PythonPruner& self, Progress progress) { return self.pruner.survey(progress); })
      .def("write_rules",
           [](PythonPruner& self, int lowest, nb::callable blocks, Progress progress) {
             return self.pruner.write_rules(lowest, block_sink(blocks), progress);
           })
      .def("write_lexicon", [](PythonPruner& self, nb::callable blocks) {
        self.pruner.write_lexicon(block_sink(blocks));
      });
}

}  // namespace hiero
