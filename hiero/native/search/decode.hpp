// The entry point of the search, which finds the best translations of one sentence.
#pragma once

#include <functional>

#include "search/beam.hpp"
#include "search/block_space.hpp"
#include "search/coverage_space.hpp"
#include "search/forest_space.hpp"
#include "search/links.hpp"
#include "search/nbest.hpp"
#include "search/posteriors.hpp"
#include "search/span_forest.hpp"
#include "search/tree_forest.hpp"

namespace hiero {

// One translation. Its pointers are valid only during the call to the sink that receives it.
struct Decoded {
  std::vector<Token> tokens;
  std::vector<double> features;
  std::vector<AppliedRule> rules;  // In the order in which they were applied.
};

// How many translations are wanted.
struct Wanted {
  size_t size;
  // For rescoring, up to this many are wanted, if they score within `reach` of the best.
  size_t contenders = 0;
  double reach = 0;
};

using DecodedSink = std::function<void(const Decoded&)>;

template <class Space>
void search(Space space, const Chart& chart, const SearchOptions& options, Wanted wanted,
            const DecodedSink& sink) {
  Scorers& scorers = chart.scorers;
  Beam<Space> beam(space, scorers, chart.sentence, options);
  if (beam.goal() == kNone) throw std::logic_error("the search found no translation");
  Paths paths(beam.hypotheses, beam.arcs);
  WordPosteriors posteriors(beam.hypotheses, beam.arcs, beam.goal(), options.sharpness);
  std::unordered_map<uint32_t, Trace> traces;  // Cached by arc, since translations share most arcs.
  for (uint32_t rank = 0; rank < std::max(wanted.size, wanted.contenders); ++rank) {
    const std::vector<uint32_t> path = paths.find(beam.goal(), rank);
    if (path.empty()) return;
    const double behind = paths.score(beam.goal(), 0) - paths.score(beam.goal(), rank);
    if (rank >= wanted.size && behind > wanted.reach) return;
    Decoded decoded{{}, std::vector<double>(scorers.weights.size()), {}};
    std::vector<Site> sites;
    const auto rule_at = [&](Site site) {
      return int(sites.rend() - std::find(sites.rbegin(), sites.rend(), site) - 1);
    };
    for (const uint32_t number : path) {
      const Arc& arc = beam.arcs[number];
      const auto [entry, is_new] = traces.try_emplace(number);
      Trace& trace = entry->second;
      if (is_new) trace = beam.trace(arc, number == path.back());
      sites.push_back(beam.site(arc));
      AppliedRule& applied = decoded.rules.emplace_back(AppliedRule{arc.rule, nullptr, {}, 0});
      for (const auto& [id, value] : trace.values) {
        decoded.features[id] += value;
        applied.score += scorers.weights[id] * value;
      }
      for (const auto& [word, site, score] : trace.words) {
        const int rule = rule_at(site);
        decoded.rules[rule].target_positions.push_back(int(decoded.tokens.size()));
        decoded.tokens.push_back({word, -1, rule, score, posteriors(*word)});
        applied.score -= score;
      }
      for (const Placement& placed : trace.placements)
        decoded.rules[rule_at(placed.site)].placement = &placed;
    }
    for (const AppliedRule& applied : decoded.rules)
      link_words(applied, chart.sentence, decoded.tokens);
    share_rule_scores(decoded.rules, decoded.tokens);
    sink(decoded);
  }
}

// Throws if the input would make the search read out of bounds.
inline void check(const Sentence& sentence, const SearchOptions& options) {
  const auto require = [](bool holds, const char* what) {
    if (!holds) throw std::invalid_argument(what);
  };
  const size_t size = sentence.words.size();
  const Span whole{0, int(size)};
  require(size && size <= kMaxWords && sentence.ids.size() == size, "wrong number of words");
  require(sentence.log_odds.empty() || sentence.log_odds.size() == size * size, "wrong odds");
  require(sentence.joint_rows.empty() || sentence.joint_rows.size() == size + 2, "wrong rows");
  require(options.beam > 0 && options.reordering_limit >= 0, "wrong options");
  for (const Term& term : sentence.terms) {
    require(whole.contains(term.span) && term.span.size() > 0 && term.target.size() < 256,
            "wrong term");
  }
  for (const Example& example : sentence.examples) {
    require(std::max(example.source.size(), example.target.size()) <= kMaxWords, "wrong example");
    for (const auto& [source, target] : example.links) {
      if (size_t(source) >= example.source.size() || size_t(target) >= example.target.size()) {
        throw Damaged("a stored pair's alignment is out of range");
      }
    }
  }
  for (const Template& one : sentence.templates) {
    require(std::max(size, one.target.size()) <= kMaxSymbols, "wrong template");
    int end = -1;
    for (const Span gap : one.gaps) {
      require(whole.contains(gap) && end < gap.begin && gap.size() > 0 && !(gap == whole),
              "wrong gap");
      end = gap.end;
    }
  }
  require(options.system != System::kTree || !sentence.tree.empty(), "no tree");
  for (size_t number = 0; number < sentence.tree.size(); ++number) {
    const TreeNode& node = sentence.tree[number];
    require(whole.contains(node.span) && node.span.size() > 0, "wrong tree");
    for (const int child : node.children) require(size_t(child) < number, "wrong tree");
  }
}

// Passes the wanted distinct translations to `sink`, best first.
inline void decode(Grammar& grammar, const Sentence& sentence, const SearchOptions& options,
                   Wanted wanted, const DecodedSink& sink) {
  check(sentence, options);
  grammar.scorers.start(sentence, options.beam);
  Chart chart(grammar, sentence, options.rule_span);
  switch (options.system) {
    case System::kNormalized:
    case System::kGlued: {
      const SpanForest forest(chart, options);
      return search(ForestSpace(forest, options), chart, options, wanted, sink);
    }
    case System::kTree: {
      const TreeForest forest(chart);
      return search(ForestSpace(forest, options), chart, options, wanted, sink);
    }
    case System::kHiero:
    case System::kItg:
    case System::kItgWindow:
      return search(BlockSpace(chart, options), chart, options, wanted, sink);
    case System::kIbm:
    case System::kIstItg:
    case System::kSubtree:
      return search(CoverageSpace(chart, options), chart, options, wanted, sink);
  }
}

}  // namespace hiero
