"""The figures of a network, against closed forms."""

from itertools import pairwise

import nibabel
import numpy as np
import orisco
import pytest
from scipy import spatial

SHAPE = 40, 96, 96


def tubes(*lines, radius=2.5):
    """The mask around polylines."""
    places = np.indices(SHAPE).reshape(3, -1).T
    pieces = [
        np.linspace(a, b, 2 + 4 * int(np.linalg.norm(np.subtract(b, a))))
        for line in lines
        for a, b in pairwise(line)
    ]
    away = spatial.cKDTree(np.concatenate(pieces)).query(places, distance_upper_bound=radius)[0]
    return np.isfinite(away).reshape(SHAPE)


def fork(half_angle):
    stem, middle = np.array([20.2, 48.3, -9]), np.array([20.2, 48.3, 40])
    arms = [
        middle + 45 * np.array([0, side * np.sin(half_angle), np.cos(half_angle)])
        for side in (-1, 1)
    ]
    return tubes([stem, middle, arms[0]], [middle, arms[1]])


def test_a_cylinder_has_its_surface_and_no_curvature():
    network = orisco.centerlines(
        tubes([(20.2, 48.3, -9), (20.2, 48.3, 110)], radius=5), 0.5, from_mask=True
    )
    assert network.summary["surface_area"] == pytest.approx(2 * np.pi * 2.5 * 47.5, rel=0.03)
    assert network.table["mean_curvature"] < 0.005
    assert network.table["confidence"] == pytest.approx(1)


def test_the_tissue_distance_is_that_to_the_wall():
    mask = tubes([(20.2, 48.3, -9), (20.2, 48.3, 110)], radius=5)
    z, y, _ = np.indices(SHAPE)
    distances = (np.hypot(z - 20.2, y - 48.3) - 5)[~mask]
    summary = orisco.centerlines(mask, from_mask=True).summary
    assert summary["mean_tissue_distance"] == pytest.approx(distances.mean(), rel=0.03)
    assert summary["far_tissue_distance"] == pytest.approx(np.quantile(distances, 0.95), rel=0.03)


def test_an_arc_has_the_curvature_of_its_circle():
    turn = np.linspace(0, 4.5, 60)
    arc = np.transpose([20.2 + 0 * turn, 48 + 25 * np.sin(turn), 48 + 25 * np.cos(turn)])
    table = orisco.centerlines(tubes(arc), from_mask=True).table
    assert table["mean_curvature"] == pytest.approx([1 / 25], rel=0.1)


@pytest.mark.parametrize("degrees", [30, 55])
def test_a_fork_has_its_angle_and_its_density(degrees):
    mask = fork(np.radians(degrees))
    summary = orisco.centerlines(mask, 0.1, from_mask=True, root=(2, 4.8, 0)).summary
    assert summary["mean_branching_angle"] == pytest.approx(degrees, abs=4)
    assert summary["junction_density"] == pytest.approx(1 / (np.prod(SHAPE) * 0.1**3))


def test_a_root_orders_the_branches_and_leaves_out_what_it_does_not_reach():
    mask = fork(0.6) | tubes([(6, 8, -9), (6, 8, 110)])
    table = orisco.centerlines(mask, from_mask=True, root=(20, 48, 0)).table
    (stem,) = np.flatnonzero(table["generation"] == 0)
    assert sorted(np.nan_to_num(table["tree"], nan=-1)) == [-1, 0, 0, 0]
    assert table["parent"][table["generation"] == 1].tolist() == [stem, stem]
    assert table["root_distance"][table["generation"] == 1] == pytest.approx(
        [table["length"][stem]] * 2, abs=1
    )


def test_two_trees_part_at_their_thinnest_link_and_not_halfway():
    first, second = [(20, 10, -9), (20, 10, 110)], [(20, 85, -9), (20, 85, 110)]
    mask = tubes(
        first, second, [(20, 10, 48), (20, 62, 48)], [(20, 70, 48), (20, 85, 48)], radius=3.5
    )
    mask |= tubes([(20, 60, 48), (20, 72, 48)], radius=1.1)
    table = orisco.centerlines(mask, from_mask=True, root=[(20, 10, 0), (20, 85, 0)]).table
    lengths = [table["length"][table["tree"] == tree].sum() for tree in (0, 1)]
    assert lengths == pytest.approx([95 + 75, 95], abs=4)


def test_regions_cut_the_branches_and_add_up():
    mask, atlas = fork(0.6), np.where(np.indices(SHAPE)[2] < 25, 7, 2)
    network = orisco.centerlines(mask, from_mask=True, atlas=atlas)
    assert network.regions[7]["total_length"] == pytest.approx(24.5, abs=0.6)
    assert [network.regions[label]["junctions"] for label in (7, 2)] == [0, 1]
    for name in "total_length", "vessel_volume", "surface_area", "searched_volume":
        parts = sum(region[name] for region in network.regions.values())
        assert parts == pytest.approx(network.summary[name], rel=1e-3)


def test_layers_follow_the_depth():
    mask = tubes([(-9, 30, 30), (60, 30, 30)], [(25, 70, -9), (25, 70, 110)])
    regions = orisco.centerlines(mask, from_mask=True, layers=10).regions
    lengths = [region["total_length"] for region in regions.values()]
    assert lengths == pytest.approx([9.5, 10, 105, 9.5], abs=0.6)


def test_a_corrected_mask_gives_the_lines_and_the_scan_the_radii(scan):
    image = nibabel.load(scan)
    array, spacing = image.get_fdata(), image.header.get_zooms()
    plain, mask = orisco.centerlines(array, spacing).summary, orisco.segment(array, spacing)
    same = orisco.centerlines(array, spacing, vessels=mask).summary
    assert same["total_length"] == pytest.approx(
        plain["total_length"] - plain["bridged_length"], rel=0.02
    )
    assert same["vessel_volume"] == pytest.approx(plain["vessel_volume"], rel=0.02)
    mask[: len(mask) // 2] = 0
    assert (
        orisco.centerlines(array, spacing, vessels=mask).points[:, 0].min()
        > (len(mask) // 2 - 2) * spacing[0]
    )


def test_a_branch_that_grazes_another_tree_stays_with_the_one_that_it_tapers_from():
    """Its far end lies nearer to the other root, along wider vessels."""
    own, other = [(20, 8, -9), (20, 8, 110)], [(20, 88, -9), (20, 88, 110)]
    mask = (
        tubes(own, radius=4) | tubes(other, radius=5) | tubes([(20, 8, 15), (20, 45, 40)], radius=3)
    )
    mask |= tubes(
        [(20, 45, 40), (20, 70, 55), (20, 88, 50)], [(20, 45, 40), (20, 45, 80)], radius=2
    )
    mask |= tubes([(20, 70, 55), (20, 70, 85)], radius=1.8)
    network = orisco.centerlines(mask, from_mask=True, root=[(20, 8, 0), (20, 88, 0)])
    nearest = np.linalg.norm(network.points - (20, 70, 80), axis=1).argmin()
    assert network.table["tree"][np.searchsorted(network.offsets, nearest, "right") - 1] == 0
