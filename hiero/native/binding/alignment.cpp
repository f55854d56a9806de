// Word alignment, as Python sees it.
#include "alignment/numbering.hpp"
#include "alignment/sampler.hpp"
#include "binding/conversions.hpp"

namespace hiero {
namespace {

using namespace alignment;
using Cells = nb::ndarray<const WordId, nb::ndim<1>, nb::c_contig>;
using Memory = nb::ndarray<uint8_t, nb::ndim<1>, nb::c_contig>;
using ReadOnlyMemory = nb::ndarray<const uint8_t, nb::ndim<1>, nb::c_contig>;

// Runs a method of a sampler, which only reads the counts.
template <Bytes (LinkSampler::*method)(const WordId*, size_t, View)>
nb::bytes with_sampler(ReadOnlyMemory block, Sweep sweep, uint64_t seed, Cells cells,
                       nb::bytes choices) {
  const LinkCounts counts(reinterpret_cast<char*>(const_cast<uint8_t*>(block.data())),
                          block.size());
  return to_python(
      (LinkSampler(counts, sweep, seed).*method)(cells.data(), cells.size(), view(choices)));
}

}  // namespace

void bind_alignment(nb::module_& module) {
  nb::enum_<Sweep>(module, "Sweep")
      .value("RANDOM", Sweep::kRandom)
      .value("WORDS", Sweep::kWords)
      .value("JUMPS", Sweep::kJumps)
      .value("FERTILITY", Sweep::kFertility);

  nb::class_<WordNumbering>(module, "WordNumbering")
      .def(nb::init<size_t>())
      .def("deal",
           [](WordNumbering& self, nb::bytes text, size_t hands) {
             nb::list dealt;
             for (const std::vector<WordId>& cells : self.deal(view(text), hands))
               dealt.append(nb::bytes(cells.data(), cells.size() * sizeof(WordId)));
             return dealt;
           })
      .def("bytes_for",
           [](const WordNumbering& self, size_t pair_bytes) {
             return LinkCounts::bytes_for(self.size(), pair_bytes);
           })
      .def("create_counts", [](const WordNumbering& self, Memory block) {
        self.create_counts(reinterpret_cast<char*>(block.data()), block.size());
      });

  module.def("sample_choices", &with_sampler<&LinkSampler::sample>);
  module.def("choose_links", &with_sampler<&LinkSampler::align>);
  module.def("replace_choices", [](Memory block, Cells cells, nb::bytes before, nb::bytes drawn) {
    const View old = view(before), now = view(drawn);
    const nb::gil_scoped_release others_may_run;
    LinkCounts(reinterpret_cast<char*>(block.data()), block.size())
        .replace(cells.data(), cells.size(), old, now);
  });
}

}  // namespace hiero
