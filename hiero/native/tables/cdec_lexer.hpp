// Finding a line's fields and values as cdec's lexer does.
#pragma once

#include "tables/fields.hpp"

namespace hiero {

struct NamedText {
  View name, text;  // The name may be empty.
};

inline NamedText split_at_last_equals(View item) {
  const size_t at = item.rfind('=');
  return at == View::npos ? NamedText{{}, item}
                          : NamedText{item.substr(0, at), item.substr(at + 1)};
}

// Returns the length of the number that `text` starts with, or zero if there is none or a dot
// follows it.
inline size_t lexed_number_size(View text) {
  const auto has = [&](size_t at, View any) {
    return at < text.size() && any.find(text[at]) != View::npos;
  };
  const auto digits_end = [&](size_t at) {
    while (at < text.size() && is_digit(text[at])) ++at;
    return at;
  };
  const size_t sign = has(0, "+-");
  if (starts_with(text.substr(sign), "inf")) return has(sign + 3, ".") ? 0 : sign + 3;
  size_t end = digits_end(sign);
  if (end == sign) return 0;
  if (has(end, ".")) end = digits_end(end + 1);
  if (has(end, "eE")) {
    const size_t first = end + 1 + has(end + 1, "+-"), last = digits_end(first);
    if (last > first && !has(last, ".")) return last;
  }
  return has(end, ".") ? 0 : end;
}

// Adds the values in an item without spaces, such as `A=1;B=2` or `A=1B=2`. An item that cdec would
// refuse is taken as a single value, since other programs may have written it.
inline void lex_values(View item, std::vector<NamedText>& values) {
  const size_t before = values.size();
  size_t stop = 0;  // The position of the next = or ;.
  for (size_t at = 0; (at = item.find_first_not_of(';', at)) != View::npos;) {
    stop = std::max(stop, at);
    while (stop < item.size() && item[stop] != '=' && item[stop] != ';') ++stop;
    View name;
    if (stop > at && stop < item.size() && item[stop] == '=') {
      name = item.substr(at, stop - at);
      at = stop + 1;
    }
    const size_t size = lexed_number_size(item.substr(at));
    if (!size) {
      values.resize(before);
      return values.push_back(split_at_last_equals(item));
    }
    values.push_back({name, item.substr(at, size)});
    at += size;
  }
}

// Splits a line at `|||`. Bars inside a source or target word stay part of the word, if the line
// can be read that way.
inline void split_cdec_fields(View line, Views& fields) {
  append_fields(line, fields);
  size_t spaced = 0;
  for (size_t at = 0; (at = line.find(kSpacedBars, at)) != View::npos; at += kSpacedBars.size()) {
    ++spaced;
  }
  if (fields.size() == spaced + 1) return;

  const auto is_blank = [&](size_t at) { return line[at] == ' ' || line[at] == '\t'; };
  const auto lone_bars = [&](size_t from) {
    size_t at = line.find(kBars, from);
    while (at != View::npos && !(is_blank(at - 1) && (at + 3 == line.size() || is_blank(at + 3)))) {
      at = line.find(kBars, at + 1);
    }
    return at;
  };
  const size_t first = line.find('|');
  if (first != fields[0].size() || first + 3 >= line.size() || !is_blank(first + 3)) return;
  const size_t second = lone_bars(first + 3);
  if (second == View::npos) return;
  const size_t third = std::min(lone_bars(second + 3), line.size());
  fields = {line.substr(0, first), line.substr(first + 3, second - first - 3),
            line.substr(second + 3, third - second - 3)};
  append_fields(line.substr(std::min(third + 3, line.size())), fields);
}

}  // namespace hiero
