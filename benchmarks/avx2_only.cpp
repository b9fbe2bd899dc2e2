// Preloaded, this keeps a process from Highway's vector units beyond AVX2.

#include <hwy/targets.h>

namespace {

[[gnu::constructor]] void keep_to_avx2() {
  hwy::DisableTargets(HWY_AVX2 - 1);
}

}  // namespace
