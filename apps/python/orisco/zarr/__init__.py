"""OME-Zarr in, OME-Zarr out. It is a program: see `python -m orisco.zarr --help`."""
