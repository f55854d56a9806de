// The codings of the stored corpus and of its index, as Python sees them.
#include <algorithm>
#include <iterator>

#include "binding/conversions.hpp"
#include "coding/pairs.hpp"
#include "coding/postings.hpp"

namespace hiero {
namespace {

constexpr size_t kPostingsPerRun = 360;

nb::tuple read_pair(nb::bytes data) {
  Reader in(view(data));
  CodedPair pair;
  pair.read(in);
  nb::list alignments;
  for (const auto& links : pair.alignments) alignments.append(nb::tuple(nb::cast(links)));
  return nb::make_tuple(pair.source, pair.target, nb::tuple(alignments), pair.weight,
                        to_python(in.rest()));
}

// Adds sorted postings to a run, or removes them. Returns the run as (last posting, bytes) parts,
// of which there are several if it has grown long.
nb::list change_postings(nb::bytes run, const std::vector<Posting>& changed, bool adds) {
  std::vector<Posting> before, after;
  each_posting(view(run), [&](Posting posting) { return before.push_back(posting), true; });
  const auto out = std::back_inserter(after);
  if (adds) {
    std::set_union(before.begin(), before.end(), changed.begin(), changed.end(), out);
  } else {
    std::set_difference(before.begin(), before.end(), changed.begin(), changed.end(), out);
  }
  after.erase(std::unique(after.begin(), after.end()), after.end());
  nb::list parts;
  const size_t count = (after.size() + kPostingsPerRun - 1) / kPostingsPerRun;
  for (size_t part = 0; part < count; ++part) {
    const Posting* begin = after.data() + after.size() * part / count;
    const Posting* end = after.data() + after.size() * (part + 1) / count;
    parts.append(nb::make_tuple(end[-1], to_python(put_postings(begin, end))));
  }
  return parts;
}

// Returns the digests of at most `most` postings from `low` to `high` inclusive.
std::vector<int32_t> posted_digests(nb::bytes run, Posting low, Posting high, size_t most) {
  std::vector<int32_t> digests;
  each_posting(view(run), [&](Posting posting) {
    if (low <= posting && posting <= high) digests.push_back(int32_t(uint32_t(posting) ^ 1u << 31));
    return posting < high && digests.size() < most;
  });
  return digests;
}

}  // namespace

void bind_corpus(nb::module_& module) {
  using Alignments = std::vector<std::vector<CodedPair::Link>>;
  module.def("put_pair", [](Symbols source, Symbols target, Alignments links, uint64_t weight) {
    Bytes data;
    CodedPair{std::move(source), std::move(target), std::move(links), weight}.put(data);
    return to_python(data);
  });
  module.def("read_pair", &read_pair);
  module.def("change_postings", &change_postings);
  module.def("posted_digests", &posted_digests);
}

}  // namespace hiero
