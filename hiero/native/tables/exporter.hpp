// Writes a grammar's rules as the lines of a table.
#pragma once

#include <unordered_map>

#include "grammar/rule_filter.hpp"
#include "grammar/rule_reader.hpp"
#include "tables/dialects.hpp"

namespace hiero {

class Exporter {
 public:
  using Quote = std::function<std::string(View)>;

  // `names` has the features to write, by number. Rules of equal count are ordered by their
  // targets, as tuples of words that `quote` spells, which is how `hiero rules` lists them.
  Exporter(TableFormat format, std::map<uint32_t, std::string> names, Quote quote)
      : format_(std::move(format)), names_(std::move(names)), quote_(std::move(quote)) {}

  // Appends the side's rules that are not banned, commonest first.
  void put_side(Bytes& out, RuleReader& reader, const RulePolicy& policy, View key) {
    rule_.source.clear();
    int gaps = 0;
    for (const Symbol id : source_symbols(key)) {
      const auto fetch = [&] { return reader.index.source.source_word(id); };
      rule_.source.push_back(id == kGap ? TextSymbol{{}, gaps++}
                                        : TextSymbol{cached(source_words_, id, fetch)});
    }
    text_.clear();
    lines_.clear();
    reader.each_rule(key, SIZE_MAX,
                     [&](const StoredRule& stored, const RuleFeatures& found, Count total) {
                       if (!policy.is_banned(key, stored.target)) {
                         add_line(reader.words, stored, found, total);
                       }
                     });
    std::sort(lines_.begin(), lines_.end(), [&](const Line& a, const Line& b) {
      return a.count != b.count ? a.count > b.count : order(a) < order(b);
    });
    for (const Line& line : lines_) out.append(text_, line.begin, line.end - line.begin);
  }

 private:
  using WordCache = std::unordered_map<Symbol, std::string>;
  static constexpr size_t kCachedWords = 1 << 15;

  // A line's offsets in `text_`. Its sort key runs from `order` to `begin`, and the line itself
  // from `begin` to `end`.
  struct Line {
    Count count;
    size_t order, begin, end;
  };

  View order(const Line& line) const {
    return View(text_).substr(line.order, line.begin - line.order);
  }

  template <class Fetch>
  static const std::string& cached(WordCache& cache, Symbol id, Fetch fetch) {
    if (const auto known = cache.find(id); known != cache.end()) return known->second;
    if (cache.size() == kCachedWords) cache.clear();
    return cache.emplace(id, fetch()).first->second;
  }

  void add_line(Words& words, const StoredRule& stored, const RuleFeatures& found, Count total) {
    const size_t order = text_.size();
    rule_.target.clear();
    for (const Symbol id : found.target) {
      if (!rule_.target.empty()) text_.append(", ");
      if (id < kFirstWord) {
        rule_.target.push_back({{}, int(id - kGap)});
        text_.append(std::to_string(id - kGap));
      } else {
        rule_.target.push_back({words[id]->text});
        text_.append(cached(quoted_, id, [&] { return quote_(rule_.target.back().word); }));
      }
    }
    text_.append(found.target.size() == 1 ? ",)" : ")");

    read_links(found);
    rule_.features.clear();
    for (const auto& [id, value] : found.values) {
      const auto name = names_.find(id);
      if (name != names_.end()) rule_.features.emplace_back(name->second, value);
    }
    rule_.counts = {double(stored.count) / kUnit, double(total) / kUnit,
                    double(stored.target_count) / kUnit};
    rule_.orientations.assign(found.orientations.begin(), found.orientations.end());
    const size_t begin = text_.size();
    put_line(text_, rule_, format_);
    lines_.push_back({stored.count, order, begin, text_.size()});
  }

  void read_links(const RuleFeatures& found) {
    rule_.links.clear();
    for (size_t j = 0, word = 0; j < found.target.size(); ++j) {
      if (found.target[j] < kFirstWord) continue;
      for (uint64_t left = found.occurrence.links[word++]; left; left &= left - 1) {
        rule_.links.emplace_back(__builtin_ctzll(left), int(j));
      }
    }
    std::sort(rule_.links.begin(), rule_.links.end());
  }

  TableFormat format_;
  std::map<uint32_t, std::string> names_;
  Quote quote_;
  WordCache source_words_, quoted_;
  TextRule rule_;
  Bytes text_;
  std::vector<Line> lines_;
};

}  // namespace hiero
