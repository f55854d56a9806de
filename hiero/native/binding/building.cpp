// Extraction, sorting and block coding, as Python sees them.
#include "binding/conversions.hpp"
#include "building/extraction.hpp"
#include "building/sorting_sink.hpp"
#include "building/source_pass.hpp"
#include "building/target_pass.hpp"

namespace hiero {
namespace {

FrameWriter frame_writer(nb::callable write) {
  return [write](View key, View frame) { write(to_python(key), to_python(frame)); };
}

// Each run is a function that returns its next frame.
RunRange run_range(nb::list runs, nb::bytes low, nb::bytes high) {
  RunRange range{{}, Bytes(view(low)), Bytes(view(high))};
  for (nb::handle run : runs) {
    range.runs.push_back([next = nb::borrow(run)] { return Bytes(view(next())); });
  }
  return range;
}

void extract(CountSink& sink, const RuleLimits& limits, const Symbols& source,
             const Symbols& target, const std::vector<Links>& alignments, Count weight) {
  if (std::max(limits.max_phrase, limits.max_initial) > int(kMaxSymbols) || limits.max_gaps > 3) {
    throw std::invalid_argument("the rule limits are too high");
  }
  for (const Links& links : alignments) {
    Extractor(limits, source, target, links, weight, int(alignments.size())).run(sink);
  }
}

void add_rule(CountSink& sink, const Symbols& source, const Symbols& target, const Links& links,
              Count count, Count times, bool head_final) {
  if (source.empty() || std::max(source.size(), target.size()) > kMaxSymbols) {
    throw std::invalid_argument("a rule's side is empty or too long");
  }
  std::vector<uint64_t> sources(target.size());
  for (const auto& [from, to] : links) {
    if (size_t(from) >= source.size()) throw std::invalid_argument("a link is out of range");
    sources.at(to) |= uint64_t{1} << from;
  }
  Occurrence occurrence;
  occurrence.flags = uint8_t(head_final * Occurrence::kHeadFinal);
  for (size_t at = 0; at < target.size(); ++at) {
    if (target[at] >= kFirstWord) occurrence.links.push_back(sources[at]);
  }
  sink.add_rule(source, target, occurrence, count, times);
}

// Returns a block's keys, each with its count. In a block of rules every count is zero.
nb::list read_block(Table table, nb::bytes data) {
  const Block block(table, Bytes(view(data)));
  nb::list keys;
  for (size_t at = 0; at < block.size(); ++at) {
    keys.append(nb::make_tuple(to_python(block.key(at)), has_rules(table) ? 0 : block.count(at)));
  }
  return keys;
}

}  // namespace

void bind_building(nb::module_& module) {
  using namespace nb::literals;
  nb::class_<RuleLimits>(module, "RuleLimits")
      .def(nb::init<int, int, int, int, bool, int, bool>(), "max_phrase"_a = 0, "max_initial"_a = 0,
           "max_symbols"_a = 0, "max_gaps"_a = 0, "normalized"_a = false, "neighbour_limit"_a = 0,
           "by_placement"_a = false);

  nb::class_<CountSink>(module, "CountSink")
      .def("extract", &extract)
      .def("add_rule", &add_rule, "source"_a, "target"_a, "links"_a, "count"_a, "times"_a,
           "head_final"_a = false);

  nb::class_<SortingSink, CountSink>(module, "SortingSink")
      .def("__init__",
           [](SortingSink* self, size_t memory, nb::callable rules, nb::callable lexicon) {
             new (self) SortingSink(memory, frame_writer(rules), frame_writer(lexicon));
           })
      .def("flush", &SortingSink::flush);

  nb::class_<RunRange>(module, "RunRange")
      .def("__init__", [](RunRange* self, nb::list runs, nb::bytes low, nb::bytes high) {
        new (self) RunRange(run_range(runs, low, high));
      });

  module.def("write_lexicon", [](const RunRange& range, nb::callable blocks) {
    write_lexicon(range, block_sink(blocks));
  });

  module.def("pass_by_target", [](const RunRange& range, Count min_times, size_t memory,
                                  nb::callable frames, nb::callable blocks) {
    Sorter by_source(memory, frame_writer(frames));
    const BlockSink sink = block_sink(blocks);
    TargetPass(min_times, by_source, sink).run(range);
  });

  using Hashes = nb::ndarray<const uint64_t, nb::ndim<1>, nb::c_contig>;
  module.def("pass_by_source", [](const RunRange& range, size_t common, size_t kept, Hashes hashes,
                                  nb::callable blocks) {
    const auto hash_of = [&](Symbol id) {
      if (id >= hashes.size()) throw std::invalid_argument("a word has no hash");
      return hashes.data()[id];
    };
    const BlockSink sink = block_sink(blocks);
    return SourcePass(common, kept, hash_of, sink).run(range);
  });

  module.def("first_side", [](nb::bytes key) {
    Reader in(view(key));
    int words;
    return to_python(take_target(in, words));
  });
  module.def("read_block", &read_block);
  module.def("is_packed", [](nb::bytes block) { return is_packed(view(block)); });
}

}  // namespace hiero
