// Finds n-grams in KenLM's probing layout, which hiero/lm/layouts/probing.py describes.
#pragma once

#include "lm/paged_model.hpp"

namespace hiero {

// A hash table that starts `start` bytes into the file. Each bucket begins with its key.
struct ProbingTable {
  uint64_t start, buckets, bucket_bytes;
};

class ProbingLookup : public NgramLookup {
 public:
  // `tables` holds the vocabulary, then the unigrams by id, and then one table for each higher
  // order.
  ProbingLookup(int descriptor, size_t budget, std::vector<ProbingTable> tables)
      : file_(descriptor, budget), tables_(std::move(tables)) {}

  uint32_t id(uint64_t spelling_hash) override {
    const auto place = find(tables_[0], spelling_hash);
    return place ? file_.read<uint32_t>(*place) : 0;
  }

  Ngram unigram(uint32_t word) override {
    return read(tables_[1].start + word * tables_[1].bucket_bytes, word);
  }

  std::optional<Ngram> extend(const Ngram& suffix, uint32_t word, int length) override {
    if (!suffix.end) return {};
    const uint64_t key = suffix.begin * 8978948897894561157u ^ (word + 1) * 17894857484156487943u;
    const auto place = find(tables_[length], key);
    if (!place) return {};
    if (size_t(length) + 1 < tables_.size()) return read(*place, key);
    return Ngram{file_.read<float>(*place), 0, 0, 0};
  }

 private:
  // In the result, `begin` holds the key, and `end` says whether any longer n-gram ends with this
  // one. KenLM stores that in the probability's sign.
  Ngram read(uint64_t place, uint64_t key) {
    const auto [prob, backoff] = file_.read<std::array<float, 2>>(place);
    return {-std::fabs(prob), backoff, key, !std::signbit(prob)};
  }

  // Returns the file offset of the key's value, if the table has the key.
  std::optional<uint64_t> find(const ProbingTable& table, uint64_t key) {
    uint64_t bucket = key % table.buckets;
    for (uint64_t tried = 0; tried < table.buckets; ++tried) {
      const uint64_t place = table.start + bucket * table.bucket_bytes;
      const auto found = file_.read<uint64_t>(place);
      if (found == key) return place + sizeof key;
      if (found == 0) break;
      if (++bucket == table.buckets) bucket = 0;
    }
    return {};
  }

  PagedFile file_;
  std::vector<ProbingTable> tables_;
};

}  // namespace hiero
