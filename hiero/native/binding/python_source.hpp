// A store that is written in Python (the protocol is in hiero/grammar/source.py).
#pragma once

#include "binding/conversions.hpp"
#include "grammar/source.hpp"

namespace hiero {

class PythonSource : public RuleSource {
 public:
  explicit PythonSource(nb::object source) : source_(std::move(source)) {}

  BlockRow block(Table table, View key) override {
    const nb::object row = source_.attr("block")(table, to_python(key));
    return {Bytes(view(row[0])), Bytes(view(row[1])), Bytes(view(row[2]))};
  }

  std::string source_word(Symbol id) override {
    return nb::cast<std::string>(source_.attr("source_word")(id));
  }

  std::vector<std::string> target_words(const Symbols& ids) override {
    return nb::cast<std::vector<std::string>>(source_.attr("target_words")(ids));
  }

  ChangedCounts changed_counts(Table table, View first, View limit) override {
    return counts(source_.attr("changed_counts")(table, to_python(first), to_python(limit)));
  }

  ChangedCounts changed_targets_from(View first, size_t rows) override {
    return counts(source_.attr("changed_targets_from")(to_python(first), rows));
  }

  std::vector<Count> changed_targets(const std::vector<View>& keys) override {
    nb::list wanted;
    for (const View key : keys) wanted.append(to_python(key));
    return nb::cast<std::vector<Count>>(source_.attr("changed_targets")(wanted));
  }

  std::vector<Bytes> changed_rules(View source, bool all) override {
    std::vector<Bytes> rows;
    for (nb::handle row : source_.attr("changed_rules")(to_python(source), all)) {
      rows.emplace_back(view(row));
    }
    return rows;
  }

  std::optional<Bytes> changed_rule(View source, View target) override {
    const nb::object row = source_.attr("changed_rule")(to_python(source), to_python(target));
    if (row.is_none()) return std::nullopt;
    return Bytes(view(row));
  }

 private:
  static ChangedCounts counts(const nb::object& rows) {
    ChangedCounts found;
    found.reserve(nb::len(rows));
    for (nb::handle row : rows) found.emplace_back(view(row[0]), nb::cast<Count>(row[1]));
    return found;
  }

  nb::object source_;
};

}  // namespace hiero
