// Queries a kenlm.Model through its Python interface, the only one that the package has.
#pragma once

#include "binding/conversions.hpp"
#include "core/flat_map.hpp"
#include "lm/language_model.hpp"

namespace hiero {

class KenlmBackend : public LmBackend {
 public:
  // `spell` maps a target word to its spelling in the model.
  KenlmBackend(nb::object model, nb::object state_type, nb::object spell)
      : model_(model),
        base_score_(model.attr("BaseScore")),
        state_type_(state_type),
        spell_(spell) {
    clear_states();
    clear_tokens();
  }

  LmToken token(View word, bool& known) override {
    const nb::object name = spell_(to_text(word));
    known = nb::cast<bool>(model_.attr("__contains__")(name));
    // The model treats all unknown words alike, so they share one token and its cache entries.
    const nb::object spelled = known ? name : nb::str("<unk>");
    const uint64_t hash = text_hash(nb::cast<View>(spelled));
    if (const LmToken* token = token_numbers_.find(hash)) return *token;
    tokens_.push_back(spelled);
    return token_numbers_.put(hash, LmToken(tokens_.size() - 1));
  }

  LmStep step(LmState state, LmToken token) override {
    constexpr double kLn10 = 2.302585092994046;
    PyObject* arguments[] = {nullptr, states_[state].ptr(), tokens_[token].ptr(), spare_.ptr()};
    const nb::object log10 = nb::steal(PyObject_Vectorcall(
        base_score_.ptr(), arguments + 1, 3 | PY_VECTORCALL_ARGUMENTS_OFFSET, nullptr));
    if (!log10.is_valid()) throw nb::python_error();
    // A model may hold minus infinity, which is clamped so that scores can still be compared.
    return {float(std::max(PyFloat_AsDouble(log10.ptr()), -1000.0) * kLn10), number_spare()};
  }

  void clear_tokens() override {
    tokens_ = {nb::str("</s>")};
    token_numbers_.clear();
  }

  void clear_states() override {
    states_ = {};
    state_numbers_.clear();
    for (const char* write : {"NullContextWrite", "BeginSentenceWrite"}) {
      model_.attr(write)(states_.emplace_back(state_type_()));
    }
    state_numbers_.put(nb::hash(states_[kNoContext]) & kHashMask, kNoContext);
    spare_ = state_type_();
  }

  size_t bytes() const override {
    constexpr size_t kObject = 80;
    return kObject * (states_.size() + tokens_.size()) + state_numbers_.bytes() +
           token_numbers_.bytes();
  }

 private:
  static constexpr uint64_t kHashMask = ~uint64_t{0} >> 1;

  // Returns the number of the state that kenlm has written into `spare_`. States are identified by
  // kenlm's 64-bit hash of their words, which determine the rest of a state.
  LmState number_spare() {
    const uint64_t hash = nb::hash(spare_) & kHashMask;
    if (const LmState* known = state_numbers_.find(hash)) return *known;
    states_.push_back(std::exchange(spare_, state_type_()));
    return state_numbers_.put(hash, LmState(states_.size() - 1));
  }

  nb::object model_, base_score_, state_type_, spell_, spare_;
  std::vector<nb::object> states_, tokens_;
  FlatMap<LmState> state_numbers_;
  FlatMap<LmToken> token_numbers_;
};

}  // namespace hiero
