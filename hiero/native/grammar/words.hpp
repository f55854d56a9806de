// The target words that loaded rules use, with what each language model calls them.
#pragma once

#include <deque>

#include "grammar/features.hpp"
#include "grammar/flat_map.hpp"
#include "grammar/language_model.hpp"
#include "grammar/source.hpp"

namespace hiero {

constexpr int kMaxModels = 2;
constexpr feature::Id kModelFeatures[kMaxModels] = {feature::lm, feature::class_lm};

struct Word {
  uint64_t hash;
  std::array<LmToken, kMaxModels> tokens;
  bool lm_unknown;
  std::string text;
};

class Words {
 public:
  Words(RuleSource& source, std::vector<LanguageModel>& models)
      : source_(source), models_(models) {}

  // Fetches in one question whichever words of these rules are not yet here.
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

  const Word* add(View text) {
    Word word{text_hash(text), {}, false, std::string(text)};
    for (size_t model = 0; model < models_.size(); ++model) {
      bool known = true;
      word.tokens[model] = models_[model].token(text, known);
      if (model == 0) word.lm_unknown = !known;
    }
    bytes_ += sizeof(Word) + text.size();
    return &all_.emplace_back(std::move(word));
  }

  void clear() {
    all_.clear();
    by_id_.clear();
    bytes_ = 0;
  }
  size_t bytes() const { return bytes_ + by_id_.bytes(); }

 private:
  void fetch(const Symbols& ids) {
    const std::vector<std::string> texts = source_.target_words(ids);
    for (size_t i = 0; i < ids.size(); ++i) by_id_.put(ids[i], add(texts.at(i)));
  }

  RuleSource& source_;
  std::vector<LanguageModel>& models_;
  std::deque<Word> all_;
  FlatMap<const Word*> by_id_;
  size_t bytes_ = 0;
};

}  // namespace hiero
