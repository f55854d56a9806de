// What all the bindings share.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include "building/table_writer.hpp"

namespace nb = nanobind;

namespace hiero {

inline nb::bytes to_python(View bytes) { return nb::bytes(bytes.data(), bytes.size()); }

// Views a Python bytes object. The view is valid while the object lives.
inline View view(nb::handle object) {
  const auto bytes = nb::cast<nb::bytes>(object);
  return {bytes.c_str(), bytes.size()};
}

inline nb::str to_text(View text) { return nb::str(text.data(), text.size()); }

template <class Items>
nb::list to_list(const Items& items) {
  nb::list list;
  for (const auto& item : items) list.append(item);
  return list;
}

inline BlockSink block_sink(nb::callable write) {
  return [write](Table table, View key, View block) {
    write(table, to_python(key), to_python(block));
  };
}

void bind_alignment(nb::module_& module);
void bind_building(nb::module_& module);
void bind_corpus(nb::module_& module);
void bind_grammar(nb::module_& module);
void bind_guarding(nb::module_& module);
void bind_paged_lm(nb::module_& module);
void bind_pruning(nb::module_& module);
void bind_tables(nb::module_& module);
void bind_training(nb::module_& module);
void bind_updating(nb::module_& module);

}  // namespace hiero
