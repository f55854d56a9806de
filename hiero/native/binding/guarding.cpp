// Wraps a language model's methods, so that damage in its file raises an error and cannot crash.
#include "binding/conversions.hpp"
#include "core/memory_faults.hpp"

namespace hiero {
namespace {

// No sound model gives a log10 score above this. A larger one could overflow the search's sums.
constexpr double kHighestScore = 100;

// The places in the list that a wrapper has as its `self`.
enum Part { kFunction, kFail, kDamagedType };

// This is a plain C function, since the search calls it for every n-gram that it has not cached.
PyObject* call_guarded(PyObject* parts, PyObject* const* arguments, Py_ssize_t count) {
  PyObject* const function = PyList_GET_ITEM(parts, kFunction);
  if (function != Py_None) {
    PyObject* result = nullptr;
    if (survives([&] { result = PyObject_Vectorcall(function, arguments, count, nullptr); })) {
      const bool is_sound =
          result ? !PyFloat_CheckExact(result) || PyFloat_AS_DOUBLE(result) <= kHighestScore
                 : !PyErr_ExceptionMatches(PyList_GET_ITEM(parts, kDamagedType));
      if (is_sound) return result;
      Py_XDECREF(result);
      PyErr_Clear();
    }
    // Each fault leaks what the interrupted call held, so the function is never called again.
    PyList_SetItem(parts, kFunction, Py_NewRef(Py_None));
  }
  return PyObject_CallNoArgs(PyList_GET_ITEM(parts, kFail));
}

}  // namespace

void bind_guarding(nb::module_& module) {
  module.def("watch_memory_faults", &watch_memory_faults);
  const nb::handle damaged = module.attr("Damaged");
  module.def("guarded", [damaged](nb::callable function, nb::callable fail) {
    static PyMethodDef method = {
        "guarded", reinterpret_cast<PyCFunction>(reinterpret_cast<void (*)()>(call_guarded)),
        METH_FASTCALL, nullptr};
    watch_memory_faults();
    const nb::list parts(nb::make_tuple(function, fail, damaged));
    return nb::steal(PyCFunction_New(&method, parts.ptr()));
  });
}

}  // namespace hiero
