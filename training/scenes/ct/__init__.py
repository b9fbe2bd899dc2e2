"""CT in Hounsfield units. Sizes are in millimetres, since the model knows the voxel's."""
