import numpy as np
import pytest
from orisco import zernike
from scipy import integrate, special

RHO = np.linspace(0.05, 0.95, 7)


@pytest.mark.parametrize("dimension", [2, 3])
def test_radial_functions_are_jacobi_polynomials_and_broadcast(dimension):
    orders = np.arange(3, 12, 2)[:, None]
    jacobi = special.eval_jacobi((orders - 3) // 2, 1.5, 2 + dimension / 2, 2 * RHO**2 - 1)
    expected = RHO**3 * (1 - RHO**2) ** 1.5 * jacobi
    assert np.allclose(zernike.radial(orders, 3, 1.5, RHO, dimension=dimension), expected)


def test_norm_and_fourier_transform_equal_their_integrals():
    def integral(weight):
        return integrate.quad(lambda r: zernike.radial(6, 2, 2, r) * weight(r) * r**2, 0, 1)[0]

    norm = integral(lambda r: zernike.radial(6, 2, 2, r) / (1 - r**2) ** 2)
    assert zernike.norm(6, 2, 2) == pytest.approx(norm)
    transform = integral(lambda r: special.spherical_jn(2, 7 * r))
    assert zernike.fourier_radial(6, 2, 2, 7) == pytest.approx(transform)


def test_the_constant_on_the_disk_has_airys_transform_and_its_chords():
    points = np.outer(RHO, (0.6, 0.8))
    assert np.allclose(zernike.function(0, 0, 0, 0, points), 1)
    assert np.allclose(zernike.fourier(0, 0, 0, 0, points), special.j1(2 * np.pi * RHO) / RHO)
    assert np.allclose(zernike.radon_radial(0, 0, 0, RHO, dimension=2), 2 * np.sqrt(1 - RHO**2))


def test_an_expansion_sums_to_its_profile():
    coefficients = zernike.expand(np.cos, 2, 3, 12, origin_power=2, rim_power=3)
    profile = RHO**2 * (1 - RHO**2) ** 3 * np.cos(RHO)
    assert np.allclose(zernike.synthesize(coefficients, 2, 3, RHO), profile, atol=1e-12)


@pytest.mark.parametrize(
    ("arguments", "rule"), [((3, 0, 0), "even"), ((2, 0, -1), "alpha"), ((2.5, 0, 0), "whole")]
)
def test_invalid_indices_name_the_rule(arguments, rule):
    with pytest.raises(ValueError, match=rule):
        zernike.radial(*arguments, 0.5)
