#include "orisco/wavelet/wavelet.h"

#include "orisco/numeric/require.h"
#include "orisco/sphere/funk.h"

namespace orisco::wavelet {

// By Janssen (36) the last term is a Bessel function of order n + alpha + 1, which peaks there.
Wavelet::Wavelet(const Design& design)
    : reach_(design.series_order + design.profile.rim_power + 1) {
  require(design.profile.origin_power > 0 && design.profile.rim_power > 0,
          "a wavelet's profile must vanish at the origin and at the rim");
  series_ =
      zernike::expand(design.profile, design.degree, design.profile.rim_power, design.series_order);
  for (int l = 0; l <= design.degree; ++l) {
    angular_.push_back(l % 2 == 0 ? sphere::funk_eigenvalue(l) : 1);
  }
}

}  // namespace orisco::wavelet
