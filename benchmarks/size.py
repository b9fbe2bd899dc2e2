"""Large scans: against Frangi, within a budget, and how the time grows."""

from harness import measure, print_costs
from speed import frangi, tiled, vesselness


def main() -> None:
    scan = tiled("large.nii", (512, 512, 300))
    commands = {
        "ITK Frangi": frangi(scan),
        "Orisco, no options": vesselness(scan),
    }
    print_costs("512 x 512 x 300, int16", measure(commands, 1))

    scan = tiled("large.nii", (512, 512, 600))
    commands = {
        "No budget": vesselness(scan),
        "`--memory 512M`": vesselness(scan, "--memory", "512M"),
    }
    print_costs("512 x 512 x 600, int16, no options", measure(commands, 1))

    commands = {
        "500 x 500 x 300": vesselness(tiled("large.nii", (500, 500, 300))),
        "250 x 250 x 120": vesselness(tiled("small.nii", (250, 250, 120))),
    }
    print_costs("Ten times the voxels, no options", measure(commands, 2))
