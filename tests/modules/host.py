"""Slicer's own logic for command-line modules, without a screen."""

import ctypes
from pathlib import Path

import numpy as np
import slicer
import slicer_core
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonMath import vtkMatrix4x4

#: Between Slicer's RAS and LPS.
FLIP = np.array([-1, -1, 1])


class Host:
    def __init__(self, folder):
        self.scene = slicer.vtkMRMLScene()
        self.scene.SetCacheManager(slicer.vtkCacheManager())
        self.application = slicer.vtkSlicerApplicationLogic()
        self.application.SetMRMLScene(self.scene)
        self.application.SetTemporaryPath(str(folder))
        self.application.CreateProcessingThread()
        self.logic = slicer.vtkSlicerCLIModuleLogic()
        self.logic.SetMRMLApplicationLogic(self.application)
        self.logic.SetMRMLScene(self.scene)

    def close(self):
        self.application.TerminateProcessingThread()

    def new(self, kind):
        return self.scene.AddNode(getattr(slicer, f"vtkMRML{kind}Node")())

    def load(self, path, kind="ScalarVolume"):
        volume, storage = self.new(kind), self.new("VolumeArchetypeStorage")
        storage.SetFileName(str(path))
        assert storage.ReadData(volume)
        return volume

    def apply(self, module, **parameters):
        """The module's node, after a run that must succeed."""
        node = self.new("CommandLineModule")
        _describe(node, module)
        for name, value in parameters.items():
            node.SetParameterAsString(name, value.GetID() if hasattr(value, "GetID") else value)
        self.logic.ApplyAndWait(node, False)
        assert node.GetStatusString() == "Completed", node.GetErrorText()
        return node


def _describe(node, module):
    """Python has no wrappers for this, so it goes by the linker's names."""
    libraries = Path(slicer_core.__file__).parent
    model = ctypes.CDLL(libraries / "third_party.libs/libModuleDescriptionParser.so")
    nodes = ctypes.CDLL(libraries / "libMRMLCLI.so")

    def call(library, name, target, text, *more):
        string = ctypes.byref(ctypes.c_void_p())
        model["_ZNSsC1EPKcRKSaIcE"](string, text.encode(), string)
        return library[name](target, string, *more)

    getter = nodes["_ZN28vtkMRMLCommandLineModuleNode20GetModuleDescriptionEv"]
    getter.argtypes, getter.restype = [ctypes.c_void_p], ctypes.c_void_p
    address = int(node.GetAddressAsString("").removeprefix("Addr="), 16)
    description = ctypes.c_void_p(getter(address))
    parse = "_ZN23ModuleDescriptionParser5ParseERKSsR17ModuleDescription"
    assert call(model, parse, None, module.with_suffix(".xml").read_text(), description) == 0
    call(model, "_ZN17ModuleDescription7SetTypeERKSs", description, "CommandLineModule")
    call(model, "_ZN17ModuleDescription9SetTargetERKSs", description, str(module))


def samples(volume):
    """Each voxel's position in LPS, and its values."""
    image, matrix = volume.GetImageData(), vtkMatrix4x4()
    volume.GetIJKToRASMatrix(matrix)
    affine = np.reshape([matrix.GetElement(*at) for at in np.ndindex(4, 4)], (4, 4))
    indices = np.indices(image.GetDimensions()[::-1]).reshape(3, -1)[::-1].T
    places = (indices @ affine[:3, :3].T + affine[:3, 3]) * FLIP
    return places, vtk_to_numpy(image.GetPointData().GetScalars())


def points(model):
    """In LPS."""
    return vtk_to_numpy(model.GetMesh().GetPoints().GetData()) * FLIP
