"""The read-out at single voxels, as src/vessel/readout/inference computes it on grids.

`xp` is NumPy, or JAX's version of it. Values are in units of the scan's contrast.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

LEVELS, FEATURES, CONTEXT, FREE = 9, 20, 16, 16
#: The inputs and outputs of each layer, in the order of the compiled weights. A layer's matrix has
#: one more row, for the bias.
LAYERS = {
    "cell_in": (FEATURES + FREE + 5 + CONTEXT, 64),
    "cell_out": (64, 2 * FREE + 4),
    "head_in": (2 * FEATURES + FREE + 8 + CONTEXT, 48),
    "head_hidden": (48, 32),
    "head_out": (32, 8),
    "gate_in": (FEATURES + FREE + 3 + CONTEXT, 16),
    "gate_out": (16, 1),
}
FAINT = 0.01
#: Below this probability the map fades, so that the haze around bright vessels does not widen them.
UNLIKELY = 0.03

Weights = dict[str, Any]
#: Applies the layer of a name to its inputs.
Apply = Callable[[str, Any], Any]


class Inputs(NamedTuple):
    """Voxels run along the last axis, and levels along the first."""

    features: Any
    #: The band, the low pass, and the negated lowest and the highest low pass nearby.
    maps: Any
    voxel: Any
    #: The noise, the floor, and the context.
    contexts: Any
    #: How many levels each voxel has.
    levels: Any


class State(NamedTuple):
    free: Any
    total: Any
    previous: Any
    peak: Any


class Result(NamedTuple):
    vessels: Any
    log_odds: Any
    log_radius: Any
    #: The most that a vessel can read here.
    ceiling: Any
    #: What the gate sees.
    gate_inputs: Any


def affine(matrix: Any, values: Any) -> Any:
    return matrix[:-1].T @ values + matrix[-1][:, None]


def _squashed(xp: Any, *rows: Any) -> Any:
    values = xp.stack(rows)
    return 0.5 * xp.sign(values) * xp.log(1 + 2 * xp.abs(values))


def _sigmoid(xp: Any, values: Any) -> Any:
    return 0.5 + 0.5 * xp.tanh(0.5 * values)


def _span(xp: Any, inputs: Inputs, level: int) -> Any:
    _, _, minus_lowest, highest = inputs.maps[level]
    return xp.maximum(highest + minus_lowest, 0) + inputs.contexts[level, 0]


def _cell(xp: Any, apply: Apply, inputs: Inputs, level: int, state: State) -> State:
    _, here, minus_lowest, highest = inputs.maps[level]
    noise, context = inputs.contexts[level, 0], inputs.contexts[level, 2:]
    detail = here - state.previous
    whole, span = state.total + detail, _span(xp, inputs, level)
    of_peak = 2 * whole / (xp.abs(state.peak) + noise)
    sums = _squashed(
        xp, whole / FAINT, 2 * whole / span, of_peak, 2 * detail / span, state.peak / FAINT
    )
    seen = xp.concatenate([inputs.features[level], state.free, sums, context])
    hidden = xp.maximum(apply("cell_in", seen), 0)
    targets, shares, gates = xp.split(_sigmoid(xp, apply("cell_out", hidden)), [FREE, 2 * FREE])
    take, keep, restart, renew = xp.unstack(gates)
    total = keep * (state.total + take * detail) + restart * (here + minus_lowest)
    return State(
        state.free + shares * (2 * targets - 1 - state.free),
        total,
        here,
        state.peak + renew * (highest - here + total - state.peak),
    )


def faded(xp: Any, result: Result) -> Any:
    """The map that users get, but for the gate."""
    share = xp.sqrt(xp.minimum(_sigmoid(xp, result.log_odds) / UNLIKELY, 1))
    return share * xp.maximum(xp.minimum(result.vessels, result.ceiling), 0)


def _gate_inputs(xp: Any, inputs: Inputs, state: State) -> Any:
    wide = inputs.maps[1, 1] - state.previous + state.total
    of_peak = 2 * wide / (xp.abs(state.peak) + inputs.contexts[1, 0])
    sums = _squashed(xp, of_peak, wide / FAINT, state.peak / FAINT)
    return xp.concatenate([inputs.features[1], state.free, sums, inputs.contexts[1, 2:]])


def openness(xp: Any, weights: Weights, gate_inputs: Any) -> Any:
    """Clipped to 0 and 1, it scales the map and the probability. Most voxels then need no head."""
    hidden = xp.maximum(affine(weights["gate_in"], gate_inputs), 0)
    return affine(weights["gate_out"], hidden)[0]


def _ceiling(xp: Any, inputs: Inputs) -> Any:
    """No vessel stands out further than the scan does nearby, but for the lumen of a hollow one."""
    _, _, minus_lowest, highest = xp.moveaxis(inputs.maps[:2], 1, 0)
    top = xp.maximum(inputs.voxel, highest.max(axis=0))
    floor, is_hollow = inputs.contexts[0, 1], inputs.contexts[0, 6] > 0
    return xp.where(is_hollow, xp.inf, top + xp.maximum(minus_lowest[1], -floor))


def _head(xp: Any, apply: Apply, inputs: Inputs, state: State) -> Result:
    band, fine, fine_lowest, _ = inputs.maps[0]
    _, wide, wide_lowest, _ = inputs.maps[1]
    noise, background = inputs.contexts[0, 0], state.previous - state.total
    per_peak = 2 / (xp.abs(state.peak) + noise)
    sums = _squashed(
        xp,
        *((value - background) * per_peak for value in (inputs.voxel, fine, wide)),
        (wide - background) / FAINT,
        (fine - background) / noise,
        state.peak / FAINT,
        2 * (inputs.voxel + fine_lowest) / _span(xp, inputs, 0),
        2 * (fine + wide_lowest) / _span(xp, inputs, 1),
    )
    hidden = xp.concatenate([*inputs.features[:2], state.free, sums, inputs.contexts[0, 2:]])
    for name in "head_in", "head_hidden":
        hidden = xp.maximum(apply(name, hidden), 0)
    out = apply("head_out", hidden)
    details = xp.stack([wide - state.previous, fine - wide, inputs.voxel - fine])
    whole = state.total + (_sigmoid(xp, out[:3]) * details).sum(axis=0)
    whole += out[3] * band + out[4] * state.peak
    vessels = _sigmoid(xp, out[5]) * whole
    return Result(
        vessels, 2 * out[6], out[7], _ceiling(xp, inputs), _gate_inputs(xp, inputs, state)
    )


def read_out(xp: Any, weights: Weights, inputs: Inputs) -> Result:
    def apply(name: str, values: Any) -> Any:
        return affine(weights[name], values)

    zeros = xp.zeros_like(inputs.voxel)
    state = State(xp.stack([zeros] * FREE), zeros, zeros + inputs.contexts[0, 1], zeros)
    for level in range(LEVELS - 1, 1, -1):
        pairs = zip(_cell(xp, apply, inputs, level, state), state, strict=True)
        state = State(*(xp.where(level < inputs.levels, new, old) for new, old in pairs))
    return _head(xp, apply, inputs, state)
