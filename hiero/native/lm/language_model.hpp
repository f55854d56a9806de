// A language model with a cache of its scores, since each query to the backend calls into Python.
#pragma once

#include <memory>

#include "core/bytes.hpp"

namespace hiero {

using LmState = uint32_t;
using LmToken = uint32_t;
constexpr LmState kNoContext = 0;
constexpr LmState kSentenceStart = 1;
constexpr LmToken kSentenceEnd = 0;

struct LmStep {
  float score;  // A natural log probability.
  LmState next;
};

// An n-gram model that numbers its own states and tokens.
class LmBackend {
 public:
  virtual ~LmBackend() = default;
  // Returns the word's token, and sets `known` to whether the model has the word.
  virtual LmToken token(View word, bool& known) = 0;
  // Scores a token after a state. Equal contexts must give equal states.
  virtual LmStep step(LmState state, LmToken token) = 0;
  // Forgets every state except kNoContext and kSentenceStart.
  virtual void clear_states() = 0;
  // Forgets every token except kSentenceEnd.
  virtual void clear_tokens() = 0;
  virtual size_t bytes() const = 0;
};

class LanguageModel {
 public:
  LanguageModel(std::unique_ptr<LmBackend> backend, size_t memo_bytes)
      : backend_(std::move(backend)) {
    while (sizeof(Slot) << (65 - shift_) <= memo_bytes && shift_ > 44) --shift_;
    memo_.resize(size_t{1} << (64 - shift_));
  }

  LmToken token(View word, bool& known) { return backend_->token(word, known); }

  LmStep step(LmState state, LmToken token) {
    const uint64_t key = uint64_t{state} << 32 | token;
    Slot& slot = memo_[key * 0x9E3779B97F4A7C15 >> shift_];
    if (slot.key != key) slot = {key, backend_->step(state, token)};
    return slot.step;
  }

  void clear_states() {
    backend_->clear_states();
    memo_.assign(memo_.size(), {});
  }
  void clear() {
    backend_->clear_tokens();
    clear_states();
  }
  size_t bytes() const { return backend_->bytes() + sizeof(Slot) * memo_.size(); }

 private:
  struct Slot {
    uint64_t key = ~uint64_t{0};
    LmStep step{};
  };

  std::unique_ptr<LmBackend> backend_;
  int shift_ = 58;
  std::vector<Slot> memo_;
};

}  // namespace hiero
