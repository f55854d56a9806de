// Word alignment, as Python sees it.
#include "alignment/sampler.hpp"
#include "binding/conversions.hpp"

namespace hiero {

void bind_alignment(nb::module_& module) {
  using namespace alignment;
  nb::enum_<Sweep>(module, "Sweep")
      .value("RANDOM", Sweep::kRandom)
      .value("WORDS", Sweep::kWords)
      .value("JUMPS", Sweep::kJumps)
      .value("FERTILITY", Sweep::kFertility);

  nb::class_<LinkSampler>(module, "LinkSampler")
      .def(nb::init<size_t, size_t>())
      .def("start", &LinkSampler::start)
      .def("sample",
           [](LinkSampler& self, nb::bytes text, nb::bytes choices) {
             return to_python(self.sample(view(text), view(choices)));
           })
      .def("align", [](LinkSampler& self, nb::bytes text, nb::bytes choices) {
        return to_python(self.align(view(text), view(choices)));
      });
}

}  // namespace hiero
