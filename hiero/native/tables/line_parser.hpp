// What the parsers of all dialects share.
#pragma once

#include "tables/fields.hpp"

namespace hiero {

class LineParser {
 public:
  LineParser(TableFormat format, FieldReader reader)
      : format(std::move(format)), read_(std::move(reader)) {}
  virtual ~LineParser() = default;

  // Parses a line, or throws BadLine. The rule is valid until the next call.
  const TextRule& parse(View line) {
    rule_.clear();
    fields_.clear();
    fill(line);
    if (*std::min_element(rule_.counts.begin(), rule_.counts.end()) < 0) {
      throw BadLine("a count is negative");
    }
    rule_.source_tokens = source_.size();
    rule_.is_wordless = std::all_of(source_.begin(), source_.end(), is_markup);
    return rule_;
  }

  const TableFormat format;

 protected:
  // Fills `rule_`, and leaves the source's words, as they were written, in `source_`.
  virtual void fill(View line) = 0;

  FieldReader read_;
  TextRule rule_;
  Views fields_, source_, target_, items_;
};

}  // namespace hiero
