#include "orisco/lumen/ellipse.h"

#include <numbers>

#include <Eigen/Dense>

#include "orisco/lumen/blurred_disc.h"

namespace orisco::lumen {
namespace {

using Parameters = Eigen::Matrix<double, ellipse::count, 1>;

/// In the blur's deviations beyond the wall: the ring that shows what adjoins the lumen.
constexpr Interval adjoining_ring{1.2, 3.6};
/// Something adjoins where that ring is too bright by this share of the contrast, and this of the
/// noise.
constexpr double adjoining_share = 0.17;
constexpr double adjoining_in_noise = 1.2;
/// Further out than this, the background counts for little: it need not be that at the wall.
constexpr double own_background = 1.8;
/// What no number of voxels averages away, as a share of the contrast.
constexpr double misfit_of_an_ellipse = 0.04;
/// In deviations: where a voxel that is too bright, and one that is too dark, has half its weight.
constexpr double bright_outlier = 2;
constexpr double dark_outlier = 4;
/// Noise is correlated over about so many voxels.
constexpr double voxels_per_sample = 4;
constexpr std::size_t most_voxels = 900;

/// Takes an offset from the centre to one in the unit disc.
Eigen::Matrix2d to_disc(const Ellipse& shape) {
  const double a = shape[ellipse::stretch];
  const double b = shape[ellipse::skew];
  const double size = std::hypot(a, b) + 1e-12;
  const Eigen::Matrix2d stretching{{a, b}, {b, -a}};
  return std::exp(-shape[ellipse::log_radius]) *
         (std::cosh(size) * Eigen::Matrix2d::Identity() - std::sinh(size) / size * stretching);
}

double longest_blur(const Ellipse& shape, const std::array<double, 2>& slant) {
  const double longer = std::expm1(2 * shape[ellipse::log_blur_ratio]);
  return std::exp(shape[ellipse::log_blur]) *
         std::sqrt(1 + std::max(longer, 0.0) * (slant[0] * slant[0] + slant[1] * slant[1]));
}

/// The share of the lumen in each voxel.
Eigen::ArrayXd shares_of(const CrossSection& section, const Ellipse& shape) {
  const Eigen::Vector2d slant(section.slant[0], section.slant[1]);
  const Eigen::Matrix2d blur =
      std::exp(2 * shape[ellipse::log_blur]) *
      (Eigen::Matrix2d::Identity() +
       std::expm1(2 * shape[ellipse::log_blur_ratio]) * slant * slant.transpose());
  const Eigen::Matrix2d scaling = to_disc(shape);
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix2d> axes;
  axes.computeDirect(scaling * blur * scaling.transpose());
  const Eigen::Matrix2d mapping = axes.eigenvectors().transpose() * scaling;
  const std::array variances{axes.eigenvalues()[0], axes.eigenvalues()[1]};
  // Beyond so many deviations of the blur, a voxel is within a thousandth of full or empty.
  constexpr double flank_deviations = 3.3;
  const double flank = flank_deviations * std::sqrt(variances[1]);
  Eigen::ArrayXd shares(std::ssize(section.voxels));
  std::ranges::transform(section.voxels, shares.begin(), [&](const CrossSection::Voxel& voxel) {
    const Eigen::Vector2d at =
        mapping * Eigen::Vector2d(voxel.u - shape[ellipse::u], voxel.v - shape[ellipse::v]);
    if (const double beyond = at.norm() - 1; std::abs(beyond) > flank) {
      return beyond < 0 ? 1.0 : 0.0;
    }
    BlurredDisc disc(variances);
    disc.add({at[0] * at[0], at[1] * at[1]});
    return disc.values(0)[0];
  });
  return shares;
}

class EllipseFitter {
 public:
  EllipseFitter(const CrossSection& section, const Ellipse& start, const Ellipse& spreads,
                double noise)
      : section_(section), start_(start), spreads_(spreads), noise_(noise), shape_(start) {}

  /// Returns whether the shape moved.
  bool step(bool hides) {
    look(hides);
    const double scale = std::hypot(noise_, misfit_of_an_ellipse * contrast());
    // In heavy noise, a lumen's own voxels are as bright as outliers.
    const double bright_scale = std::lerp(bright_outlier, dark_outlier,
                                          std::clamp(4 * noise_ / contrast() - 0.4, 0.0, 1.0)) *
                                scale;
    const Eigen::ArrayXd outlying =
        residuals_ / (residuals_ > 0)
                         .select(bright_scale,
                                 Eigen::ArrayXd::Constant(residuals_.size(), dark_outlier * scale));
    const Eigen::VectorXd weights =
        shown_ / (1 + outlying.square().square()) / (voxels_per_sample * scale * scale);
    // In the parameters' spreads, which makes the prior the identity.
    Eigen::Matrix<double, Eigen::Dynamic, ellipse::count> slopes(shares_.size(), ellipse::count);
    Parameters strayed;
    for (int i = 0; i < ellipse::count; ++i) {
      slopes.col(i) =
          spreads_[i] > 0 ? Eigen::ArrayXd(spreads_[i] * slope_of(i)) : Eigen::ArrayXd(0 * shares_);
      strayed[i] = spreads_[i] > 0 ? (shape_[i] - start_[i]) / spreads_[i] : 0;
    }
    const Eigen::Matrix<double, ellipse::count, ellipse::count> normal =
        slopes.transpose() * weights.asDiagonal() * slopes + decltype(normal)::Identity();
    Parameters change = normal.llt().solve(
        slopes.transpose() * weights.cwiseProduct(residuals_.matrix()) - strayed);
    change = change.cwiseProduct(Eigen::Map<const Parameters>(spreads_.data()));
    // In radii, or as a logarithm. The shares are linear in no more.
    constexpr double longest_step = 0.3;
    constexpr double settled = 0.003;
    const double size =
        std::max(change.head<2>().norm() / std::max(std::exp(shape_[ellipse::log_radius]), 1.5),
                 change.segment<ellipse::level - ellipse::log_radius>(ellipse::log_radius)
                     .cwiseAbs()
                     .maxCoeff());
    if (!change.allFinite()) {
      return false;
    }
    Eigen::Map<Parameters>(shape_.data()) += std::min(1.0, longest_step / size) * change;
    return size > settled;
  }

  EllipseFit result() {
    look(true);
    const Eigen::ArrayXf errors = residuals_.cast<float>();
    EllipseFit fit{shape_, robust_deviation({errors.begin(), errors.end()}),
                   residuals_.square().sum() / static_cast<double>(errors.size() + 1),
                   hidden_share_};
    fit.filled_share += (shown_ * shares_ * residuals_).sum() /
                        (contrast() * (shown_ * shares_.square()).sum() + 1e-30);
    // A bulge counts as far as it exceeds so many of its own deviations, and the misfit.
    constexpr double significant = 2.5;
    constexpr Interval bulges{0.015, 0.3};
    const Eigen::ArrayXd slopes = slope_of(ellipse::log_radius) * shown_;
    for (int sector = 0; sector < EllipseFit::sectors; ++sector) {
      const Eigen::ArrayXd own = slopes * (sectors_ == sector).cast<double>();
      const double squares = own.square().sum() + 1e-30;
      const double bulge = (own * residuals_).sum() / squares;
      const double noise_margin =
          significant * noise_ * std::sqrt(voxels_per_sample / squares) + bulges.low;
      fit.bulges[sector] =
          std::copysign(std::clamp(std::abs(bulge) - noise_margin, 0.0, bulges.high), bulge);
    }
    return fit;
  }

 private:
  double contrast() const { return shape_[ellipse::level] - shape_[ellipse::background]; }

  /// Of the voxels' values, by a parameter.
  Eigen::ArrayXd slope_of(int parameter) const {
    if (parameter >= ellipse::level) {
      return parameter == ellipse::level ? shares_ : Eigen::ArrayXd(1 - shares_);
    }
    constexpr double nudge = 0.01;
    Ellipse nudged = shape_;
    nudged[parameter] += nudge;
    return contrast() / nudge * (shares_of(section_, nudged) - shares_);
  }

  /// Compares the voxels with the shape, and finds the sectors in which something adjoins it.
  void look(bool hides) {
    constexpr int count = EllipseFit::sectors;
    shares_ = shares_of(section_, shape_);
    residuals_ = shown_ = Eigen::ArrayXd::Ones(shares_.size());
    sectors_.resize(shares_.size());
    Eigen::ArrayXd beyond(shares_.size());
    std::array<double, count> excesses{};
    std::array<double, count> voxels{};
    const Eigen::Matrix2d scaling = to_disc(shape_);
    const double blur = longest_blur(shape_, section_.slant);
    for (int i = 0; i < shares_.size(); ++i) {
      const CrossSection::Voxel& voxel = section_.voxels[i];
      const Eigen::Vector2d offset(voxel.u - shape_[ellipse::u], voxel.v - shape_[ellipse::v]);
      residuals_[i] = voxel.value - shape_[ellipse::background] - contrast() * shares_[i];
      sectors_[i] = static_cast<int>(std::lround(
                        count * (std::atan2(offset[1], offset[0]) / (2 * std::numbers::pi) + 1))) %
                    count;
      beyond[i] = offset.norm() * (1 - 1 / ((scaling * offset).norm() + 1e-9)) / blur;
      if (beyond[i] > adjoining_ring.low && beyond[i] < adjoining_ring.high) {
        excesses[sectors_[i]] += residuals_[i];
        ++voxels[sectors_[i]];
      }
    }
    const double most = std::max(adjoining_share * contrast(), adjoining_in_noise * noise_);
    std::array<bool, count> hidden{};
    for (int sector = 0; hides && sector < count; ++sector) {
      const auto with_neighbours = [&](const std::array<double, count>& values) {
        return values[(sector + count - 1) % count] + values[sector] + values[(sector + 1) % count];
      };
      hidden[sector] = with_neighbours(excesses) > most * with_neighbours(voxels);
    }
    hidden_share_ = static_cast<double>(std::ranges::count(hidden, true)) / count;
    for (int i = 0; i < shares_.size(); ++i) {
      shown_[i] = hidden[sectors_[i]] && beyond[i] > -2
                      ? 0
                      : 1 / (1 + std::pow(std::max(beyond[i], 0.0) / own_background, 6));
    }
  }

  const CrossSection& section_;
  const Ellipse& start_;
  const Ellipse& spreads_;
  double noise_;
  Ellipse shape_;
  Eigen::ArrayXd shares_;
  Eigen::ArrayXd residuals_;
  /// How much each voxel counts, from 0 to 1.
  Eigen::ArrayXd shown_;
  Eigen::ArrayXi sectors_;
  double hidden_share_ = 0;
};

}  // namespace

double radius_at(const Ellipse& shape, double angle) {
  return 1 / (to_disc(shape) * Eigen::Vector2d(std::cos(angle), std::sin(angle))).norm();
}

CrossSection::CrossSection(View<const float> greys, const Lattice& lattice, const Vector3& position,
                           const std::array<Vector3, 2>& axes, const Ellipse& shape)
    : slant{axes[0][slice_axis(lattice)], axes[1][slice_axis(lattice)]} {
  const Vector3 onwards = cross(axes[0], axes[1]);
  const double longest = std::exp(shape[ellipse::log_radius] +
                                  std::hypot(shape[ellipse::stretch], shape[ellipse::skew]));
  const double reach = 1.1 * longest + adjoining_ring.high * longest_blur(shape, slant) + 1;
  std::vector<Voxel> all;
  lattice.for_each_in_disc(
      position, onwards, reach, std::max(0.9, 0.55 * lattice.width(onwards)),
      [&](const Index3& voxel, const engine::DiscPlace& place) {
        if (engine::holds(greys.box, voxel) && std::isfinite(std::apply(greys, voxel))) {
          all.push_back(
              {dot(place.offset, axes[0]), dot(place.offset, axes[1]), std::apply(greys, voxel)});
        }
      });
  const std::size_t kept = std::min(all.size(), most_voxels);
  for (std::size_t i = 0; i < kept; ++i) {
    voxels.push_back(all[i * all.size() / kept]);
  }
}

bool leave_out_calcium(CrossSection& section, const Ellipse& shape, double noise) {
  // In the contrast and in the noise above the lumen; and in the blur's deviations, its glow.
  constexpr double least_excess = 0.14;
  constexpr double least_excess_in_noise = 3.2;
  constexpr double glow = 2.3;
  // From the lumen's level to the peak.
  constexpr double core = 0.4;
  const double lumen = shape[ellipse::level];
  const double calcium = lumen + std::max(least_excess * (lumen - shape[ellipse::background]),
                                          least_excess_in_noise * noise);
  std::vector<CrossSection::Voxel> bright;
  std::ranges::copy_if(section.voxels, std::back_inserter(bright),
                       [=](const auto& voxel) { return voxel.value > calcium; });
  Eigen::Vector2d sum(0, 0);
  std::ranges::for_each(bright,
                        [&](const auto& voxel) { sum += Eigen::Vector2d(voxel.u, voxel.v); });
  // What is bright in the middle is a fast jet, or a dye that is uneven.
  if (bright.size() < 2 || sum.norm() < 0.3 * std::exp(shape[ellipse::log_radius]) *
                                            static_cast<double>(bright.size())) {
    return false;
  }
  const double reach = glow * longest_blur(shape, section.slant);
  std::erase_if(section.voxels, [&](const CrossSection::Voxel& voxel) {
    return std::ranges::any_of(bright, [&](const auto& other) {
      return std::hypot(voxel.u - other.u, voxel.v - other.v) < reach;
    });
  });
  // Its core is surely no lumen, which bounds the lumen on that side.
  const double peak = std::ranges::max(bright, {}, &CrossSection::Voxel::value).value;
  for (const CrossSection::Voxel& voxel : bright) {
    if (voxel.value > std::lerp(lumen, peak, core)) {
      section.voxels.push_back({voxel.u, voxel.v, shape[ellipse::background]});
    }
  }
  return true;
}

EllipseFit fit_ellipse(const CrossSection& section, const Ellipse& start, const Ellipse& spreads,
                       double noise) {
  // The first steps hide nothing, lest a start that is too small hide the wall.
  constexpr int open_steps = 2;
  constexpr int most_steps = 8;
  EllipseFitter fitter(section, start, spreads, noise);
  int steps = 0;
  while (steps < most_steps && (fitter.step(steps >= open_steps) || steps < open_steps)) {
    ++steps;
  }
  return fitter.result();
}

}  // namespace orisco::lumen
