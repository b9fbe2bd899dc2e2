"""Takes the images of nibabel, SimpleITK and itk apart, and makes others like them.

None of these libraries is imported until one of its images turns up.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

#: The fields of a NIfTI or Analyze header that say what its voxels mean, when they say nothing.
_MEANINGS: dict[str, object] = {
    **dict.fromkeys(("descrip", "aux_file", "intent_name"), b""),
    **dict.fromkeys(
        (
            "cal_min",
            "cal_max",
            "glmin",
            "glmax",
            "intent_code",
            "intent_p1",
            "intent_p2",
            "intent_p3",
        ),
        0,
    ),
}


@dataclass(frozen=True)
class Parts:
    #: Indexed [z, y, x].
    voxels: Any
    spacing: NDArray[np.float64]
    #: The columns are the directions of x, y and z in LPS.
    direction: NDArray[np.float64]
    origin: NDArray[np.float64]
    #: Makes an image with this geometry, and nothing else of the original's, from [z, y, x] or
    #: [z, y, x, component].
    like: Callable[[NDArray[Any]], Any]


def take_apart(image: Any) -> Parts | None:
    """None for what is no image of these libraries."""
    libraries = {kind.__module__.partition(".")[0] for kind in type(image).__mro__}
    if "nibabel" in libraries and hasattr(image, "affine"):
        return _of_nibabel(image)
    if "SimpleITK" in libraries:
        return _of_simpleitk(image)
    if "itk" in libraries and hasattr(image, "GetSpacing"):
        return _of_itk(image)
    return None


def unit_of(image: Any) -> str:
    """As NIfTI names it."""
    header: Any = getattr(image, "header", None)
    return str(header.get_xyzt_units()[0]) if hasattr(header, "get_xyzt_units") else "mm"


def mark_as_vectors(image: Any) -> None:
    """Says of an image of three components that they are a vector, where its format can."""
    if hasattr(getattr(image, "header", None), "set_intent"):
        image.header.set_intent("vector")


def _require_one_volume(dimensions: int, volumes: int) -> None:
    if volumes > 1:
        raise ValueError(f"the image holds {volumes} volumes; choose one")
    if dimensions != 3:
        raise ValueError(f"the image is {dimensions}D, not a volume")


def _of_nibabel(image: Any) -> Parts:
    _require_one_volume(min(image.ndim, 3), int(np.prod(image.shape[3:])))
    unit = unit_of(image)
    affine = image.header.get_best_affine() if image.affine is None else image.affine
    lps = np.diag([-1.0, -1.0, 1.0]) @ affine[:3] * {"meter": 1e3, "micron": 1e-3}.get(unit, 1)
    spacing = np.sqrt((lps[:, :3] ** 2).sum(axis=0))
    direction = lps[:, :3] / np.where(spacing > 0, spacing, 1)
    if spacing.all():
        direction = _squared_up(direction)

    def like(voxels: NDArray[Any]) -> Any:
        result = type(image)(voxels.swapaxes(0, 2), image.affine, image.header)
        result.set_data_dtype(voxels.dtype)
        for field in _MEANINGS.keys() & set(getattr(result.header, "keys", list)()):
            result.header[field] = _MEANINGS[field]
        if hasattr(result.header, "extensions"):
            result.header.extensions.clear()
        return result

    voxels = np.asanyarray(image.dataobj).reshape(image.shape[:3], order="F").T
    return Parts(voxels, spacing, direction, lps[:, 3], like)


def _squared_up(direction: NDArray[np.float64]) -> NDArray[np.float64]:
    """The nearest orthonormal matrix, where the affine is off by rounding only."""
    shear = np.degrees(np.abs(direction.T @ direction - np.eye(3)).max())
    if not shear <= 0.25:
        raise ValueError(f"the image's axes are sheared by {shear:.2g} degrees; resample it")
    left, _, right = np.linalg.svd(direction)
    return direction if shear < 1e-12 else left @ right


def _of_simpleitk(image: Any) -> Parts:
    import SimpleITK

    _require_one_volume(image.GetDimension(), image.GetNumberOfComponentsPerPixel())

    def like(voxels: NDArray[Any]) -> Any:
        result = SimpleITK.GetImageFromArray(voxels, isVector=voxels.ndim == 4)
        result.CopyInformation(image)
        return result

    return Parts(
        SimpleITK.GetArrayViewFromImage(image),
        np.array(image.GetSpacing()),
        np.reshape(image.GetDirection(), (3, 3)),
        np.array(image.GetOrigin()),
        like,
    )


def _of_itk(image: Any) -> Parts:
    import itk

    _require_one_volume(image.GetImageDimension(), image.GetNumberOfComponentsPerPixel())
    voxels = itk.array_view_from_image(image)
    region = image.GetBufferedRegion()

    def like(voxels: NDArray[Any]) -> Any:
        result = itk.image_from_array(np.ascontiguousarray(voxels), is_vector=voxels.ndim == 4)
        result.SetRegions(region)
        result.SetSpacing(image.GetSpacing())
        result.SetOrigin(image.GetOrigin())
        result.SetDirection(image.GetDirection())
        return result

    return Parts(
        voxels,
        np.array(image.GetSpacing()),
        itk.array_from_matrix(image.GetDirection()),
        np.array(image.TransformIndexToPhysicalPoint(region.GetIndex())),
        like,
    )
