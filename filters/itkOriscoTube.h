#pragma once

#include <itkTubeSpatialObject.h>

#include "orisco/network/network.h"

namespace itk::orisco_detail {

inline void FillTube(TubeSpatialObject<3>& tube, const orisco::Network::Branch& branch) {
  TubeSpatialObject<3>::TubePointListType points(branch.points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const orisco::Vector3& position = branch.points[i].position;
    points[i].SetPositionInObjectSpace(position.x, position.y, position.z);
    points[i].SetRadiusInObjectSpace(branch.points[i].radius);
  }
  tube.SetPoints(points);
  tube.ComputeTangentsAndNormals();
}

}  // namespace itk::orisco_detail
