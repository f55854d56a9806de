// A matrix of floats that someone else owns.
#pragma once

#include <cstddef>

namespace hiero {

struct MatrixView {
  const float* data;
  size_t rows, columns;
  ptrdiff_t row_step, column_step;

  static MatrixView by_rows(const float* data, size_t rows, size_t columns) {
    return {data, rows, columns, ptrdiff_t(columns), 1};
  }

  // Whether the rows follow each other without gaps. A step along a single line can be anything.
  bool is_by_rows() const {
    return (columns < 2 || column_step == 1) && (rows < 2 || row_step == ptrdiff_t(columns));
  }

  const float* at(size_t row, size_t column) const {
    return data + ptrdiff_t(row) * row_step + ptrdiff_t(column) * column_step;
  }
  MatrixView transposed() const { return {data, columns, rows, column_step, row_step}; }
};

}  // namespace hiero
