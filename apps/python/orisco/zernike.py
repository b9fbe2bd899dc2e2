"""Generalized Zernike functions on the ball (dimension 3) and the disk (dimension 2).

Numbers in brackets are equations of A.J.E.M. Janssen, "Generalized 3D Zernike functions for
analytic construction of band-limited line-detecting wavelets". Arguments broadcast as in NumPy.
Indices must have l >= 0 and n - l even and not negative, and alpha must be above -1.
"""

# ruff: noqa: E741 (l is the paper's name for the degree)

from collections.abc import Callable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from orisco import _core

__all__ = [
    "expand",
    "fourier",
    "fourier_radial",
    "function",
    "norm",
    "radial",
    "radon_radial",
    "synthesize",
]

_Dimension = Literal[2, 3]
_Real = NDArray[np.float64]
_Complex = NDArray[np.complex128]


def radial(
    n: ArrayLike, l: ArrayLike, alpha: ArrayLike, rho: ArrayLike, *, dimension: _Dimension = 3
) -> _Real:
    """R_n^{l,alpha}(rho), (5) and (2). Zero for rho > 1."""
    return _core.radial(*_whole(n, l), alpha, rho, _checked(dimension))


def norm(n: ArrayLike, l: ArrayLike, alpha: ArrayLike, *, dimension: _Dimension = 3) -> _Real:
    """The integral of R^2 rho^(dimension - 1) / (1 - rho^2)^alpha, (10) and (13)."""
    return _core.norm(*_whole(n, l), alpha, _checked(dimension))


def fourier_radial(
    n: ArrayLike, l: ArrayLike, alpha: ArrayLike, q: ArrayLike, *, dimension: _Dimension = 3
) -> _Real:
    """The integral of R(rho) j_l(q rho) rho^2, (34); on the disk that of R J_l(q rho) rho."""
    return _core.fourier_radial(*_whole(n, l), alpha, q, _checked(dimension))


def radon_radial(
    n: ArrayLike, l: ArrayLike, alpha: ArrayLike, tau: ArrayLike, *, dimension: _Dimension = 3
) -> _Real:
    """The Radon transform of Z at the distance tau, less its angular factor, (62)."""
    return _core.radon_radial(*_whole(n, l), alpha, tau, _checked(dimension))


def function(n: int, l: int, m: int, alpha: float, points: ArrayLike) -> _Complex:
    """Z_nl^{m,alpha}, (3) and (1), at points [..., 3] on the ball or [..., 2] on the disk."""
    return _core.function(*_whole(n, l, m), alpha, *_coordinates(points))


def fourier(n: int, l: int, m: int, alpha: float, points: ArrayLike) -> _Complex:
    """The integral of Z(w) exp(2 pi i w.x) dw, (36), at points x as in `function`."""
    return _core.fourier(*_whole(n, l, m), alpha, *_coordinates(points))


def expand(
    profile: Callable[[float], float],
    l: int,
    alpha: float,
    terms: int,
    *,
    origin_power: float = 0,
    rim_power: float = 0,
    dimension: _Dimension = 3,
) -> _Real:
    """The coefficients of R_l, R_{l+2}, ... in a radial profile's series, (20) and (25).

    What is expanded is rho^origin_power (1 - rho^2)^rim_power profile(rho). Stating the powers
    apart keeps the quadrature accurate to rounding.
    """
    powers = origin_power, rim_power
    return np.array(_core.expand(profile, *powers, l, alpha, terms, _checked(dimension)))


def synthesize(
    coefficients: ArrayLike, l: int, alpha: float, rho: ArrayLike, *, dimension: _Dimension = 3
) -> _Real:
    """The sum of the series whose coefficients `expand` gave."""
    orders = l + 2 * np.arange(np.size(coefficients))
    terms = radial(orders, l, alpha, np.expand_dims(rho, -1), dimension=dimension)
    return np.asarray(terms @ np.asarray(coefficients), np.float64)


def _checked(dimension: int) -> int:
    if dimension not in (2, 3):
        raise ValueError(f"the dimension must be 2 or 3, not {dimension}")
    return dimension


def _whole(*indices: Any) -> tuple[Any, ...]:
    if any(np.any(np.mod(index, 1) != 0) or np.any(np.abs(index) > 1e9) for index in indices):
        raise ValueError("the indices must be whole numbers, up to a billion")
    return indices


def _coordinates(points: ArrayLike) -> tuple[Any, ...]:
    """The dimension, x, y and z."""
    axes = np.moveaxis(np.atleast_1d(points), -1, 0)
    return (_checked(len(axes)), *axes, 0)[:4]
