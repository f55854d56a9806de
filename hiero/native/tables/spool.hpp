// Keeps parsed lines on disk, and meanwhile gathers what the model's settings need: the features,
// the entities and the longest source side.
#pragma once

#include <cmath>
#include <optional>
#include <set>
#include <unordered_map>

#include "building/runs.hpp"
#include "tables/line_parser.hpp"
#include "tables/record.hpp"

namespace hiero {

class Spool {
 public:
  using Weights = std::unordered_map<std::string, double>;

  // The `known` features keep their numbers. If `weights` is given, the lines of each source side
  // are grouped, so that the importer can join them. Otherwise all lines stay in their order.
  Spool(size_t memory, FrameWriter write, const std::vector<std::string>& known,
        std::optional<Weights> weights)
      : sorter_(memory, std::move(write)), weights_(std::move(weights)) {
    for (const std::string& name : known) feature(name);
  }

  // Parses and keeps a line. If `may_be_glue` is set and the line has no source words, it is not
  // kept, and the result is false.
  bool add(LineParser& parser, View line, bool may_be_glue) {
    const TextRule& rule = parser.parse(line);
    if (parser.format.dialect == Dialect::kReordering) {
      keep(rule, parser.format.by_target ? Record::kPairOrder : Record::kSourceOrder);
      return true;
    }
    if (may_be_glue && rule.is_wordless) return false;
    check_supported(rule);
    keep(rule, Record::kRule);
    longest_source = std::max(longest_source, rule.source_tokens);
    each_entity(line, [&](size_t, const Entity& entity) {
      entities.emplace(entity.name, entity.character);
    });
    return true;
  }

  void flush() { sorter_.flush(); }

  std::vector<std::string> features;         // In the order in which they were first seen.
  std::set<std::pair<View, View>> entities;  // (entity, character) for each entity that occurred.
  size_t longest_source = 0;

 private:
  static constexpr double kLargestCount = 1e9;

  struct Feature {
    uint32_t number;
    double weight;
    uint64_t last_serial = 0;  // The serial number of the last line that had the feature.
    size_t last_place = 0;     // The feature's index among that line's values.
  };

  Feature& feature(const std::string& name) {
    if (const auto known = by_name_.find(name); known != by_name_.end()) return known->second;
    const double weight = weights_ && weights_->count(name) ? weights_->at(name) : 0;
    features.push_back(name);
    return by_name_.emplace(name, Feature{uint32_t(features.size() - 1), weight}).first->second;
  }

  void keep(const TextRule& rule, Record::Kind kind) {
    ++serial_;
    read_links(rule);
    const double score = read_values(rule);
    for (Bytes* part : {&source_, &target_, &coded_, &key_}) part->clear();
    put_text_side(source_, rule.source);
    put_text_side(target_, rule.target);
    occurrence_.put(coded_);
    const Count count = Count(std::nearbyint(std::min(rule.counts[0], kLargestCount) * kUnit));
    put_record_key(key_, weights_ ? text_hash(source_) : 0, serial_);
    Record{kind, std::max<Count>(count, 1), score, source_, target_, coded_}.put(key_);
    sorter_.add({key_}, {});
  }

  void read_links(const TextRule& rule) {
    std::vector<uint64_t>& sources = occurrence_.links;
    sources.assign(rule.target.size(), 0);
    for (const auto& [from, to] : rule.links) sources[to] |= uint64_t{1} << from;
    size_t words = 0;
    for (size_t j = 0; j < sources.size(); ++j) {
      if (!rule.target[j].is_gap()) sources[words++] = sources[j];
    }
    sources.resize(words);
  }

  // Copies the rule's orientations and features into `occurrence_`, and returns the weighted sum of
  // the features.
  double read_values(const TextRule& rule) {
    values_.clear();
    for (const auto& [name, value] : rule.features) {
      Feature& found = feature(name);
      if (std::exchange(found.last_serial, serial_) != serial_) {
        found.last_place = values_.size();
        values_.emplace_back();
      }
      values_[found.last_place] = {&found, value};
    }
    occurrence_.flags = Occurrence::kHasValues;
    occurrence_.values.clear();
    for (size_t i = 0; i < rule.orientations.size(); ++i) {
      occurrence_.values.emplace_back(uint32_t(i), float(rule.orientations[i]));
    }
    double score = 0;
    for (const auto& [found, value] : values_) {
      occurrence_.values.emplace_back(Occurrence::kOrientations + found->number, float(value));
      score += found->weight * value;
    }
    return score;
  }

  Sorter sorter_;
  std::optional<Weights> weights_;
  std::unordered_map<std::string, Feature> by_name_;
  uint64_t serial_ = 0;
  std::vector<std::pair<const Feature*, double>> values_;
  Occurrence occurrence_;
  Bytes source_, target_, coded_, key_;
};

}  // namespace hiero
