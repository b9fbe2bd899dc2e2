#pragma once

#include <array>
#include <string>

#include "orisco/network/network.h"

namespace orisco::network {

/// A measurement of a branch, as all files and tables name it.
struct Column {
  const char* name;
  /// Of the unit of length.
  int power;
  double BranchMeasures::*member;

  /// Such as "volume_mm3".
  std::string name_in(const std::string& unit) const {
    return power == 0 ? name : name + ("_" + unit) + (power == 1 ? "" : std::to_string(power));
  }
};

inline constexpr std::array<Column, 7> columns{
    {{"length", 1, &BranchMeasures::length},
     {"mean_radius", 1, &BranchMeasures::mean_radius},
     {"min_radius", 1, &BranchMeasures::min_radius},
     {"max_radius", 1, &BranchMeasures::max_radius},
     {"volume", 3, &BranchMeasures::volume},
     {"tortuosity", 0, &BranchMeasures::tortuosity},
     {"bridged_length", 1, &BranchMeasures::bridged_length}}};

}  // namespace orisco::network
