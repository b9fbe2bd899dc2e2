# All that Orisco needs, without Debian or root: see docs/development.md.
name: orisco
channels: [conda-forge, nodefaults]
dependencies:
  - c-compiler
  - cxx-compiler
  - cmake
  - ninja
  - cli11
  - eigen
  - fftw
  - gdcm
  - gmock
  - gtest
  - isa-l
  - libboost-devel
  - libhwy
  - libitk-devel >=5.4
  - libpng
  - libtiff
  - nlohmann_json
  - pugixml
  - vtk-base
  - vtk-io-ffmpeg  # Unused, but VTK's CMake files fail without it.
  - zlib
  - python >=3.11
  - pip
