import re
from pathlib import Path

import numpy as np
import orisco
import SimpleITK as sitk


def test_the_example_builds_against_an_installed_copy(build, program, root, scan):
    cmake, prefix = program("cmake"), Path("prefix").resolve()
    cmake("--install", build, "--prefix", prefix)
    cmake("-G Ninja -B example -S", root / "examples/threshold", f"-DCMAKE_PREFIX_PATH={prefix}")
    cmake("--build example")
    program("example/threshold")(scan, "mask.nrrd 40")
    program(prefix / "bin/orisco")("vesselness", scan, "v.nrrd")
    mask, values = (sitk.GetArrayFromImage(sitk.ReadImage(n)) for n in ("mask.nrrd", "v.nrrd"))
    assert mask.any()
    assert np.array_equal(mask, values >= 40)
    assert len(list(prefix.glob("lib*/**/slicer/Orisco*"))) == 12


def test_the_installed_core_needs_no_itk(build, program):
    cmake, prefix = program("cmake"), Path("prefix").resolve()
    cmake("--install", build, "--prefix", prefix)
    headers = [h for h in (prefix / "include").rglob("*.h") if h.parent.name != "filters"]
    Path("main.cpp").write_text(
        "".join(f'#include "{h.relative_to(prefix / "include")}"\n' for h in headers)
        + "int main() { return orisco::zernike::radial({2, 0}, 0, 1) < 0.999; }\n"
    )
    Path("CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.21)\nproject(Outside CXX)\n"
        "find_package(Orisco REQUIRED COMPONENTS core)\n"
        "add_executable(main main.cpp)\ntarget_link_libraries(main Orisco::core)\n"
    )
    cmake(f"-G Ninja -B out -DCMAKE_DISABLE_FIND_PACKAGE_ITK=ON -DCMAKE_PREFIX_PATH={prefix}")
    cmake("--build out")
    assert program("out/main")().returncode == 0


def test_as_a_subdirectory_it_needs_neither_vtk_nor_googletest(program, root):
    Path("main.cpp").write_text("int main() {}\n")
    Path("CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.21)\nproject(Outside C CXX)\ninclude(FetchContent)\n"
        f'FetchContent_Declare(Orisco SOURCE_DIR "{root}")\nFetchContent_MakeAvailable(Orisco)\n'
        "add_executable(main main.cpp)\ntarget_link_libraries(main Orisco::filters)\n"
    )
    absent = (f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("VTK", "GTest"))
    program("cmake")("-G Ninja -B out", *absent)
    assert "liborisco_core.a" in program("ninja")("-C out -n main").stdout


def test_one_version_stands_everywhere(cli, root):
    (cited,) = re.findall(r"^version: (.+)", (root / "CITATION.cff").read_text(), re.M)
    assert cli("--version").stdout.split()[-1] == orisco.__version__ == cited
