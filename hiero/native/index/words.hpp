// A cache of the target words that loaded rules use, with each word's token in every model.
#pragma once

#include <deque>
#include <functional>

#include "core/feature_ids.hpp"
#include "core/flat_map.hpp"
#include "index/source.hpp"
#include "lm/language_model.hpp"

namespace hiero {

constexpr int kMaxModels = 2;
constexpr feature::Id kModelFeatures[kMaxModels] = {feature::lm, feature::class_lm};

// An atom is a token that stands for text that is not language, such as a number or a placeholder.
// It starts with this character.
constexpr View kAtomMark = "\xEE\x80\x80";  // U+E000
inline bool is_atom(View word) { return starts_with(word, kAtomMark); }

// These tokens join the parts of a closed and of a hyphenated compound.
constexpr View kJoint = "@+@", kHyphen = "@-@";

// An id that no word has. The store's id for an unknown word, zero, would end a key.
constexpr Symbol kNoWord = UINT32_MAX - 1;
// The ids from here to kNoWord stand in for words that only lessons have.
constexpr Symbol kFirstStandIn = kNoWord - 2;

struct Word {
  uint64_t hash;
  std::array<LmToken, kMaxModels> tokens;
  bool lm_unknown;
  std::string text;
  Symbol id;  // Zero if the store has no such word, or it has not been looked up.
  // The word's row in the joint model's embeddings.
  uint32_t joint_row;
};

class Words {
 public:
  Words(RuleSource& source, std::vector<LanguageModel>& models)
      : source_(source), models_(models) {}

  // Fetches all the uncached words of these rules with one call to the store.
  void load(const std::vector<StoredRule>& rules) {
    Symbols missing;
    for (const StoredRule& rule : rules) {
      Reader in(rule.target);
      while (const Symbol id = in.symbol()) {
        if (id >= kFirstWord && !by_id_.find(id)) missing.push_back(id);
      }
    }
    std::sort(missing.begin(), missing.end());
    missing.erase(std::unique(missing.begin(), missing.end()), missing.end());
    if (!missing.empty()) fetch(missing);
  }

  const Word* operator[](Symbol id) {
    if (!by_id_.find(id)) fetch({id});
    return *by_id_.find(id);
  }

  // Returns the hash of a word's text. Unlike `operator[]`, it asks no model for the word's token.
  uint64_t hash(Symbol id) {
    if (const Word* const* word = by_id_.find(id)) return (*word)->hash;
    if (const uint64_t* known = hashes_.find(id)) return *known;
    return hashes_.put(id, text_hash(source_.target_words({id}).at(0)));
  }

  // Returns the words with these texts, with their ids looked up in the store.
  std::vector<const Word*> look_up(const std::vector<std::string>& texts) {
    std::vector<const Word*> found;
    for (const std::string& text : texts) {
      Word& word = add(text);
      if (!word.id) word.id = source_.target_ids({text}).at(0);
      found.push_back(&word);
    }
    return found;
  }

  // Returns the word with this text, without looking up its id.
  Word& add(View text) {
    const uint64_t hash = text_hash(text);
    if (Word** known = by_hash_.find(hash >> 1)) return **known;
    Word word{hash, {}, false, std::string(text), 0, joint_row ? joint_row(text) : 0};
    for (size_t model = 0; model < models_.size(); ++model) {
      bool known = true;
      word.tokens[model] = models_[model].token(text, known);
      if (model == 0) word.lm_unknown = !known;
    }
    bytes_ += sizeof(Word) + text.size();
    return *by_hash_.put(hash >> 1, &all_.emplace_back(std::move(word)));
  }

  void clear() {
    all_.clear();
    by_id_.clear();
    by_hash_.clear();
    hashes_.clear();
    bytes_ = 0;
  }
  size_t bytes() const { return bytes_ + by_id_.bytes() + by_hash_.bytes() + hashes_.bytes(); }

  std::function<uint32_t(View word)> joint_row;  // Empty if there is no joint model.

 private:
  void fetch(const Symbols& ids) {
    const std::vector<std::string> texts = source_.target_words(ids);
    for (size_t i = 0; i < ids.size(); ++i) {
      Word& word = add(texts.at(i));
      by_id_.put(word.id = ids[i], &word);
    }
  }

  RuleSource& source_;
  std::vector<LanguageModel>& models_;
  std::deque<Word> all_;
  FlatMap<const Word*> by_id_;
  FlatMap<Word*> by_hash_;
  FlatMap<uint64_t> hashes_;
  size_t bytes_ = 0;
};

}  // namespace hiero
