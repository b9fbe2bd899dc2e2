#include "orisco/vessel/readout/held_score.h"

#include "orisco/vessel/readout/inference/head.h"

namespace orisco::vessel::readout {

HeldScore::HeldScore(const Scan& scan, const VesselnessSettings& settings,
                     const Execution& execution)
    : settings_(settings),
      pyramid_(wavelet::Wavelet(settings.wavelet), scan.grid, settings.max_radius.value()),
      voxels_(scan.grid.box()),
      bundles_(pyramid_.levels[1].scale.grid.box().count()) {
  bundles_.slide_to(pyramid_.levels[1].scale.grid.box());
  images_.second.bundles = &bundles_;
  visit_score(
      scan, settings, std::nullopt, [this](const ScoreSlab& slab) { keep(slab); }, execution);
}

void HeldScore::keep(const ScoreSlab& slab) {
  const std::vector<Box> boxes = pyramid_.boxes(slab.voxels.box);
  std::vector<std::function<void()>> copies{[&] { copy(slab.voxels, voxels_, slab.voxels.box); }};
  const auto keep_all = [&](int level, std::span<const View<const float>> from,
                            View<const float>* to) {
    for (const View<const float>& image : from) {
      if (image) {
        const Box whole = pyramid_.levels[level].scale.grid.box();
        const View<float> held = volumes_.try_emplace(to, whole).first->second;
        *to = held;
        copies.emplace_back([=, box = boxes[level]] { copy(image, held, box); });
      }
      ++to;
    }
  };
  keep_all(0, slab.images.finest, images_.finest.data());
  keep_all(1, {&slab.images.second.axial_channel, 1}, &images_.second.axial_channel);
  for (int z = boxes[1].begin[2]; z < boxes[1].end[2]; ++z) {
    copies.emplace_back([&, z] {
      std::ranges::copy(slab.images.second.bundles->plane(z), bundles_.plane(z).begin());
    });
  }
  keep_all(1, {&slab.images.openness, 1}, &images_.openness);
  for (int i = 0; i < 2; ++i) {
    keep_all(wide_levels(pyramid_)[i], {&slab.images.wide[i], 1}, &images_.wide[i]);
  }
  slab.scheduler.run(static_cast<int>(copies.size()), 0,
                     [&](int i, int /*thread*/) { copies[i](); });
}

std::vector<Box> HeldScore::slabs() const {
  const Index3& size = pyramid_.image.size;
  return engine::pieces_of(voxels_.box, {size[0], size[1], 2 * engine::tile_depth});
}

void HeldScore::visit(const ScoreVisit& visit, const Execution& execution) const {
  engine::Scheduler scheduler(execution);
  for (const Box& slab : slabs()) {
    visit({pyramid_, images_, engine::planes_of(voxels_, slab.begin[2], slab.end[2]), scheduler});
  }
  scheduler.finish();
}

engine::Volume<float> HeldScore::openness_of(const BoundModel& bound,
                                             engine::Scheduler& scheduler) const {
  constexpr int result = LevelState::rows;
  const Grid& grid = pyramid_.levels[1].scale.grid;
  const engine::Interpolator as_it_is(grid.size, grid.size);
  engine::Volume<float> openness(grid.box());
  const std::vector<PatchRows> workspaces = for_threads<PatchRows>(scheduler.threads(), result + 1);
  engine::run_piles(openness.box, pile, scheduler, 0, [&](const Box& patch, int thread) {
    const PatchRows& room = workspaces[thread];
    const kernels::Rows rows = room.interpolate(images_.second, as_it_is, patch);
    for_each_block(patch, [&](std::ptrdiff_t i) {
      kernels::run_gate(bound, rows.at(state_count).from(i), rows.from(i), rows[result] + i);
    });
    copy(room.view(result, patch), openness, patch);
  });
  return openness;
}

void HeldScore::run(const Model& model, const std::function<void(const VesselnessMaps&)>& write,
                    const Execution& execution) const {
  VesselnessSettings settings = settings_;
  settings.model = model;
  const BoundModel bound(settings, pyramid_.image);
  engine::Scheduler scheduler(execution, static_cast<double>(voxels_.box.count()));
  const engine::Volume<float> openness = openness_of(bound, scheduler);
  HeadImages images = images_;
  images.openness = openness;
  Head head(pyramid_, bound, settings, scheduler.threads());
  const VesselnessOutput output{.write = write, .probability = true};
  MapWriter writer(output, pyramid_.image, std::nullopt);
  for (const Box& slab : slabs()) {
    const Maps maps = writer.hold(slab);
    copy(voxels_, maps.vesselness, slab);
    head.run({}, images, maps, scheduler, static_cast<double>(slab.count()));
    writer.hand_over(maps);
  }
  scheduler.finish();
}

}  // namespace orisco::vessel::readout
