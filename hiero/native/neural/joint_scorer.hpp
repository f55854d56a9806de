// Scores target words and their anchors with the joint model, for one sentence at a time. A word's
// anchor is the first source word that it is linked to.
//
// Every sequence of words and anchors that has been scored is a node of a trie. The network runs
// for a node only when a word after it is scored. Its vectors are cached in a ring of slots, and
// are recomputed if the slot has been reused.
#pragma once

#include <bitset>
#include <memory>

#include "core/bytes.hpp"
#include "core/flat_map.hpp"
#include "neural/joint_source.hpp"

namespace hiero {

using JointState = uint32_t;  // A node of the trie; zero at the start of the sentence.
using Place = uint8_t;        // A source position plus one, or zero for no link.

// The natural log probabilities of a word and of its link, and the state after them.
struct JointStep {
  float word, link;
  JointState next;
};

class JointScorer {
 public:
  static constexpr size_t kMaxPlaces = 128;

  JointScorer(const JointNetwork& network, Simd simd)
      : network_(network), width_(network.width), simd_(simd), source_(network) {}

  // Starts a sentence. The number of slots affects time and memory, but no score.
  void start(const std::vector<std::vector<uint32_t>>& source_rows, size_t slots) {
    bool fits = source_rows.size() > 2 && source_rows.size() <= kMaxPlaces;
    for (const auto& rows : source_rows) {
      for (const uint32_t row : rows) fits &= row < network_.source.rows;
    }
    if (!fits) throw std::invalid_argument("wrong rows for the joint model");
    source_.read(simd_, source_rows);
    for (size_t place = 0; place < source_.places; ++place) {
      const float odds = source_.dropped_odds(place);
      dropped_[place] = {log_sigmoid(-odds), log_sigmoid(odds)};
    }
    nodes_.assign(1, {0, JointNetwork::kStartRow, 0, 0, 0, 0});
    children_.clear_keeping_room();
    estimates_.clear_keeping_room();
    if (gate_numbers_.size() > kKeptWords) {
      gate_numbers_.clear_keeping_room();
      word_gates_.clear();
    }
    most_slots_ = std::max<size_t>(slots, 2);
    while (slots_.size() > most_slots_) slots_.pop_back();
    for (Slot& slot : slots_) slot.owner = kNobody;
    next_slot_ = 0;
  }

  // The log probability that a source word has no link or, if `is_dropped` is false, that it has
  // one.
  float dropped(Place place, bool is_dropped) const { return dropped_[place][is_dropped]; }

  // A word's context-free log probability, given only its anchor.
  float estimate(uint32_t row, Place anchor) {
    if (!anchor) return kUnlinkedShare * network_.word_bias[row];
    const uint64_t key = uint64_t{row} << 8 | anchor;
    if (const float* known = estimates_.find(key)) return *known;
    return estimates_.put(
        key, with_simd(simd_, [&](auto) { return predict(row, source_.without_context[anchor]); }));
  }

  // The log probability that the next word is linked or unlinked, as `is_linked` says. A nonzero
  // `anchor` adds the log probability that it is the next anchor.
  float link(JointState state, bool is_linked, Place anchor) {
    const Slot& slot = evaluated(state);
    return (is_linked ? slot.linked : slot.unlinked) + (anchor ? slot.pointer[anchor] : 0);
  }

  // The log probability that the translation ends here.
  float end(JointState state) { return link(state, true, Place(source_.places - 1)); }

  JointStep step(JointState state, uint32_t row, Place anchor) {
    const uint64_t key = uint64_t{state} << 32 | row << 8 | anchor;
    const uint32_t* child = children_.find(key);
    if (!child) {
      const float of_link = link(state, anchor, anchor);
      Slot& slot = slots_[nodes_[state].slot];
      const float of_word =
          with_simd(simd_, [&](auto) { return predict(row, output(slot, anchor)); });
      child = &children_.put(key, uint32_t(nodes_.size()));
      nodes_.push_back({state, row, 0, of_word, of_link, anchor});
    }
    return {nodes_[*child].word, nodes_[*child].link, *child};
  }

  // The log probabilities of a whole translation's words, and of their links and its end.
  std::pair<double, double> whole(const std::vector<uint32_t>& rows,
                                  const std::vector<Place>& anchors) {
    bool fits = rows.size() == anchors.size();
    for (const uint32_t row : rows) fits &= row < network_.target.rows;
    for (const size_t anchor : anchors) fits &= anchor + 1 < source_.places;
    if (!fits) throw std::invalid_argument("wrong words for the joint model");
    double words = 0, links = 0;
    JointState state = 0;
    for (size_t at = 0; at < rows.size(); ++at) {
      const JointStep taken = step(state, rows[at], anchors[at]);
      words += taken.word;
      links += taken.link;
      state = taken.next;
    }
    return {words, links + end(state)};
  }

 private:
  static constexpr JointState kNobody = UINT32_MAX;
  // The lowest log probability of a word. The network stays fixed while the grammar learns new
  // words, so it must not veto a word outright.
  static constexpr float kFloor = -11;
  // The most words whose gates stay cached for the next sentence.
  static constexpr size_t kKeptWords = 256;
  // An unlinked word typically scores this fraction of its bias, which is its log frequency.
  static constexpr float kUnlinkedShare = 0.5f;

  struct Node {
    JointState parent;
    uint32_t row, slot;
    float word, link;
    Place anchor;
  };

  // The network's state after a node's word.
  struct Slot {
    explicit Slot(size_t width) : vectors(new float[kVectors * width + JointNetwork::kExtras]) {}

    // Where each vector starts, in multiples of the width. The heads are followed by kExtras more
    // values.
    enum { kCell, kState, kGates, kOutput = kGates + 4, kHeads, kVectors };
    std::unique_ptr<float[]> vectors;
    JointState owner = kNobody;
    bool has_gates = false;
    int output_anchor = -1;  // The anchor for which the output vector was last computed.
    Place last = 0;          // The latest nonzero anchor.
    std::bitset<kMaxPlaces + 1> anchors;
    float linked = 0, unlinked = 0, pointer[kMaxPlaces];
  };

  float* vector(const Slot& slot, size_t which) const { return &slot.vectors[which * width_]; }

  float predict(uint32_t row, const float* output) const {
    return std::max(network_.target.dot(row, output) + network_.word_bias[row], kFloor);
  }

  const Slot& evaluated(JointState state) {
    const uint32_t slot = nodes_[state].slot;
    if (slot >= slots_.size() || slots_[slot].owner != state) evaluate(state);
    return slots_[nodes_[state].slot];
  }

  __attribute__((noinline)) void evaluate(JointState state) {
    Node& node = nodes_[state];
    if (state) evaluated(node.parent);
    const uint32_t parent = nodes_[node.parent].slot;
    do {
      node.slot = uint32_t(next_slot_++ % most_slots_);
    } while (state && node.slot == parent);
    if (node.slot == slots_.size()) slots_.emplace_back(width_);
    Slot &slot = slots_[node.slot], *before = state ? &slots_[parent] : nullptr;
    slot.owner = state;
    slot.has_gates = false;
    slot.output_anchor = -1;
    slot.last = node.anchor || !before ? node.anchor : before->last;
    slot.anchors = before ? before->anchors : decltype(slot.anchors)();
    if (node.anchor) slot.anchors.set(node.anchor);
    with_simd(simd_, [&](auto set) {
      advance(set, before, node, slot);
      point(set, slot);
    });
  }

  // Runs one step of the decoder's LSTM on a node's word and anchor.
  template <class Set>
  void advance(Set set, Slot* before, const Node& node, Slot& slot) {
    float gates[4 * kMaxDepth];
    const float *of_word = word_gates(set, node.row), *of_anchor = source_.gates[node.anchor];
    for (size_t i = 0; i < 4 * width_; ++i) gates[i] = of_word[i] + of_anchor[i];
    if (before) {
      float* of_state = vector(*before, Slot::kGates);
      if (!std::exchange(before->has_gates, true)) {
        network_.decoder.from_state.multiply(set, {vector(*before, Slot::kState), width_},
                                             of_state);
      }
      for (size_t i = 0; i < 4 * width_; ++i) gates[i] += of_state[i];
    }
    static constexpr float kZeros[kMaxDepth] = {};
    lstm_step(gates, before ? vector(*before, Slot::kCell) : kZeros, vector(slot, Slot::kCell),
              vector(slot, Slot::kState), width_);
  }

  // Returns a word's contribution to the decoder's gates, which is cached.
  template <class Set>
  const float* word_gates(Set set, uint32_t row) {
    if (const uint32_t* known = gate_numbers_.find(row)) return &word_gates_[*known];
    float embedded[kMaxDepth];
    std::fill_n(embedded, width_, 0.0f);
    network_.target.add(row, embedded);
    const uint32_t start = gate_numbers_.put(row, uint32_t(word_gates_.size()));
    word_gates_.resize(start + 4 * width_);
    network_.decoder.from_input.multiply(set, {embedded, width_}, &word_gates_[start]);
    return &word_gates_[start];
  }

  // Computes the log probabilities of the next anchor, and of whether the next word is linked.
  template <class Set>
  void point(Set set, Slot& slot) const {
    constexpr int kFarthest = JointNetwork::kFarthest;
    const IntegerVector state(vector(slot, Slot::kState), width_);
    network_.from_state.multiply(set, state, vector(slot, Slot::kHeads));
    source_.keys.multiply(set, state, slot.pointer);
    const float* extras = vector(slot, Slot::kHeads) + width_;
    const size_t places = source_.places, padded = IntegerMatrix::padded(places);
    float shares[kMaxPlaces];
    std::fill_n(shares, padded, -INFINITY);
    for (size_t place = 1, ways = slot.anchors[1] << 2; place < places; ++place) {
      ways = ways >> 1 | slot.anchors[place + 1] << 2;
      const int jump = std::clamp(int(place) - slot.last, -kFarthest, kFarthest);
      slot.pointer[place] += extras[kFarthest + jump] + extras[JointNetwork::kJumps + ways];
      shares[place] = slot.pointer[place];
    }
    const float normaliser = softmax(shares, padded);
    float odds = extras[JointNetwork::kExtras - 1];
    for (size_t place = 1; place < places; ++place) {
      slot.pointer[place] -= normaliser;
      odds += shares[place] * source_.unlinked_odds(place);
    }
    slot.unlinked = log_sigmoid(odds);
    slot.linked = slot.unlinked - odds;
  }

  // Returns the vector that predicts the next word, given that word's anchor.
  const float* output(Slot& slot, Place anchor) const {
    float* out = vector(slot, Slot::kOutput);
    if (std::exchange(slot.output_anchor, anchor) == anchor) return out;
    const float *memory = source_.memory[anchor], *hidden = source_.hidden(anchor);
    float means[2][kMaxDepth];
    if (!anchor) {
      for (float* mean : means) std::fill_n(mean, width_, 0.0f);
      for (size_t place = 1; place < source_.places; ++place) {
        if (slot.pointer[place] < kNegligible) continue;
        const float share = quick_exp(slot.pointer[place]);
        for (size_t i = 0; i < width_; ++i) means[0][i] += share * source_.memory[place][i];
        for (size_t i = 0; i < width_; ++i) means[1][i] += share * source_.hidden(place)[i];
      }
      memory = means[0];
      hidden = means[1];
    }
    const float* heads = vector(slot, Slot::kHeads);
    const float* bias =
        &network_.hidden_bias[(anchor ? JointNetwork::kLinked : JointNetwork::kUnlinked) * width_];
#pragma GCC ivdep
    for (size_t i = 0; i < width_; ++i)
      out[i] = quick_tanh(heads[i] + hidden[i] + bias[i]) + memory[i];
    return out;
  }

  // A place whose log probability is below this is left out of the mean for an unlinked word.
  static constexpr float kNegligible = -6;

  const JointNetwork& network_;
  const size_t width_;
  const Simd simd_;
  JointSource source_;
  std::array<std::array<float, 2>, kMaxPlaces> dropped_{};
  std::vector<Node> nodes_;
  FlatMap<uint32_t> children_, gate_numbers_;
  FlatMap<float> estimates_;
  std::vector<float> word_gates_;
  std::vector<Slot> slots_;
  size_t most_slots_ = 0, next_slot_ = 0;
};

}  // namespace hiero
