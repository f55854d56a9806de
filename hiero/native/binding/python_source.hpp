// A store that is written in Python (the protocol is in hiero/grammar/source.py).
#pragma once

#include "binding/conversions.hpp"
#include "index/source.hpp"

namespace hiero {

class PythonSource : public RuleSource {
 public:
  explicit PythonSource(nb::object source) : source_(std::move(source)) {}

  BlockRow block(Tier tier, Table table, View key) override {
    const nb::object row = source_.attr("block")(tier, table, to_python(key));
    return {Bytes(view(row[0])), Bytes(view(row[1])), Bytes(view(row[2]))};
  }

  std::string source_word(Symbol id) override {
    return nb::cast<std::string>(source_.attr("source_word")(id));
  }

  std::vector<std::string> target_words(const Symbols& ids) override {
    return nb::cast<std::vector<std::string>>(source_.attr("target_words")(ids));
  }

  Symbols target_ids(const std::vector<std::string>& words) override {
    return nb::cast<Symbols>(source_.attr("target_ids")(words));
  }

 private:
  nb::object source_;
};

}  // namespace hiero
