#include "orisco/score/least_squares.h"

#include <cmath>
#include <utility>

#include "orisco/numeric/require.h"
#include "orisco/score/mirrored_spectrum.h"

namespace orisco::score {
namespace {

using engine::Volume;
using engine::Volumes;

constexpr int most_iterations = 30;
/// Of the residual, relative to the right-hand side.
constexpr double tolerance = 1e-6;
/// The passes over all harmonics that a typical solution takes, for the progress.
constexpr double typical_passes = 12;

/// Row h weighs the directions into harmonic h: the transpose of steering, with their weights.
Matrix adjoint_rows(const Matrix& rows, const std::vector<sphere::WeightedDirection>& directions) {
  Matrix adjoint(rows[0].size());
  for (std::size_t h = 0; h < adjoint.size(); ++h) {
    for (std::size_t n = 0; n < rows.size(); ++n) {
      adjoint[h].push_back(static_cast<float>(directions[n].weight * rows[n][h]));
    }
  }
  return adjoint;
}

Matrix product(const Matrix& a, const Matrix& b) {
  Matrix result(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b[0].size(); ++j) {
      double sum = 0;
      for (std::size_t k = 0; k < b.size(); ++k) {
        sum += double{a[i][k]} * b[k][j];
      }
      result[i].push_back(static_cast<float>(sum));
    }
  }
  return result;
}

Box row_box(const Box& box) {
  return {{}, {box.end[0], 1, 1}};
}

void add_scaled(View<float> sum, double factor, View<const float> values) {
  std::ranges::transform(sum, values, sum.begin(), [factor](float before, float value) {
    return static_cast<float>(before + factor * value);
  });
}

}  // namespace

LeastSquares::LeastSquares(const std::vector<Scan>& score, const ScoreSettings& settings,
                           const Execution& execution)
    : score_(score),
      settings_(settings),
      layout_(settings),
      box_(score[0].grid.box()),
      steerer_(settings, score[0].grid),
      scheduler_(execution,
                 typical_passes * layout_.scales * static_cast<double>(steerer_.parts().size())) {
  for (const Steerer::Part& part : steerer_.parts()) {
    grams_.push_back(product(adjoint_rows(part.rows, settings.directions), part.rows));
  }
}

std::size_t LeastSquares::bytes() const {
  constexpr std::size_t vectors = 8;
  return (vectors + std::max(grams_.front().size(), grams_.back().size())) *
             engine::bytes_of(box_) +
         layout_.directions * engine::bytes_of(engine::plane_of(box_, 0));
}

template <typename Visit>
void LeastSquares::for_each_part(const Visit& visit) const {
  for (int scale = 0; scale < layout_.scales; ++scale) {
    for (int part = 0; part < std::ssize(grams_); ++part) {
      visit(scale, part, steerer_.filters(scale, steerer_.parts()[part]));
    }
  }
}

void LeastSquares::add_adjoints(const std::vector<HarmonicFilter>& filters, View<float> spectrum) {
  for (std::size_t h = 0; h < filters.size(); ++h) {
    add_adjoint((*responses_)[h], filters[h], spectrum, 1.0 / static_cast<double>(filters.size()),
                scheduler_);
  }
}

void LeastSquares::add_adjoint_of_score(View<float> spectrum) {
  const Volumes planes(layout_.directions, engine::plane_of(box_, 0));
  for_each_part([&](int scale, int part, const std::vector<HarmonicFilter>& filters) {
    const Matrix rows = adjoint_rows(steerer_.parts()[part].rows, settings_.directions);
    for (int z = 0; z < box_.end[2]; ++z) {
      for (int n = 0; n < layout_.directions; ++n) {
        score_[layout_.volume(scale, n) + part].read({planes[n].data, engine::plane_of(box_, z)});
        require(std::ranges::all_of(planes[n], [](float value) { return std::isfinite(value); }),
                "least squares needs a finite score, but volume ", layout_.volume(scale, n) + part,
                " is not");
      }
      scheduler_.run(box_.end[1], 0, [&](int y, int /*thread*/) {
        for (std::size_t h = 0; h < rows.size(); ++h) {
          mix_row(&planes[0], rows[h], {0, y, 0}, box_.end[0], &(*responses_)[h](0, y, z));
        }
      });
    }
    add_adjoints(filters, spectrum);
  });
}

void LeastSquares::apply_normal(View<const float> spectrum, View<float> result) {
  std::ranges::fill(result, 0);
  const Volumes& responses = *responses_;
  for_each_part([&](int /*scale*/, int part, const std::vector<HarmonicFilter>& filters) {
    const auto count = static_cast<int>(filters.size());
    for (int h = 0; h < count; ++h) {
      respond(spectrum, filters[h], responses[h], 1.0 / count, scheduler_);
    }
    scheduler_.run_planes(box_, [&](int z, int /*thread*/) {
      const Volumes row(count, row_box(box_));
      for (int y = 0; y < box_.end[1]; ++y) {
        for (int h = 0; h < count; ++h) {
          std::copy_n(&responses[h](0, y, z), box_.end[0], row[h].data);
        }
        for (int h = 0; h < count; ++h) {
          mix_row(&row[0], grams_[part][h], {}, box_.end[0], &responses[h](0, y, z));
        }
      }
    });
    add_adjoints(filters, result);
  });
}

Volume<float> LeastSquares::diagonal() {
  Volume<float> sums(box_);
  std::ranges::fill(sums, 0);
  const int width = box_.end[0];
  for_each_part([&](int /*scale*/, int part, const std::vector<HarmonicFilter>& filters) {
    const auto count = static_cast<int>(filters.size());
    Matrix gram = grams_[part];
    for (int i = 0; i < count * count; ++i) {
      gram[i / count][i % count] *=
          filters[i / count].odd() == filters[i % count].odd() ? 1.0F : 0.0F;
    }
    scheduler_.run_planes(box_, [&](int z, int /*thread*/) {
      const Volumes factors(count + 1, row_box(box_));
      float* mixed = factors[count].data;
      engine::Scratch scratch;
      for (int y = 0; y < box_.end[1]; ++y) {
        for (int h = 0; h < count; ++h) {
          std::copy_n(filters[h].row(y, z, scratch), width, factors[h].data);
        }
        for (int h = 0; h < count; ++h) {
          mix_row(&factors[0], gram[h], {}, width, mixed);
          std::ranges::transform(factors[h], factors[count], mixed, std::multiplies());
          std::transform(mixed, mixed + width, &sums(0, y, z), &sums(0, y, z), std::plus());
        }
      }
    });
  });
  return sums;
}

void LeastSquares::correct(View<float> image) {
  responses_.emplace(static_cast<int>(std::max(grams_.front().size(), grams_.back().size())), box_);
  const Volume<float> passed = diagonal();
  const float floor = 0.01F * std::ranges::max(passed);
  if (floor <= 0) {
    return;
  }
  const auto damping = [floor](float d) {
    const float shortfall = floor / std::max(d, 1e-3F * floor);
    return floor * shortfall * shortfall * shortfall;
  };
  const Volumes vectors(5, box_);
  const auto& [correction, residual, search, mapped, guess] =
      std::tie(vectors[0], vectors[1], vectors[2], vectors[3], vectors[4]);
  const auto precondition = [&, &residual = residual, &guess = guess] {
    std::ranges::transform(residual, passed, guess.begin(),
                           [&](float r, float d) { return r / (d + damping(d)); });
    return inner_product(residual, guess);
  };

  std::ranges::fill(residual, 0);
  add_adjoint_of_score(residual);
  double enough = precondition();
  std::ranges::transform(image, search.begin(),
                         [level = *image.data](float v) { return v - level; });
  to_spectrum(search, scheduler_);
  apply_normal(search, mapped);
  add_scaled(residual, -1, mapped);
  double error = precondition();
  enough = tolerance * tolerance * std::max(enough, error);

  std::ranges::fill(correction, 0);
  std::ranges::copy(guess, search.begin());
  for (int i = 0; i < most_iterations && error > enough; ++i) {
    apply_normal(search, mapped);
    for (std::ptrdiff_t k = 0; k < box_.count(); ++k) {
      mapped.data[k] += damping(passed.data[k]) * search.data[k];
    }
    const double step = error / inner_product(search, mapped);
    add_scaled(correction, step, search);
    add_scaled(residual, -step, mapped);
    const double before = std::exchange(error, precondition());
    add_scaled(guess, error / before, search);
    std::ranges::copy(guess, search.begin());
  }
  to_image(correction, scheduler_);
  add_scaled(image, 1, correction);
  scheduler_.finish();
}

}  // namespace orisco::score
