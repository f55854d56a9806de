// Reading and writing tables of rules, as Python sees them.
#include <nanobind/stl/array.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/set.h>
#include <nanobind/stl/unique_ptr.h>
#include <nanobind/stl/unordered_map.h>

#include "binding/python_grammar.hpp"
#include "tables/exporter.hpp"
#include "tables/importer.hpp"
#include "tables/spool.hpp"

namespace hiero {
namespace {

constexpr size_t kChunkBytes = 1 << 16;

void raise_bad_line(const std::exception_ptr& thrown, void* type) {
  try {
    std::rethrow_exception(thrown);
  } catch (const BadLine& error) {
    PyErr_SetObject(static_cast<PyObject*>(type), to_text(error.cause).ptr());
  }
}

TableFormat table_format(nb::handle format) {
  TableFormat found{nb::cast<Dialect>(format.attr("dialect")),
                    nb::cast<std::vector<std::string>>(format.attr("scores")),
                    nb::cast<bool>(format.attr("hierarchical")),
                    nb::cast<std::string>(format.attr("prefix")),
                    {},
                    nb::cast<bool>(format.attr("by_target"))};
  for (nb::handle column : format.attr("columns")) {
    found.columns.push_back(column.is_none() ? -1 : nb::cast<int>(column));
  }
  if (found.dialect == Dialect::kReordering && found.columns.size() != Occurrence::kOrientations) {
    throw std::invalid_argument("each orientation needs a column, or None");
  }
  return found;
}

std::unique_ptr<LineParser> make_parser(nb::handle format, nb::callable number,
                                        nb::callable links) {
  return line_parser(table_format(format),
                     {[number](View text) { return nb::cast<double>(number(text)); },
                      [links](View text, size_t sources, size_t targets) {
                        return nb::cast<TextLinks>(links(text, sources, targets));
                      }});
}

nb::tuple side_tuple(const TextSide& side) {
  nb::list symbols;
  for (const TextSymbol& symbol : side) {
    symbols.append(symbol.is_gap() ? nb::cast(symbol.gap) : to_text(symbol.word));
  }
  return nb::tuple(symbols);
}

nb::tuple parse(LineParser& parser, View line) {
  const TextRule& rule = parser.parse(line);
  return nb::make_tuple(side_tuple(rule.source), side_tuple(rule.target), rule.links, rule.features,
                        rule.counts, rule.orientations, rule.label, rule.gap_labels);
}

void export_rules(PythonGrammar& self, nb::iterable keys, nb::handle format,
                  std::map<uint32_t, std::string> names, nb::callable quote, nb::callable write) {
  Exporter exporter(table_format(format), std::move(names),
                    [&](View word) { return nb::cast<std::string>(quote(word)); });
  Bytes chunk;
  for (nb::handle key : keys) {
    const TrimAfter trim{self.grammar};
    exporter.put_side(chunk, self.grammar.reader, self.grammar.policy(), view(key));
    if (chunk.size() < kChunkBytes) continue;
    write(to_python(chunk));
    chunk.clear();
  }
  write(to_python(chunk));
}

AddWords add_words(nb::callable add) {
  return [add](const std::vector<View>& words) {
    const nb::object texts = nb::cast(words), by_text = add(texts);
    Symbols ids;
    for (nb::handle text : texts) ids.push_back(nb::cast<Symbol>(by_text[text]));
    return ids;
  };
}

void import_rules(const RunRange& records, bool joins, CountSink& sink, nb::callable add_sources,
                  nb::callable add_targets, nb::callable progress) {
  Importer(sink, add_words(add_sources), add_words(add_targets), [&](size_t done) {
    progress(done);
  }).run(records, joins);
}

}  // namespace

void bind_tables(nb::module_& module) {
  using namespace nb::literals;
  const nb::object bad_line = nb::steal(PyErr_NewException("hiero._native.BadLine", {}, {}));
  module.attr("BadLine") = bad_line;
  nb::register_exception_translator(raise_bad_line, bad_line.ptr());

  nb::enum_<Dialect>(module, "Dialect")
      .value("MOSES", Dialect::kMoses)
      .value("CDEC", Dialect::kCdec)
      .value("JOSHUA", Dialect::kJoshua)
      .value("REORDERING", Dialect::kReordering);

  nb::class_<LineParser>(module, "LineParser").def("parse", &parse);
  module.def("line_parser", &make_parser);

  nb::class_<Spool>(module, "Spool")
      .def(
          "__init__",
          [](Spool* self, size_t memory, nb::callable write, const std::vector<std::string>& known,
             std::optional<Spool::Weights> weights) {
            // A whole record may be too long for a frame's key, so only its start is used.
            const auto frames = [write](View key, View frame) {
              write(to_python(key.substr(0, kRecordKeyBytes)), to_python(frame));
            };
            new (self) Spool(memory, frames, known, std::move(weights));
          },
          "memory"_a, "frames"_a, "known"_a, "weights"_a.none())
      .def("add", &Spool::add)
      .def("flush", &Spool::flush)
      .def_ro("features", &Spool::features)
      .def_ro("entities", &Spool::entities)
      .def_ro("longest_source", &Spool::longest_source);

  module.def("export_rules", &export_rules);
  module.def("import_rules", &import_rules);
}

}  // namespace hiero
