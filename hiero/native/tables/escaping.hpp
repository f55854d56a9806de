// Escaping words so that a table's reader cannot mistake them for its syntax.
#pragma once

#include <array>

#include "core/bytes.hpp"

namespace hiero {

struct Entity {
  View character, name;
};

constexpr View kByteOrderMark = "\xEF\xBB\xBF";
constexpr View kNul{"\0", 1};

// Only the first eight entities are written. They include the byte-order mark, which readers drop
// at the start of a line, and NUL, which makes a file look binary. The last five come from Moses's
// tokeniser, and are only read.
constexpr size_t kWrittenEntities = 8;
constexpr std::array<Entity, 13> kEntities = {{{"&", "&amp;"},
                                               {"|", "&#124;"},
                                               {"<", "&lt;"},
                                               {">", "&gt;"},
                                               {"[", "&#91;"},
                                               {"]", "&#93;"},
                                               {kByteOrderMark, "&#65279;"},
                                               {kNul, "&#0;"},
                                               {"'", "&apos;"},
                                               {"\"", "&quot;"},
                                               {"|", "&bar;"},
                                               {"[", "&bra;"},
                                               {"]", "&ket;"}}};

// Visits each entity of `text` with its position.
template <class Visit>
void each_entity(View text, Visit visit) {
  for (size_t at = text.find('&'); at != View::npos; at = text.find('&', at + 1)) {
    for (const Entity& entity : kEntities) {
      if (starts_with(text.substr(at), entity.name)) visit(at, entity);
    }
  }
}

inline void put_escaped(Bytes& out, View word) {
  const auto written_end = kEntities.begin() + kWrittenEntities;
  while (!word.empty()) {
    auto entity = kEntities.begin();
    while (entity != written_end &&
           !(word[0] == entity->character[0] && starts_with(word, entity->character))) {
      ++entity;
    }
    if (entity == written_end) {
      out.push_back(word[0]);
      word.remove_prefix(1);
    } else {
      out.append(entity->name);
      word.remove_prefix(entity->character.size());
    }
  }
}

// Undoes one level of escaping: `&amp;lt;` becomes `&lt;`.
inline std::string unescape(View word) {
  std::string plain;
  size_t done = 0;
  each_entity(word, [&](size_t at, const Entity& entity) {
    plain.append(word.substr(done, at - done)).append(entity.character);
    done = at + entity.name.size();
  });
  plain.append(word.substr(done));
  return plain;
}

// Whether a word is in square brackets, or is a sentence's start or end.
inline bool is_markup(View word) {
  return (word.size() > 2 && word.front() == '[' && word.back() == ']') || word == "<s>" ||
         word == "</s>";
}

// Whether cdec would misread the word, or any word that repeated unescaping turns it into.
inline bool hides_syntax(std::string word) {
  for (;;) {
    if (is_markup(word)) return true;
    for (const View part : {View("|||"), kNul, kByteOrderMark}) {
      if (word.find(part) != View::npos) return true;
    }
    std::string plain = unescape(word);
    if (plain == word) return false;
    word = std::move(plain);
  }
}

// cdec and Joshua have no escaping, so only a word that they would misread is changed.
inline void put_syntax_escaped(Bytes& out, const std::string& word) {
  hides_syntax(word) ? put_escaped(out, word) : void(out.append(word));
}

// Undoes `put_syntax_escaped`, and leaves alone any entities that it would not have written.
inline std::string unescape_syntax(View word) {
  if (word.find('&') == View::npos) return std::string(word);
  std::string plain = unescape(word);
  return hides_syntax(plain) ? plain : std::string(word);
}

}  // namespace hiero
