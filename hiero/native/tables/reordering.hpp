// Lines of Moses's lexicalised reordering tables: source, perhaps target, and probabilities.
#pragma once

#include "tables/moses.hpp"

namespace hiero {

inline size_t column_count(const TableFormat& format) {
  return size_t(1 + *std::max_element(format.columns.begin(), format.columns.end()));
}

// The rules that this parser returns have only their two sides and orientations.
class ReorderingParser : public LineParser {
 public:
  using LineParser::LineParser;

 private:
  void fill(View line) override {
    append_fields(line, fields_);
    const size_t scores = format.by_target ? 2 : 1;
    if (fields_.size() <= scores) {
      throw BadLine("expected " + std::to_string(scores + 1) + " fields separated by |||");
    }
    split_words(fields_[scores], items_);
    logs_.clear();
    for (const View item : items_) logs_.push_back(read_.log_probability(item));
    check_score_count(logs_.size(), column_count(format));
    for (const int column : format.columns) {
      rule_.orientations.push_back(column < 0 ? 0 : logs_[column]);
    }
    split_words(fields_[0], source_);
    split_words(format.by_target ? fields_[1] : View(), target_);
    for (const View word : source_) rule_.source.push_back({unescape(word)});
    for (const View word : target_) rule_.target.push_back({unescape(word)});
  }

  std::vector<double> logs_;
};

// The format must give each orientation a column of its own. A rule without orientations gets no
// line.
inline void put_reordering_line(Bytes& out, const TextRule& rule, const TableFormat& format) {
  if (rule.orientations.empty()) return;
  LineWriter line(out);
  put_moses_side(line, rule.source, false);
  put_moses_side(line, rule.target, false);
  const std::vector<int>& columns = format.columns;
  for (int column = 0; column < int(column_count(format)); ++column) {
    const size_t orientation = std::find(columns.begin(), columns.end(), column) - columns.begin();
    put_decimal(line.item(), std::exp(rule.orientations.at(orientation)));
  }
  out.push_back('\n');
}

}  // namespace hiero
