// A paged language model, under the names of kenlm's own module so that it can stand in.
#include "binding/conversions.hpp"
#include "lm/probing_lookup.hpp"
#include "lm/trie_lookup.hpp"

namespace hiero {
namespace {

View words_of(const NgramState& state) {
  return {reinterpret_cast<const char*>(state.words.data()), state.length * sizeof(uint32_t)};
}

struct FullScore {
  float log_prob;
  int ngram_length;
  bool oov;
};

}  // namespace

void bind_paged_lm(nb::module_& module) {
  nb::class_<ProbingTable>(module, "ProbingTable").def(nb::init<uint64_t, uint64_t, uint64_t>());
  nb::class_<TrieLevel>(module, "TrieLevel")
      .def(nb::init<uint64_t, uint64_t, uint64_t, uint64_t, uint64_t, int, int, int, int>());

  nb::class_<NgramState>(module, "PagedState")
      .def(nb::init<>())
      .def("__hash__", [](const NgramState& self) { return murmur_hash(words_of(self)) >> 1; });

  nb::class_<FullScore>(module, "FullScore")
      .def_ro("log_prob", &FullScore::log_prob)
      .def_ro("ngram_length", &FullScore::ngram_length)
      .def_ro("oov", &FullScore::oov);

  nb::class_<PagedModel>(module, "PagedModel")
      .def_static("probing",
                  [](int descriptor, size_t budget, std::vector<ProbingTable> tables) {
                    return PagedModel(std::make_unique<ProbingLookup>(descriptor, budget, tables),
                                      int(tables.size()) - 1);
                  })
      .def_static("trie",
                  [](int descriptor, size_t budget, uint64_t words, uint64_t unigrams,
                     std::vector<TrieLevel> levels) {
                    return PagedModel(
                        std::make_unique<TrieLookup>(descriptor, budget, words, unigrams, levels),
                        int(levels.size()) + 1);
                  })
      .def_ro("order", &PagedModel::order)
      .def("__contains__", [](PagedModel& self, View word) { return self.id(word) != 0; })
      .def("NullContextWrite", [](PagedModel&, NgramState& state) { state = {}; })
      .def("BeginSentenceWrite",
           [](PagedModel& self, NgramState& state) { state = self.sentence_start(); })
      .def("BaseScore",
           [](PagedModel& self, const NgramState& before, View word, NgramState& after) {
             return self.score(before, self.id(word), after).log10;
           })
      .def("BaseFullScore",
           [](PagedModel& self, const NgramState& before, View word, NgramState& after) {
             const uint32_t id = self.id(word);
             const auto [log10, matched] = self.score(before, id, after);
             return FullScore{log10, matched, id == 0};
           });
}

}  // namespace hiero
