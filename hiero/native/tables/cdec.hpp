// Lines of cdec's grammars, and of Joshua's, which differ only in their unnamed values.
//
//   [X] ||| [X,1] de [X,2] ||| [X,2] 's [X,1] ||| EgivenF=0.3 CountEF=0.7 ||| 1-1
#pragma once

#include <map>

#include "tables/cdec_lexer.hpp"
#include "tables/line_parser.hpp"

namespace hiero {

class CdecParser : public LineParser {
 public:
  using LineParser::LineParser;

 private:
  enum Field { kLeft, kSource, kTarget, kValues, kAlignment, kFields };

  void fill(View line) override {
    split_cdec_fields(line, fields_);
    if (fields_.size() <= kTarget) throw BadLine("expected [X] ||| source ||| target ||| features");
    fields_.resize(kFields);
    read_label(fields_[kLeft]);
    read_source();
    read_target();
    TextLinks& links = rule_.links;
    read_.links(fields_[kAlignment], source_.size(), target_.size(), links);
    const auto has_gap = [&](std::pair<int, int> link) {
      return rule_.source[link.first].is_gap() || rule_.target[link.second].is_gap();
    };
    links.erase(std::remove_if(links.begin(), links.end(), has_gap), links.end());
    split_words(fields_[kValues], items_);
    format.dialect == Dialect::kJoshua ? read_joshua_values() : read_values();
  }

  void read_label(View field) {
    while (!field.empty() && is_space(field.front())) field.remove_prefix(1);
    while (!field.empty() && is_space(field.back())) field.remove_suffix(1);
    rule_.label = bracketed(field);
    if (rule_.label.empty() || rule_.label.find(',') != View::npos) {
      throw BadLine("a rule must start with its label, [X]");
    }
  }

  // A gap is `[label]` or `[label,index]`.
  void read_source() {
    split_words(fields_[kSource], source_);
    gaps_.clear();
    for (const View word : source_) {
      const View inside = bracketed(word);
      const size_t comma = inside.find(',');
      const int gap = int(gaps_.size());
      const int index = comma == View::npos ? gap + 1 : small_number(inside.substr(comma + 1), 3);
      if (inside.empty() || comma == 0 || index < 0) {
        rule_.source.push_back({unescape_syntax(word)});
        continue;
      }
      if (!gaps_.emplace(index, gap).second) {
        throw BadLine("the source has gap " + std::to_string(index) + " twice");
      }
      rule_.source.push_back({{}, gap});
      rule_.gap_labels.emplace_back(inside.substr(0, comma));
    }
  }

  // A gap is `[index]` or `[label,index]`.
  void read_target() {
    const auto unpaired = [] {
      return BadLine("the target must have each of the source's gaps once, by its number");
    };
    split_words(fields_[kTarget], target_);
    for (const View word : target_) {
      const View inside = bracketed(word);
      const size_t comma = inside.find(',');
      const View digits = comma == View::npos ? inside : inside.substr(comma + 1);
      const int index = small_number(digits, 2);
      if (comma == 0 || index < 0 || digits[0] == '0') {
        rule_.target.push_back({unescape_syntax(word)});
        continue;
      }
      const auto gap = gaps_.extract(index);
      if (!gap) throw unpaired();
      rule_.target.push_back({{}, gap.mapped()});
    }
    if (!gaps_.empty()) throw unpaired();
  }

  // cdec numbers an unnamed value by its position among all the values, named or not.
  void read_values() {
    values_.clear();
    for (const View item : items_) lex_values(item, values_);
    for (size_t i = 0; i < values_.size(); ++i) {
      const auto [name, text] = values_[i];
      rule_.set(name.empty() ? unnamed(i) : std::string(name), read_.number(text));
    }
  }

  // Joshua numbers the unnamed values among themselves, and negates them.
  void read_joshua_values() {
    size_t position = 0;
    for (const View item : items_) {
      const auto [name, text] = split_at_last_equals(item);
      const double value = read_.number(text);
      name.empty() ? rule_.set(unnamed(position++), -value) : rule_.set(std::string(name), value);
    }
  }

  std::string unnamed(size_t position) const { return format.prefix + std::to_string(position); }

  std::map<int, int> gaps_;  // Maps each gap's written index to its number in source order.
  std::vector<NamedText> values_;
};

inline void put_cdec_line(Bytes& out, const TextRule& rule) {
  LineWriter line(out);
  line.item().append("[X]");
  for (const TextSide* side : {&rule.source, &rule.target}) {
    line.next_field();
    for (const TextSymbol& symbol : *side) {
      if (symbol.is_gap()) {
        line.item().append("[X,").append(std::to_string(symbol.gap + 1)).push_back(']');
      } else {
        put_syntax_escaped(line.item(), symbol.word);
      }
    }
  }
  line.next_field();
  for (const auto& [name, value] : rule.features) {
    if (value) line.named(name, '=', value);
  }
  for (size_t i = 0; i < rule.counts.size(); ++i) {
    if (rule.counts[i]) line.named(kCountNames[i], '=', rule.counts[i]);
  }
  line.orientations(rule, '=');
  if (!rule.links.empty()) line.next_field();
  line.links(rule.links);
  out.push_back('\n');
}

}  // namespace hiero
