#pragma once

#include <utility>

#include <itkGroupSpatialObject.h>
#include <itkTubeSpatialObject.h>

#include "itkOriscoBridge.h"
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

// ITK searches the list of children from its start for each one that is added or removed, and keeps
// that list private. An explicit instantiation may name a private member, and so hands it out.
namespace {  // NOLINT(cert-dcl59-cpp): a program may hold an explicit instantiation only once.

using Children = SpatialObject<3>::ChildrenListType;
Children& ChildrenOf(SpatialObject<3>& parent);

template <Children SpatialObject<3>::*Member>
struct ChildrenAccess {
  friend Children& ChildrenOf(SpatialObject<3>& parent) { return parent.*Member; }
};
template struct ChildrenAccess<&SpatialObject<3>::m_ChildrenList>;

}  // namespace

/// As RemoveAllChildren(), in linear time.
inline void EmptyGroup(GroupSpatialObject<3>& group) {
  for (const auto& child : std::exchange(ChildrenOf(group), {})) {
    child->SetParent(nullptr);
  }
  group.Modified();
}

/// With a tube for each branch, in linear time: ITK finds each one first in the list.
inline void FillGroup(GroupSpatialObject<3>& group, const orisco::Network& network) {
  EmptyGroup(group);
  for (auto i = static_cast<int>(network.branches.size()) - 1; i >= 0; --i) {
    const auto tube = TubeSpatialObject<3>::New();
    FillTube(*tube, network.branches[i]);
    tube->SetId(i);
    ChildrenOf(group).push_front(tube.GetPointer());
    tube->SetParent(&group);
    tube->Update();
  }
}

/// A group that is also destroyed in linear time.
class TubeGroup : public GroupSpatialObject<3> {
 public:
  ITK_DISALLOW_COPY_AND_MOVE(TubeGroup);
  using Self = TubeGroup;
  using Pointer = SmartPointer<Self>;
  ORISCO_NEW_MACRO(Self);

 protected:
  TubeGroup() = default;
  ~TubeGroup() override { EmptyGroup(*this); }
};

}  // namespace itk::orisco_detail
