from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

_Voxels = NDArray[np.float32]
_Write = Callable[[Box, _Voxels], None]

version: str

class Box:
    begin: list[int]
    end: list[int]
    def __init__(self, begin: Sequence[int], end: Sequence[int], /) -> None: ...

class Grid:
    spacing: list[float]
    def __init__(
        self,
        size: Sequence[int],
        spacing: Sequence[float],
        axes: Sequence[Sequence[float]],
        origin: Sequence[float],
        /,
    ) -> None: ...

class Scan:
    grid: Grid
    def __init__(self, grid: Grid, read: _Write, /) -> None: ...

class Execution:
    def __init__(
        self, threads: int, memory: int, progress: Callable[[float], object] | None, /
    ) -> None: ...

class Model:
    name: str
    def __init__(self, json: str | Model, /) -> None: ...
    @staticmethod
    def named(name_or_path: str, /) -> Model: ...
    def json(self) -> str: ...

class VesselnessSettings:
    def __init__(self, keywords: Any, /) -> None: ...
    def keywords(self) -> Any: ...

class LabelledScan:
    def __init__(self, scan: Scan, labels: Scan, name: str, region: Box | None, /) -> None: ...

class LearnedModel:
    model: Model
    settings: VesselnessSettings
    report: Any

class Tutor:
    def __init__(
        self, scan: Scan, settings: VesselnessSettings, execution: Execution, /
    ) -> None: ...
    def learn(self, labels: Scan, name: str, execution: Execution, /) -> LearnedModel: ...
    def segment(self, model: Model, write: _Write, execution: Execution, /) -> None: ...

class CenterlineSettings:
    def __init__(
        self,
        threshold: float | None,
        min_length: float,
        region: Box | None,
        vessels: Scan | None,
        blur: Sequence[float] | None,
        roots: Sequence[Sequence[float]],
        /,
    ) -> None: ...

class Network:
    def fields(self) -> dict[str, Any]: ...
    def regions(
        self, atlas: Scan, scan: Scan, padding: float | None, region: Box | None, /
    ) -> dict[int, dict[str, float]]: ...
    def roots_are_near(self) -> list[bool]: ...
    def packed(self) -> bytes: ...
    @staticmethod
    def unpacked(packed: bytes, /) -> Network: ...
    def branch_table(self, unit: float, /) -> str: ...
    def summary_json(self, unit: float, /) -> str: ...
    def atlas_table(self, labels: ArrayLike, volumes: dict[int, float], unit: float, /) -> str: ...

class NetworkFormat:
    def __init__(self, name: str, /) -> None: ...
    def loss(self, network: Network, /) -> str: ...
    def bytes_of(self, network: Network, /) -> bytes: ...

class Chunk:
    def __init__(
        self,
        core: Box,
        box: Box,
        scan: Scan,
        vesselness: VesselnessSettings | None,
        mask: Scan | None,
        probability: Scan | None,
        /,
    ) -> None: ...
    def trace(self, settings: CenterlineSettings, /) -> tuple[Box, int, bytes, bytes]: ...
    def measure(
        self, settings: CenterlineSettings, lines: bytes, searched: int, optics: bytes, /
    ) -> bytes: ...

class OpticsSample:
    def __init__(self, grid: Grid, settings: CenterlineSettings, /) -> None: ...
    def add(self, profiles: bytes, /) -> None: ...
    def fit(self, execution: Execution, /) -> bytes: ...

class Seams:
    def __init__(self, grid: Grid, searched: int, optics: bytes, /) -> None: ...
    def add(self, piece: bytes, /) -> None: ...
    def network(self, settings: CenterlineSettings, execution: Execution, /) -> Network: ...

class Record:
    settings: str
    is_finished: bool
    def __init__(
        self, command: str, inputs: dict[str, tuple[str, str]], options: dict[str, str], /
    ) -> None: ...
    @staticmethod
    def from_json(json: str, /) -> Record | None: ...
    def json(self) -> str: ...
    def difference(self, other: Record, /) -> str: ...

class MaskRule:
    levels: tuple[float, float]
    def __init__(
        self, settings: VesselnessSettings, threshold: float | None, grid: Grid, /
    ) -> None: ...
    def keeps(self, voxels: ArrayLike, is_seeded: ArrayLike, /) -> NDArray[np.bool_]: ...

class _Enum:
    __members__: ClassVar[dict[str, Self]]

class Part(_Enum): ...
class Profile(_Enum): ...
class Shape(_Enum): ...

class Cap:
    shape: Shape
    width: float

class Family:
    profile: Profile
    alpha: float | None
    beta: float | None
    eta: float | None
    delta: float | None
    flatten: bool
    scales: int
    low_peak: float
    high_peak: float
    cap: Cap
    degree: int
    series_order: int | None

class Direction:
    unit: tuple[float, float, float]
    weight: float

class ScoreSettings:
    family: Family
    resolution: float | None
    directions: list[Direction]
    part: Part

class Layout:
    scales: int
    has_remainder: bool
    volumes: int
    def __init__(self, settings: ScoreSettings, /) -> None: ...

model_names: list[str]
powers_of_length: dict[str, int]
retrained_notice: str

def takes_probability(settings: VesselnessSettings, threshold: float | None, /) -> bool: ...
def millimetres(unit: str, /) -> float | None: ...
def parse_length(word: str, name: str, voxel: float | None, /) -> tuple[float, float]: ...
def fingerprint_of_files(paths: Sequence[Path], /) -> str: ...
def fingerprint_of_bytes(content: bytes, /) -> str: ...
def box_around_core(core: Box, grid: Grid, /) -> Box: ...
def evidence_bytes(probability: ArrayLike, /) -> NDArray[np.uint8]: ...
def places_to_label(network: Network, /) -> NDArray[np.float64]: ...
def labels_at(atlas: Scan, places: ArrayLike, /) -> tuple[NDArray[np.intc], dict[int, float]]: ...
def where_searched(atlas: Scan, scan: Scan, padding: float | None, /) -> Scan: ...
def cropped(scan: Scan, box: Box, /) -> Scan: ...
def check_tracing(settings: CenterlineSettings, grid: Grid, /) -> None: ...
def parse_size(size: str, /) -> int: ...
def format_size(size: int, /) -> str: ...
def available_memory() -> int: ...
def masked(scan: Scan, mask: Scan, /) -> Scan: ...
def place_mask(mask: Scan, grid: Grid, /) -> tuple[Scan, str]: ...
def box_around(grid: Grid, centre: Sequence[float], half_size: Sequence[float], /) -> Box: ...
def check(settings: VesselnessSettings, grid: Grid, /) -> None: ...
def overlap(settings: VesselnessSettings, grid: Grid, /) -> list[int]: ...
def is_weighted(settings: VesselnessSettings, /) -> bool: ...
def centerlines(
    scan: Scan,
    vessels: VesselnessSettings | None,
    settings: CenterlineSettings,
    execution: Execution,
    /,
) -> Network: ...
def trace(
    scan: Scan,
    settings: VesselnessSettings,
    points: Sequence[Sequence[float]],
    execution: Execution,
    /,
) -> dict[str, Any]: ...
def layers_of(grid: Grid, thickness: float, axis: int, /) -> Scan: ...
def learn(
    scans: Sequence[LabelledScan],
    settings: VesselnessSettings,
    complete: bool,
    execution: Execution,
    /,
) -> LearnedModel: ...
def looks_like_vessels(mask: Scan, /) -> bool: ...
def model_warning(settings: VesselnessSettings, grid: Grid, /) -> str: ...
def looks_inverted(settings: VesselnessSettings, /) -> bool: ...
def overview_size(settings: VesselnessSettings, grid: Grid, /) -> list[int]: ...
def sum_bins(
    scan: Scan,
    settings: VesselnessSettings,
    voxels: Box,
    write: Callable[[Box, _Voxels, _Voxels], None],
    execution: Execution,
    /,
) -> None: ...
def normalised(settings: VesselnessSettings, values: ArrayLike, /) -> _Voxels: ...
def take_examples(
    scan: Scan,
    settings: VesselnessSettings,
    voxels: Sequence[Sequence[int]],
    execution: Execution,
    /,
) -> tuple[_Voxels, _Voxels, _Voxels, _Voxels]: ...
def segment(
    scan: Scan,
    settings: VesselnessSettings,
    threshold: float | None,
    write: _Write,
    write_probability: _Write | None,
    region: Box | None,
    execution: Execution,
    /,
) -> tuple[VesselnessSettings, int]: ...
def with_seeds(
    settings: VesselnessSettings, scan: Scan, seeds: Sequence[Any], execution: Execution, /
) -> VesselnessSettings: ...
def complete(
    settings: VesselnessSettings, scan: Scan, execution: Execution, /
) -> VesselnessSettings: ...
def vesselness(
    scan: Scan,
    settings: VesselnessSettings,
    write: Callable[[Box, _Voxels, _Voxels | None, _Voxels | None, _Voxels | None], None],
    execution: Execution,
    radius: bool,
    direction: bool,
    region: Box | None,
    fit_tiles: bool = False,
    bins: tuple[Scan, Scan] | None = None,
    probability: bool = False,
) -> VesselnessSettings: ...
def even_directions(count: int, /) -> list[Direction]: ...
def weigh_directions(directions: Sequence[Any], /) -> list[Direction]: ...
def score(
    scan: Scan,
    settings: ScoreSettings,
    write: Callable[[int, Box, _Voxels], None],
    execution: Execution,
    /,
) -> None: ...
def reconstruct(
    score: Sequence[Scan],
    settings: ScoreSettings,
    least_squares: bool,
    remainder: bool,
    write: _Write,
    execution: Execution,
    /,
) -> None: ...
def enhance(
    scan: Scan, strength: float, noise: float | None, write: _Write, execution: Execution, /
) -> float: ...
def radial(*n_l_alpha_rho_dimension: ArrayLike) -> NDArray[np.float64]: ...
def fourier_radial(*n_l_alpha_q_dimension: ArrayLike) -> NDArray[np.float64]: ...
def radon_radial(*n_l_alpha_tau_dimension: ArrayLike) -> NDArray[np.float64]: ...
def function(*n_l_m_alpha_dimension_x_y_z: ArrayLike) -> NDArray[np.complex128]: ...
def fourier(*n_l_m_alpha_dimension_x_y_z: ArrayLike) -> NDArray[np.complex128]: ...
def norm(*n_l_alpha_dimension: ArrayLike) -> NDArray[np.float64]: ...
def expand(
    smooth: Callable[[float], float],
    origin_power: float,
    rim_power: float,
    degree: int,
    alpha: float,
    terms: int,
    dimension: int,
    /,
) -> list[float]: ...
