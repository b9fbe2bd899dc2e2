"""The plugin for napari. Needs `orisco[napari]`."""
