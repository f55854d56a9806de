// Checking the meaning of a translation, as Python sees it.
#include "binding/python_grammar.hpp"

namespace hiero {
namespace {

using Texts = std::vector<std::string>;

void set_polarity(PythonGrammar& self, const Negators& source, const Negators& target,
                  const std::vector<std::pair<Texts, Texts>>& opposites) {
  Polarity polarity{source, target, {}};
  for (const auto& [sources, targets] : opposites) {
    for (const std::string& one : sources) {
      for (const std::string& other : targets) polarity.add_opposites(one, other);
    }
  }
  self.grammar.set_polarity(std::move(polarity));
}

// Returns a `_Review`, which hiero/_native.pyi describes.
nb::tuple review(PythonGrammar& self, const Symbols& source, const Texts& words,
                 const std::vector<int>& links) {
  const TrimAfter trim{self.grammar};
  RuleReader& reader = self.grammar.reader;
  Symbols target;
  nb::list faults, probabilities;
  for (const Word* word : reader.words.look_up(words)) {
    const int at = links.at(target.size());
    const Symbol from = at < 0 ? 0 : source.at(at);
    probabilities.append(from && word->id ? reader.lexicon(from, word->id).target_given_source : 0);
    target.push_back(word->id);
  }
  const auto linked = [&](int from, int to) { return links[to] == from; };
  for (const Fault& fault : reader.meaning.faults(source, target, linked))
    faults.append(nb::make_tuple(fault.kind, fault.source, fault.target));
  return nb::make_tuple(faults, probabilities);
}

}  // namespace

void bind_meaning(nb::module_& module, nb::class_<PythonGrammar>& grammar) {
  using namespace nb::literals;
  nb::enum_<Fault::Kind>(module, "Fault")
      .value("NEGATION", Fault::kNegation)
      .value("IMPLIED_NEGATION", Fault::kImpliedNegation)
      .value("DROPPED", Fault::kDropped)
      .value("ADDED", Fault::kAdded);
  nb::class_<Negators>(module, "Negators")
      .def(nb::init<const Texts&, const Texts&, Texts>(), "strong"_a, "weak"_a, "prefixes"_a);
  grammar.def("set_polarity", &set_polarity).def("review", &review);
}

}  // namespace hiero
