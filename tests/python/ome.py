"""OME-Zarr images, by ngff-zarr."""

import ngff_zarr

SCALE = {"z": 1.5, "y": 0.7, "x": 0.7}
SHIFT = {"z": -30.0, "y": 5.0, "x": 1000.0}
IN_MM = [step / 1000 for step in SCALE.values()]


def write(name, voxels, version="0.5", dims="zyx", scale=SCALE, shift=SHIFT):
    units = dict.fromkeys("zyx", "micrometer")
    image = ngff_zarr.to_ngff_image(voxels, list(dims), scale, shift, axes_units=units)
    ngff_zarr.to_ngff_zarr(name, ngff_zarr.to_multiscales(image, [], chunks=40), version=version)


def read(name):
    return ngff_zarr.from_ngff_zarr(name, validate=True).images
