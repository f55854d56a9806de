// Lines of Moses's phrase tables and rule tables.
//
//   [X][X] de [X][X] [X] ||| [X][X] of [X][X] [X] ||| 0.5 0.2 0.8 0.3 ||| 0-0 1-1 2-2 ||| 8 5 4
//
// The fields are source, target, probabilities, alignment, counts (target, source, joint), sparse
// features and properties. Only the alignment says which gap is which.
#pragma once

#include "tables/line_parser.hpp"

namespace hiero {

inline void check_score_count(size_t found, size_t expected) {
  if (found == expected) return;
  throw BadLine("there are " + std::to_string(found) + " scores, not " + std::to_string(expected));
}

class MosesParser : public LineParser {
 public:
  using LineParser::LineParser;

 private:
  enum Field { kSource, kTarget, kScores, kAlignment, kCounts, kSparse, kFields };

  void fill(View line) override {
    append_fields(line, fields_);
    if (fields_.size() <= kScores) throw BadLine("expected source ||| target ||| scores");
    fields_.resize(kFields);
    split_words(fields_[kSource], source_);
    split_words(fields_[kTarget], target_);
    read_values();
    const bool labelled = format.hierarchical;
    if (labelled) {
      const View from = last_label(source_), to = last_label(target_);
      rule_.label = label(from, to);
    }
    for (size_t i = 0; i + labelled < source_.size(); ++i) {
      rule_.source.push_back({unescape(source_[i])});
    }
    for (size_t j = 0; j + labelled < target_.size(); ++j) {
      rule_.target.push_back({unescape(target_[j])});
    }
    read_.links(fields_[kAlignment], rule_.source.size(), rule_.target.size(), rule_.links);
    if (labelled) pair_gaps();
  }

  void read_values() {
    split_words(fields_[kScores], items_);
    split_words(fields_[kSparse], sparse_);
    check_score_count(items_.size(), format.scores.size());
    if (sparse_.size() % 2) throw BadLine("sparse features must be pairs of a name and a number");
    for (size_t i = 0; i < items_.size(); ++i) {
      rule_.set(format.scores[i], read_.log_probability(items_[i]));
    }
    for (size_t i = 0; i < sparse_.size(); i += 2) {
      rule_.set(std::string(format.prefix).append(sparse_[i]), read_.number(sparse_[i + 1]));
    }
    split_words(fields_[kCounts], items_);
    for (size_t i = 0; i < std::min(items_.size(), rule_.counts.size()); ++i) {
      rule_.counts.rbegin()[i] = read_.number(items_[i]);
    }
  }

  // Numbers the gaps by the links between them, and removes those links from the rule's alignment.
  void pair_gaps() {
    const auto unpaired = [] {
      return BadLine("the alignment must pair each source gap with one target gap");
    };
    size_t word_links = 0;
    for (const auto& [i, j] : rule_.links) {
      const auto [from, to] = gap_labels(source_[i]);
      if (from.empty() == is_gap(target_[j])) throw unpaired();
      if (from.empty()) {
        rule_.links[word_links++] = {i, j};
        continue;
      }
      if (rule_.source[i].is_gap() || rule_.target[j].is_gap()) throw unpaired();
      rule_.source[i] = rule_.target[j] = {{}, int(rule_.gap_labels.size())};
      rule_.gap_labels.push_back(label(from, to));
    }
    rule_.links.resize(word_links);
    for (const Views* side : {&source_, &target_}) {
      const size_t gaps = std::count_if(side->begin(), side->end(), is_gap);
      if (gaps != rule_.gap_labels.size()) throw unpaired();
    }
  }

  // Returns the two labels of a gap written `[source][target]`, or two empty views for a word.
  static std::pair<View, View> gap_labels(View word) {
    if (word[0] != '[') return {};
    const size_t middle = word.find(']') + 1;
    const View from = bracketed(word.substr(0, middle)), to = bracketed(word.substr(middle));
    if (from.empty() || to.empty()) return {};
    return {from, to};
  }

  static bool is_gap(View word) { return !gap_labels(word).first.empty(); }

  static View last_label(const Views& side) {
    const View found = side.empty() ? View() : bracketed(side.back());
    if (found.empty()) throw BadLine("each side of a hierarchical rule must end with a label, [X]");
    return found;
  }

  static std::string label(View from, View to) {
    return from == kLabel ? std::string(to) : std::string(from).append("][").append(to);
  }

  Views sparse_;
};

// Writes a side, and starts the next field.
inline void put_moses_side(LineWriter& line, const TextSide& side, bool labelled) {
  for (const TextSymbol& symbol : side) {
    symbol.is_gap() ? void(line.item().append("[X][X]")) : put_escaped(line.item(), symbol.word);
  }
  if (labelled) line.item().append("[X]");
  line.next_field();
}

inline TextLinks with_gap_links(const TextRule& rule) {
  TextLinks links = rule.links;
  for (size_t i = 0; i < rule.source.size(); ++i) {
    for (size_t j = 0; rule.source[i].is_gap() && j < rule.target.size(); ++j) {
      if (rule.target[j].gap == rule.source[i].gap) links.emplace_back(int(i), int(j));
    }
  }
  std::sort(links.begin(), links.end());
  return links;
}

inline void put_moses_line(Bytes& out, const TextRule& rule, const TableFormat& format) {
  // A log score of greater magnitude may not survive conversion to a probability, so it is repeated
  // among the sparse features.
  constexpr double kFarOut = -kLogFloor / 2;
  LineWriter line(out);
  put_moses_side(line, rule.source, format.hierarchical);
  put_moses_side(line, rule.target, format.hierarchical);
  for (const std::string& score : format.scores) {
    const auto found = std::find_if(rule.features.begin(), rule.features.end(),
                                    [&](const auto& feature) { return feature.first == score; });
    const double log = found == rule.features.end() ? 0 : found->second;
    put_decimal(line.item(), std::exp(std::min(log, kFarOut)));
  }
  line.next_field();
  line.links(with_gap_links(rule));
  line.next_field();
  for (size_t i = rule.counts.size(); i--;) put_decimal(line.item(), rule.counts[i]);
  line.next_field();
  for (const auto& [name, value] : rule.features) {
    const bool is_score = std::count(format.scores.begin(), format.scores.end(), name);
    if (value && (!is_score || std::abs(value) > kFarOut)) line.named(name, ' ', value);
  }
  line.orientations(rule, ' ');
  out.append(" |||\n");
}

}  // namespace hiero
