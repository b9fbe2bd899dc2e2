#include "orisco/network/measure/spans.h"

#include <span>

namespace orisco::network {
namespace {

/// In samples: enough voxels for a fit, and the fewest that are tried.
constexpr int longest_span = 8;
constexpr int shortest_span = 2;
/// The radii within a span differ by less than this factor, since one disc stands for all.
constexpr double evenness = 1.25;

/// Halves a span until its radius is even.
void add_even_parts(const Path& path, Span whole, std::vector<Span>& spans) {
  for (std::vector<Span> waiting{whole}; !waiting.empty();) {
    const Span span = waiting.back();
    waiting.pop_back();
    const auto [least, most] = std::ranges::minmax(
        std::span(&path[span.begin], span.end - span.begin), {}, &Sample::radius);
    if (span.end - span.begin < 2 * shortest_span || most.radius < evenness * least.radius) {
      spans.push_back(span);
    } else {
      const int middle = (span.begin + span.end) / 2;
      waiting.insert(waiting.end(), {{middle, span.end}, {span.begin, middle}});
    }
  }
}

}  // namespace

std::vector<Span> spans_of(const Path& path) {
  std::vector<Span> spans;
  const auto index = [&](auto place) { return static_cast<int>(place - path.begin()); };
  for (auto begin = std::ranges::find_if(path, &Sample::clear); begin != path.end();) {
    const auto end = std::ranges::find_if_not(begin, path.end(), &Sample::clear);
    const int count = index(end) - index(begin);
    const int pieces = count < shortest_span ? 0 : (count + longest_span - 1) / longest_span;
    for (int i = 0; i < pieces; ++i) {
      add_even_parts(path,
                     {index(begin) + i * count / pieces, index(begin) + (i + 1) * count / pieces},
                     spans);
    }
    begin = std::ranges::find_if(end, path.end(), &Sample::clear);
  }
  return spans;
}

}  // namespace orisco::network
