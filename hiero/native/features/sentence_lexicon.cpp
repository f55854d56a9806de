// Insertions and deletions, judged against the whole sentence (Watanabe et al., IWSLT 2006,
// equations 9 and 10). They count the words that are unlikely given every word of the other side
// and given null.
#include "core/interned.hpp"
#include "features/feature.hpp"

namespace hiero {

class SentenceLexicon : public StatefulFeature {
  std::vector<FeatureName> names() const override {
    return {{"sentence_insertions", {}}, {"sentence_deletions", {}}};
  }

  void lend(Lexicon& lexicon, Words& words) override {
    lexicon_ = &lexicon;
    words_ = &words;
  }

  bool start(const Sentence& sentence) override {
    if (!lexicon_) return false;
    source_ = sentence.ids;
    judged_.clear();
    deleted_ = {};
    deleted_(~uint64_t{0}, positions({0, sentence.size()}) & ~judge(kNull).accounts_for);
    deleted_(mix_positions(0, 0), 0);
    return true;
  }

  State no_context() const override { return kNoneDeleted; }

  // The state numbers the set of source words that would be deleted if the translation ended here.
  // All deletions are charged at the first word and refunded as target words account for them,
  // because a sentence fragment has no end at which to charge them.
  State score(State state, WordContext next, Scores scores) override {
    const Judgement word = next.word ? judge(*next.word) : Judgement{};
    const Positions before = deleted_[uint32_t(state)], after = before & ~word.accounts_for;
    scores.add_nonzero(0, word.is_inserted);
    scores.add_nonzero(1, count_positions(after) - (state == kStart ? 0 : count_positions(before)));
    return deleted_(mix_positions(0, after), after);
  }

  // The source words that a target word accounts for, and whether no source word accounts for it.
  struct Judgement {
    Positions accounts_for = 0;
    bool is_inserted = false;
  };

  static constexpr State kStart = 0, kNoneDeleted = 1;

  Judgement judge(const Word& word) {
    if (const Judgement* known = judged_.find(word.hash >> 1)) return *known;
    // The id of a term's word, or of a passed-through word, may not have been looked up yet.
    const Symbol id = word.id ? word.id : words_->look_up({word.text})[0]->id;
    return judged_.put(word.hash >> 1, id ? judge(id) : Judgement{0, true});
  }

  Judgement judge(Symbol target) {
    Judgement found;
    float best = (*lexicon_)(kNull, target).target_given_source;
    for (size_t at = 0; at < source_.size(); ++at) {
      if (!source_[at]) continue;
      const WordPair pair = (*lexicon_)(source_[at], target);
      best = std::max(best, pair.target_given_source);
      found.accounts_for |= Positions{pair.source_given_target >= kUnlikely} << at;
    }
    found.is_inserted = best < kUnlikely;
    return found;
  }

  Lexicon* lexicon_ = nullptr;
  Words* words_ = nullptr;
  Symbols source_;
  FlatMap<Judgement> judged_;
  Interned<Positions> deleted_;
};

std::unique_ptr<StatefulFeature> sentence_lexicon() { return std::make_unique<SentenceLexicon>(); }

}  // namespace hiero
