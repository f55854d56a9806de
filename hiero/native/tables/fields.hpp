// What the lines of all tables are made of: fields, words, numbers and alignments.
#pragma once

#include <charconv>
#include <cmath>
#include <functional>

#include "tables/escaping.hpp"
#include "tables/text_rule.hpp"

namespace hiero {

using Views = std::vector<View>;

constexpr View kBars = "|||", kSpacedBars = " ||| ";
constexpr double kLogFloor = -100;  // Moses raises any lower log probability to this.

inline bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

inline void append_fields(View line, Views& fields) {
  for (size_t end; (end = line.find(kBars)) != View::npos; line.remove_prefix(end + kBars.size())) {
    fields.push_back(line.substr(0, end));
  }
  fields.push_back(line);
}

inline void split_words(View field, Views& words) {
  words.clear();
  while (starts_with(field, kByteOrderMark)) field.remove_prefix(kByteOrderMark.size());
  for (size_t at = 0; at < field.size(); ++at) {
    const size_t begin = at;
    while (at < field.size() && !is_space(field[at])) ++at;
    if (at > begin) words.push_back(field.substr(begin, at - begin));
  }
}

// Returns the text inside a word of the form `[text]`, and otherwise an empty view.
inline View bracketed(View word) {
  if (word.size() < 3 || word.front() != '[' || word.back() != ']') return {};
  const View inside = word.substr(1, word.size() - 2);
  return inside.find_first_of("[]") == View::npos ? inside : View();
}

// Returns the value of a string of one to `most` digits, and -1 for any other string.
inline int small_number(View text, size_t most) {
  if (text.empty() || text.size() > most || !std::all_of(text.begin(), text.end(), is_digit)) {
    return -1;
  }
  int value = 0;
  for (const char digit : text) value = value * 10 + (digit - '0');
  return value;
}

// Parses numbers and alignments. It handles their plain forms itself, and passes any other to the
// fallbacks: the Python parsers of weights and corpora, which accept it or say what is wrong. That
// way all files agree on what a number or a link is.
struct FieldReader {
  std::function<double(View)> fallback_number;
  std::function<TextLinks(View, size_t, size_t)> fallback_links;
  Views points = {};

  double number(View text) const {
    constexpr double kPlainLimit = 1e20;
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const bool whole = error == std::errc() && end == text.data() + text.size();
    return whole && std::abs(value) < kPlainLimit ? value : fallback_number(text);
  }

  double log_probability(View text) const {
    const double probability = number(text);
    if (probability < 0) {
      throw BadLine("score " + std::string(text) +
                    " is negative; Moses's tables hold probabilities, not logs");
    }
    return probability ? std::max(std::log(probability), kLogFloor) : kLogFloor;
  }

  void links(View field, size_t sources, size_t targets, TextLinks& out) {
    split_words(field, points);
    out.clear();
    for (const View point : points) {
      const size_t dash = point.find('-');
      const int from = small_number(point.substr(0, dash), 9);
      const int to = dash == View::npos ? -1 : small_number(point.substr(dash + 1), 9);
      if (from < 0 || to < 0 || size_t(from) >= sources || size_t(to) >= targets) {
        return void(out = fallback_links(field, sources, targets));
      }
      out.emplace_back(from, to);
    }
    std::sort(out.begin(), out.end());
    out.erase(std::unique(out.begin(), out.end()), out.end());
  }
};

// Appends the shortest text that reads back as exactly `value`, in Python's choice of notation.
inline void put_decimal(Bytes& out, double value) {
  const double size = std::abs(value);
  const auto layout = size == 0 || (size >= 1e-4 && size < 1e16) ? std::chars_format::fixed
                                                                 : std::chars_format::scientific;
  char text[32];
  out.append(text, std::to_chars(text, text + sizeof text, value, layout).ptr - text);
}

// Writes one line, with bars between its fields and spaces between a field's items.
class LineWriter {
 public:
  explicit LineWriter(Bytes& out) : out_(out) {}

  Bytes& item() {
    if (std::exchange(has_item_, true)) out_.push_back(' ');
    return out_;
  }

  void next_field() {
    out_.append(kSpacedBars);
    has_item_ = false;
  }

  void links(const TextLinks& links) {
    for (const auto& [from, to] : links) {
      item().append(std::to_string(from)).append("-").append(std::to_string(to));
    }
  }

  void named(View name, char joint, double value) {
    item().append(name).push_back(joint);
    put_decimal(out_, value);
  }

  void orientations(const TextRule& rule, char joint) {
    for (size_t i = 0; i < rule.orientations.size(); ++i) {
      named(kOrientationNames[i], joint, rule.orientations[i]);
    }
  }

 private:
  Bytes& out_;
  bool has_item_ = false;
};

}  // namespace hiero
