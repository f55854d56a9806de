// Codes each key of a group after the first, as its difference from the previous key.
#pragma once

#include "coding/word_model.hpp"

namespace hiero {

// A decoded source key or target key. A target key has no edge flags.
struct Key {
  Key(View bytes, bool is_source) : is_source(is_source) {
    Reader in(bytes);
    core.read(in);
    edges = is_source ? in.byte() : 0;
    if (!in.done() || edges > 3) throw Damaged("a key is malformed");
  }

  char* put(char* out) const {
    out = core.put(out);
    if (is_source) *out++ = static_cast<char>(edges);
    return out;
  }

  Sequence core;
  unsigned edges;
  bool is_source;
};

class KeyModel {
 public:
  // Advances `key` to the next key. An Encoder takes that from `next`, which a Decoder ignores.
  template <class Coder>
  void code(Coder& coder, Key& key, const Key& next) {
    Sequence& core = key.core;
    if (key.is_source && key.edges < 3) {
      const bool is_same =
          Coder::kWrites && core.size == next.core.size && core.shared(next.core) == core.size;
      if (const unsigned edges = coder.token(context::kEdges + key.edges, is_same * next.edges)) {
        if (edges <= key.edges || edges > 3) throw Damaged("its keys are out of order");
        key.edges = edges;
        return;
      }
    }
    const unsigned length = std::clamp(core.size, 2u, 5u) - 2;
    const uint64_t dropped = code_number(coder, context::kKeyShared + length,
                                         Coder::kWrites ? core.size - core.shared(next.core) : 0);
    if (dropped > core.size) throw Damaged("a key is out of place");
    const Symbol above = core.symbol(core.size - unsigned(dropped));
    core.size -= unsigned(dropped);
    for (bool is_first = true;; is_first = false) {
      const bool after_gap = core.size && core.at[core.size - 1] < kFirstWord;
      const unsigned kind = is_first ? 0 : after_gap ? 1 : core.size < 5 ? 2 : 3;
      const Symbol symbol = words_.code(coder, kind, core, is_first ? above : 0,
                                        Coder::kWrites ? next.core.symbol(core.size) : 0);
      if (is_first && symbol <= above) throw Damaged("its keys are out of order");
      if (!symbol) break;
      core.add(symbol);
    }
    if (key.is_source) key.edges = coder.token(context::kEdges + 3, next.edges) & 3;
  }

 private:
  WordModel words_{context::kKeyWords};
};

// Selects the context for a target's count, by the target's number of words.
inline unsigned target_kind(const Sequence& target) {
  unsigned words = 0;
  for (unsigned i = 0; i < target.size; ++i) words += target.at[i] >= kFirstWord;
  return std::clamp(words, 1u, 4u) - 1;
}

}  // namespace hiero
