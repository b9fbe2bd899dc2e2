"""Two-photon, confocal and light-sheet stacks, where nearly all that is bright is vessel."""
