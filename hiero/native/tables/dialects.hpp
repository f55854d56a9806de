// Reading and writing a line in whichever dialect a format names.
#pragma once

#include <memory>

#include "tables/cdec.hpp"
#include "tables/reordering.hpp"

namespace hiero {

inline std::unique_ptr<LineParser> line_parser(const TableFormat& format, FieldReader reader) {
  switch (format.dialect) {
    case Dialect::kMoses:
      return std::make_unique<MosesParser>(format, std::move(reader));
    case Dialect::kReordering:
      return std::make_unique<ReorderingParser>(format, std::move(reader));
    default:
      return std::make_unique<CdecParser>(format, std::move(reader));
  }
}

// Appends the rule's line, including its newline.
inline void put_line(Bytes& out, const TextRule& rule, const TableFormat& format) {
  switch (format.dialect) {
    case Dialect::kMoses:
      return put_moses_line(out, rule, format);
    case Dialect::kReordering:
      return put_reordering_line(out, rule, format);
    default:
      return put_cdec_line(out, rule);
  }
}

}  // namespace hiero
