#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace orisco::test {

/// Calls `check` once for each vector unit that the processor has, and names the one that fails.
template <typename Check>
void on_each_vector_unit(const Check& check) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace orisco::test
