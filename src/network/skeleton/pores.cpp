#include "orisco/network/skeleton/pores.h"

#include <map>

namespace orisco::network {
namespace {

/// In 255ths: the least mean evidence of a pore, and what it is raised to.
constexpr int least_in_a_pore = 20;
constexpr std::uint8_t in_a_filled_pore = 160;

/// The gaps between runs, joined within their slices alone. Those that reach the outside are seeds.
engine::Components gaps_in_slices(const Runs& mask) {
  engine::Components gaps(engine::Components::Contact::faces);
  for_each_gap(mask, {{-1, 0}, {1, 0}}, [&](engine::Run gap, bool is_spanned) {
    gap.z *= 2;
    gaps.add(gap, !is_spanned);
  });
  return gaps;
}

/// Merges the sorted runs from `middle` on with those before, and joins those that touch.
void join_runs(Runs& runs, std::ptrdiff_t middle) {
  std::ranges::inplace_merge(runs, runs.begin() + middle, {}, [](const engine::Run& run) {
    return std::array{run.z, run.y, run.begin};
  });
  std::size_t kept = 0;
  for (const engine::Run& run : runs) {
    if (kept > 0 && std::array{runs[kept - 1].z, runs[kept - 1].y, runs[kept - 1].end} ==
                        std::array{run.z, run.y, run.begin}) {
      runs[kept - 1].end = run.end;
    } else {
      runs[kept++] = run;
    }
  }
  runs.resize(kept);
}

}  // namespace

void fill_pores(Runs& mask, segment::Evidence& evidence) {
  engine::Components gaps = gaps_in_slices(mask);
  const auto for_each_enclosed = [&](const auto& visit) {
    for (std::size_t i = 0; i < gaps.size(); ++i) {
      if (engine::Run run = gaps.run(i); !gaps.component(i).seeded) {
        run.z /= 2;
        visit(gaps.root(i), run);
      }
    }
  };
  const std::ptrdiff_t given = std::ssize(mask);
  std::map<std::size_t, std::ptrdiff_t> surplus;
  for_each_enclosed([&](std::size_t hole, const engine::Run& run) {
    for (int x = run.begin; x < run.end; ++x) {
      surplus[hole] += evidence.inside({x, run.y, run.z}) - least_in_a_pore;
    }
  });
  for_each_enclosed([&](std::size_t hole, const engine::Run& run) {
    if (surplus[hole] > 0) {
      mask.push_back(run);
      for (int x = run.begin; x < run.end; ++x) {
        evidence.hold({x, run.y, run.z}) = in_a_filled_pore;
      }
    }
  });
  join_runs(mask, given);
}

}  // namespace orisco::network
