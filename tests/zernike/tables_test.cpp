#include <functional>
#include <map>
#include <sstream>

#include "numeric/checks.h"
#include "orisco/wavelet/profiles.h"
#include "orisco/zernike/coefficients.h"
#include "orisco/zernike/scaled_profile.h"
#include "support/files.h"

namespace orisco::zernike {
namespace {

using Values = std::vector<double>;

/// A row's numbers, by the names of the columns.
struct Row {
  std::map<std::string, double> cells;

  double operator[](const char* name) const { return cells.at(name); }
  int whole(const char* name) const { return static_cast<int>(cells.at(name)); }
  Mode mode() const { return {whole("n"), whole("l")}; }
  Domain domain() const { return static_cast<Domain>(whole("dim")); }
};

std::vector<Row> read_table(const std::string& name) {
  std::string all = test::read_file(test::shared_path("reference/zernike/" + name + ".csv"));
  std::ranges::replace(all, ',', ' ');
  std::istringstream cells(all);
  std::vector<std::string> names;
  std::string cell;
  while (cells.peek() != '\n' && cells.peek() != '\r' && cells >> cell) {
    names.push_back(cell);
  }
  std::vector<Row> rows;
  for (std::size_t i = 0; cells >> cell; ++i) {
    Row& row = i % names.size() == 0 ? rows.emplace_back() : rows.back();
    row.cells[names[i % names.size()]] = std::stod(cell);
  }
  return rows;
}

/// Rows that differ only in the running column form a series. Each must match to 1e-11 of the
/// largest value of its series.
void expect_table(const std::string& name, const std::string& running,
                  const std::function<double(const Row&)>& compute) {
  std::map<std::map<std::string, double>, std::pair<Values, Values>> series;
  for (const Row& row : read_table(name)) {
    auto key = row.cells;
    key.erase(running);
    key.erase("value");
    series[key].first.push_back(compute(row));
    series[key].second.push_back(row["value"]);
  }
  ASSERT_FALSE(series.empty());
  double worst = 0;
  for (const auto& [key, values] : series) {
    const double error = test::relative_error(values.first, values.second);
    EXPECT_LE(error, 1e-11) << name << " " << testing::PrintToString(key);
    worst = std::max(worst, error);
  }
  testing::Test::RecordProperty(name, testing::PrintToString(worst));
}

double entry(const Values& values, int index) {
  return index < std::ssize(values) ? values[index] : 0;
}

class ZernikeTables : public testing::Test {
 protected:
  void SetUp() override { SKIP_WITHOUT_SHARED("reference/zernike"); }
};

void expect_radial_tables(double (*compute)(Mode, double, double, Domain)) {
  expect_table("radial_3d", "rho",
               [&](const Row& r) { return compute(r.mode(), r["alpha"], r["rho"], Domain::ball); });
  expect_table("radial_2d", "rho", [&](const Row& r) {
    return compute({r.whole("n"), r.whole("m")}, r["alpha"], r["rho"], Domain::disk);
  });
}

TEST_F(ZernikeTables, RadialFunctions) {
  expect_radial_tables(radial);
}

TEST_F(ZernikeTables, RadialFunctionsByIntegralHaveASmallAbsoluteError) {
  for (const Domain domain : {Domain::ball, Domain::disk}) {
    const bool ball = domain == Domain::ball;
    for (const Row& r : read_table(ball ? "radial_3d" : "radial_2d")) {
      const Mode mode{r.whole("n"), r.whole(ball ? "l" : "m")};
      EXPECT_NEAR(radial_by_integral(mode, r["alpha"], r["rho"], domain), r["value"],
                  1e-11 * std::max(1.0, std::abs(r["value"])));
    }
  }
}

TEST_F(ZernikeTables, RadialFunctionsByRecursion) {
  expect_radial_tables([](Mode mode, double alpha, double rho, Domain domain) {
    return radial_table(mode.n, alpha, rho, domain)[mode.n][mode.l];
  });
}

TEST_F(ZernikeTables, NormsAndTransforms) {
  expect_table("norm", "", [](const Row& r) { return norm(r.mode(), r["alpha"], r.domain()); });
  expect_table("fourier_radial", "",
               [](const Row& r) { return fourier_radial(r.mode(), r["alpha"], r["q"]); });
  expect_table("radon", "tau",
               [](const Row& r) { return radon_radial(r.mode(), r["alpha"], r["tau"]); });
}

TEST_F(ZernikeTables, ScalingAndConnection) {
  expect_table("scaling", "n_prime", [](const Row& r) {
    const int terms = (r.whole("n_prime") - r.whole("l")) / 2 + 1;
    return scaling_coefficients(r.mode(), r["alpha"], r["eps"], terms).back();
  });
  expect_table("connection", "s", [](const Row& r) {
    return connection_coefficients(r.whole("l"), r["alpha"], r.whole("p"), r.domain())
        .at(r.whole("s"));
  });
}

TEST_F(ZernikeTables, EAndF) {
  expect_table("e_coefficients", "j", [](const Row& r) {
    return entry(e_coefficients(r.whole("r"), r.whole("k"), r.domain()), r.whole("j"));
  });
  expect_table("f_coefficients", "i", [](const Row& r) {
    return entry(f_coefficients(r["delta"], r.whole("j"), r.domain()), r.whole("i"));
  });
}

TEST_F(ZernikeTables, SpecialProfiles) {
  expect_table("power_profile_b", "p", [](const Row& r) {
    return power_moments(r["beta"], r.whole("l"), r["alpha"], r.whole("p") + 1, r.domain()).back();
  });
  expect_table("taper_profile_b", "p", [](const Row& r) {
    return taper_moments(r["eta"], r.whole("l"), r["delta"], r.whole("p") + 1, r.domain()).back();
  });
}

TEST_F(ZernikeTables, AllScaleProfile) {
  std::map<std::pair<double, double>, std::vector<Series>> known;
  expect_table("all_scale_coefficients", "p", [&](const Row& r) {
    auto& series = known[{r["alpha"], r["beta"]}];
    if (series.empty()) {
      series = expand(wavelet::flattened_profile(r["alpha"], r["beta"]), 24, r["alpha"], 84);
    }
    return series.at(r.whole("l")).coefficients.at(r.whole("p"));
  });
}

TEST_F(ZernikeTables, MultiScaleProfilesByQuadrature) {
  const wavelet::MultiScale shape;
  const std::vector<Row> peaks = read_table("multi_scale_peaks");
  std::vector<std::vector<Series>> series;
  for (const Row& r : peaks) {
    EXPECT_NEAR(shape.peak(r["eps"]).rho, r["rho_max"], 1e-14);
    EXPECT_NEAR(shape.peak(r["eps"]).value / r["s_max"], 1, 1e-12);
    EXPECT_NEAR(std::pow(shape.epsilon_for_peak(r["rho_max"]), 2), r["eps_squared"], 1e-14);
    series.push_back(expand(shape.profile(r["eps"]), 24, 4, 400));
  }
  expect_table("multi_scale_coefficients", "p", [&](const Row& r) {
    return peaks.at(r.whole("profile"))["s_max"] *
           series[r.whole("profile")].at(r.whole("l")).coefficients.at(r.whole("p"));
  });
}

TEST_F(ZernikeTables, MultiScaleProfilesBySections5And6) {
  std::vector<Values> degree_zero;
  for (const Row& r : read_table("multi_scale_peaks")) {
    degree_zero.push_back(scaled_taper_moments(150, {16, 4, r["eps"]}));
    degree_zero.back().resize(200);
  }
  expect_table("multi_scale_coefficients", "p", [&](const Row& r) {
    Values b = degree_zero.at(r.whole("profile"));
    for (int l = 0; l < r.whole("l"); l += 2) {
      b = raise_degree(b, l, 4);
    }
    return b.at(r.whole("p")) / norm({r.whole("l") + 2 * r.whole("p"), r.whole("l")}, 4);
  });
}

}  // namespace
}  // namespace orisco::zernike
