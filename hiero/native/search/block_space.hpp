// Left-to-right search with rules of any shape, joined as an inversion transduction grammar.
//
// The stack holds finished blocks of source words, and rules that wait for a gap. A new rule goes
// in the free words on either side of the top block, and blocks that touch merge. A rule whose
// target starts with a gap takes the top block for it, so nothing is guessed before its words
// are seen. A gap at a rule's edge grows until the search chooses to close it.
#pragma once

#include "search/extension.hpp"
#include "search/future_cost.hpp"

namespace hiero {

class BlockSpace {
 public:
  BlockSpace(const Chart& chart, const SearchOptions& options)
      : chart_(chart),
        weights_(chart.scorers.weights),
        future_cost_(chart),
        jumps_ahead_(chart),
        order_(chart.sentence),
        all_(positions({0, chart.sentence.size()})),
        limit_(options.reordering_limit),
        window_(options.system == System::kItgWindow),
        by_phrase_(options.system == System::kItg || window_),
        orients_gap_first_(options.orients_gap_rules) {
    frames_(0, {});
  }

  uint64_t coverage(uint32_t state) const { return mix_positions(0, states_[state].covered); }
  uint32_t start() { return states_(0, {}); }
  int length() const { return chart_.sentence.size(); }

  template <class Visit>
  void choices(uint32_t number, Visit visit) {
    const State state = states_[number];
    const Frame top = frames_[state.top];
    const auto offer = [&](const Match& match, Span room, bool gap_first) {
      if (std::max(match.core.begin - top.done.end, top.done.begin - match.core.end) > limit_ &&
          match.core.begin != room.begin && !gap_first) {
        return;
      }
      if (window_ && match.core.begin > first_position(~state.covered) + limit_) return;
      if (match.left_gap && match.core.begin == room.begin) return;
      if (match.right_gap && match.core.end == room.end) return;
      std::optional<Choice> choice;
      for (const RuleGroup& group : match.side.groups) {
        if (group.best().gap_first() != gap_first) continue;
        if (gap_first && !takes(match, group.best().gap(0), top.done)) continue;
        if (!choice) {
          FeatureSum sum{weights_};
          choice = place(state, top, match, gap_first, sum);
        }
        choice->group = &group;
        visit(*choice);
      }
    };
    const auto offer_inside = [&](Span room) {
      chart_.each_inside(room, [&](const Match& match) { offer(match, room, false); });
    };
    if (!is_block(state.top)) return offer_inside(goal(state.top));
    offer_inside({top.room.begin, top.done.begin});
    offer_inside({top.done.end, top.room.end});
    if (by_phrase_) return;
    chart_.each_inside(top.room, [&](const Match& match) {
      if (match.core.begin > top.done.end || match.core.end < top.done.begin) return;
      if (match.has_gaps() && !(match.words & state.covered)) offer(match, top.room, true);
    });
  }

  void place(uint32_t number, Site site, const ScoredRule& rule, FeatureSum& sum) const {
    const State& state = states_[number];
    place(state, frames_[state.top], chart_.matches[site], rule.gap_first(), sum);
  }

  template <class Outcome>
  void apply(uint32_t number, const Choice& choice, const ScoredRule& rule, Extension& step,
             Outcome outcome) {
    const Match& match = chart_.matches[choice.site];
    State state = states_[number];
    const Frame top = frames_[state.top];
    state.covered |= match.words;
    state.last = match.core;

    Frame frame{state.top, goal(state.top), match.core, &match, &rule, 0};
    if (rule.gap_first()) {
      frame = {top.below, top.room, join(top.done, match.core), &match, &rule, 1};
    } else if (is_block(state.top)) {
      frame.room = match.core.begin < top.done.begin ? Span{top.room.begin, top.done.begin}
                                                     : Span{top.done.end, top.room.end};
    }
    const float words_left = future_cost_(state.covered) + jumps_ahead_(state.covered, match.core);
    for (;;) {
      step.emit(*frame.rule, frame.segment, chart_.site(*frame.match));
      if (frame.segment == frame.rule->gap_count()) finish(frame, step);
      const Closing closing = frame.rule ? kCannot : can_close(frame);
      if (closing != kMust) {
        state.top = push(frame);
        State kept = state;
        if (!step.context.last && !by_phrase_) kept.last = {};
        const uint64_t hash = mix(kept.top, kept.last.key());
        if (!outcome(states_(hash, kept), words_left + frames_[state.top].lm_ahead)) return;
        if (closing == kCannot) return;
      }
      const Span gap = frame.done;
      frame = frames_[frame.below];
      frame.done = join(frame.done, gap);
      ++frame.segment;
      const Segment& next = frame.rule->segments[frame.segment];
      if (next.begin < next.end) step.leave(orientation(state.last, frame.match->core));
    }
  }

 private:
  // An entry of the stack: a finished block or, if `rule` is set, a rule that waits for the gap
  // after `segment`. Frame 0 is the bottom of every stack.
  struct Frame {
    uint32_t below = 0;
    Span room;  // The run of untranslated words in which the frame was placed.
    Span done;  // A block's words, or a rule's core together with the gaps that it has closed.
    const Match* match = nullptr;
    const ScoredRule* rule = nullptr;
    size_t segment = 0;
    // The estimate for the words that this frame and those below have yet to emit.
    float lm_ahead = 0;
  };

  struct State {
    uint32_t top = 0;
    Positions covered = 0;
    Span last;  // The core of the rule that was applied last.
  };

  // Whether the top block can close the gap of the rule below it.
  enum Closing { kCannot, kMay, kMust };

  static Span join(Span a, Span b) { return {std::min(a.begin, b.begin), std::max(a.end, b.end)}; }

  bool is_block(uint32_t frame) const { return frame != 0 && !frames_[frame].rule; }

  // The words that a waiting rule's gap may take.
  Span goal(uint32_t number) const {
    const Frame& frame = frames_[number];
    return frame.rule ? frame.match->gap(frame.rule->gap(frame.segment), frame.room)
                      : Span{0, length()};
  }

  // Whether the block would fill this gap of the match exactly.
  static bool takes(const Match& match, int gap, Span block) {
    return match.gap(gap, join(match.core, block)) == block;
  }

  // Scores the reordering features of applying a match next.
  Choice place(const State& state, const Frame& top, const Match& match, bool gap_first,
               FeatureSum& sum) const {
    Choice choice;
    choice.site = chart_.site(match);
    choice.progress = count_positions(match.words);
    const Positions covered = state.covered | match.words;
    sum.add(order_(match.words, all_ & ~covered));
    choice.next = orientation(state.last, match.core);
    if (by_phrase_) {
      choice.previous = choice.next;
      sum.add(feature::distortion, float(std::abs(match.core.begin - state.last.end)));
    } else if (!gap_first) {
      // A rule inside a waiting rule's inner gap is oriented from the start of that gap.
      const Span room = goal(state.top);
      const Span from =
          top.rule && top.done.contains(room) ? Span{room.begin, room.begin} : top.done;
      choice.previous = orientation(from, match.core);
      const int jump = std::max(match.core.begin - from.end, from.begin - match.core.end);
      sum.add(feature::distortion, float(jump));
      sum.add(feature::swaps, float(choice.previous == kSwap));
      sum.add(feature::jumps, float(jump > 0));
    } else if (orients_gap_first_) {
      choice.previous = orientation(top.done, match.core);
      sum.add(feature::swaps, float(choice.previous == kSwap));
    }
    choice.score = sum.score;
    choice.estimate =
        float(sum.score) + future_cost_(covered) + jumps_ahead_(covered, match.core) + top.lm_ahead;
    return choice;
  }

  // Turns a rule that has all its gaps into a block, merged with the blocks that it touches.
  void finish(Frame& frame, Extension& step) const {
    step.place(*frame.match, chart_.site(*frame.match), frame.done);
    frame = {frame.below, frame.room, frame.done};
    while (is_block(frame.below) && orientation(frames_[frame.below].done, frame.done) <= kSwap) {
      const Frame& below = frames_[frame.below];
      frame = {below.below, below.room, join(below.done, frame.done)};
    }
  }

  Closing can_close(const Frame& block) const {
    const Frame& waiting = frames_[block.below];
    if (!waiting.rule || !takes(*waiting.match, waiting.rule->gap(waiting.segment), block.done)) {
      return kCannot;
    }
    // If the rule has nothing more to emit, closing its gap at once loses no translation.
    const Segment& end = waiting.rule->segments.back();
    const bool spent = waiting.segment + 1 == waiting.rule->gap_count() && end.begin == end.end;
    return spent || block.done == block.room ? kMust : kMay;
  }

  uint32_t push(Frame frame) {
    uint64_t hash = mix(frame.below + 1, frame.room.key() << 32 | frame.done.key());
    frame.lm_ahead = frames_[frame.below].lm_ahead;
    if (frame.rule) {
      const Segment& next = frame.rule->segments[frame.segment + 1];
      hash = mix(mix(hash, chart_.site(*frame.match)), next.tail);
      hash = mix(hash, frame.rule->gap(frame.segment));
      frame.lm_ahead += next.lm_ahead;
    }
    return frames_(hash, frame);
  }

  const Chart& chart_;
  const std::vector<double>& weights_;
  FutureCost future_cost_;
  JumpsAhead jumps_ahead_;
  WordOrder order_;
  Positions all_;
  int limit_;
  bool window_;
  // Orientation and distortion are measured from the last phrase, not from the top block.
  bool by_phrase_;
  bool orients_gap_first_;
  Interned<Frame> frames_;
  Interned<State> states_;
};

}  // namespace hiero
