#include "orisco/network/chunks/chunk.h"

#include "orisco/network/gathering.h"
#include "orisco/network/measure/radii.h"
#include "orisco/network/measure/tissue.h"
#include "orisco/numeric/packing.h"
#include "orisco/segment/rule.h"
#include "orisco/vessel/intensities.h"

namespace orisco::network {
namespace {

/// In median spacings. Spurs, gaps and the smoothing of a thin vessel depend on no more.
constexpr double least_overlap = 32;
constexpr int fewest_overlapping_slices = 10;
/// A wide vessel needs so many of its radii around it, and this much on top; up to a limit that
/// bounds a task's memory.
constexpr double overlap_in_radii = 2.5;
constexpr double overlap_on_top = 12;
constexpr double widest_overlap = 160;
/// A vessel that was cut short may be wider than it looked, and a third try would cost more.
constexpr double spare_overlap = 1.4;

/// The chunks of a scan run side by side.
const Execution one_thread{.threads = 1};

Box with_overlap(const Box& core, double overlap, const Lattice& lattice) {
  Box box = core;
  for (int axis = 0; axis < 3; ++axis) {
    const int voxels = std::max(static_cast<int>(std::ceil(overlap / lattice.step[axis])),
                                fewest_overlapping_slices);
    // Thinning goes by the parity of the indices, which must be that of the whole scan.
    box.begin[axis] = std::max(core.begin[axis] - voxels, 0) / 2 * 2;
    box.end[axis] = std::min(core.end[axis] + voxels, lattice.size[axis]);
  }
  return box;
}

Scan from_bytes(const Scan& bytes) {
  return {bytes.grid, [read = bytes.read](View<float> view) {
            read(view);
            std::ranges::transform(view, view.begin(), [](float byte) {
              return segment::from_byte(static_cast<std::uint8_t>(byte));
            });
          }};
}

Findings findings_of(const Chunk& chunk, const CenterlineSettings& settings) {
  Gathering gathering(chunk.scan.grid, chunk.box, one_thread, {});
  const Scan mask = chunk.vesselness ? chunk.mask.value() : binary(chunk.scan, settings.threshold);
  read_planes(chunk.probability ? from_bytes(*chunk.probability) : mask, chunk.box,
              [&](View<const float> plane) { gathering.add_evidence(plane); }, {});
  read_planes(mask, chunk.box, [&](View<const float> plane) { gathering.add_mask(plane); }, {});
  if (!chunk.vesselness) {
    return std::move(gathering).findings(chunk.scan, std::nullopt, false);
  }
  return std::move(gathering).findings(
      vessel::with_bright_vessels(chunk.scan, *chunk.vesselness),
      chunk.probability ? std::optional(Gaps::closed) : std::nullopt, !chunk.vesselness->hollow);
}

/// The core, counted from the corner of the box.
Box local_core(const Chunk& chunk) {
  const auto [x, y, z] = chunk.box.begin;
  return shifted(chunk.core, {-x, -y, -z});
}

Box wanted_box(const Chunk& chunk, const Graph& graph, const Lattice& local) {
  const Lattice whole(chunk.scan.grid);
  const Vector3 corner = whole.position(chunk.box.begin);
  const Box core = local_core(chunk);
  double overlap = 0;
  for (const Graph::Edge& edge : graph.edges) {
    for (const Sample& sample : edge.path) {
      const double reach = overlap_in_radii * sample.radius + overlap_on_top;
      if (reach > std::max(overlap, least_overlap) &&
          !intersection(local.box_around(sample.position, sample.radius), core).empty() &&
          !chunk.box.contains(whole.box_around(sample.position + corner, reach))) {
        overlap = reach;
      }
    }
  }
  overlap = std::min(spare_overlap * overlap, widest_overlap);
  return hull(chunk.box, with_overlap(chunk.core, overlap, whole));
}

}  // namespace

Box box_around_core(const Box& core, const Grid& grid) {
  return with_overlap(core, least_overlap, Lattice(grid));
}

TracedChunk trace_chunk(const Chunk& chunk, const CenterlineSettings& settings) {
  const Findings findings = findings_of(chunk, settings);
  const Lattice local(findings.scan.grid);
  const Box core = local_core(chunk);
  Lines lines = trace_lines(findings, one_thread);
  const Box wanted = wanted_box(chunk, lines.graph, local);

  OpticsSample sample(Lattice(chunk.scan.grid), settings.blur);
  if (lines.greys) {
    sample.add(lines.graph, *lines.greys, findings.evidence, chunk.box.begin, chunk.core);
  }
  std::erase_if(lines.graph.edges, [&](const Graph::Edge& edge) {
    return std::ranges::none_of(edge.path, [&](const Sample& at) {
      return engine::holds(core, local.nearest(local.clamped(at.position)));
    });
  });
  return {wanted, count_within(core, lines.searched), pack(std::move(lines.graph)),
          sample.packed()};
}

std::string measure_chunk(const Chunk& chunk, const CenterlineSettings& settings,
                          std::string_view lines, const Surveyed& whole) {
  const Findings findings = findings_of(chunk, settings);
  const Lattice local(findings.scan.grid);
  const Scan scan =
      chunk.vesselness ? vessel::with_bright_vessels(chunk.scan, *chunk.vesselness) : chunk.scan;
  Piece piece{chunk.core, unpack<Graph>(lines), {}, tissue_places(scan, chunk.core, whole.voxels)};
  engine::Scheduler scheduler(one_thread);
  const RequireMemory unbounded = [](std::size_t /*bytes*/) {};
  if (whole.optics) {
    fit_radii(piece.graph, greys_near(piece.graph, findings.scan, unbounded, scheduler),
              findings.evidence, local, *whole.optics, scheduler);
  }
  measure_confidence(piece.graph, findings.evidence, local, scheduler);

  const Runs searched = searched_voxels(findings.scan, unbounded);
  const Border noting{local, [&](const Index3& voxel) {
                        if (!holds(searched, voxel)) {
                          piece.unsearched.push_back(voxel + chunk.box.begin);
                        }
                        return true;
                      }};
  for (const Graph::Ends& ends : piece.graph.ends()) {
    if (ends.size() == 1) {
      noting.is_at(piece.graph, ends[0]);
    }
  }
  for (Graph::Edge& edge : piece.graph.edges) {
    for (Sample& sample : edge.path) {
      sample.position = sample.position + local.position(chunk.box.begin);
    }
  }
  return pack(std::move(piece));
}

}  // namespace orisco::network
