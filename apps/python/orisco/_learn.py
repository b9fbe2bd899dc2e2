"""A model from labels."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, Unpack

from numpy.typing import ArrayLike

from orisco import _core, _options
from orisco._model import Model
from orisco._vesselness import Settings, box_of, report, with_seeds
from orisco._volume import Volume


def as_model(learned: _core.LearnedModel) -> Model:
    model = Model(learned.model)
    model.report = learned.report
    return model


def _name_of(image: Any) -> str:
    path = image.get_filename() if hasattr(image, "get_filename") else None
    return Path(path).name.partition(".")[0] if path else "array"


def learn(
    image: Any,
    labels: Any,
    spacing: ArrayLike | None = None,
    *,
    examples: Sequence[Sequence[Any]] = (),
    complete: bool = False,
    mask: Any = None,
    seed: ArrayLike | None = None,
    region: ArrayLike | None = None,
    threads: int = 0,
    memory: int | str | None = None,
    progress: _options.Progress | None = None,
    **settings: Unpack[Settings],
) -> Model:
    """Correct a model so that it agrees with a few strokes or slices of labels.

    It takes the keywords of `segment` that describe the scan. `model` is where it starts.

    Args:
        labels: 1 for vessel, 2 for background and 0 for neither. An array has the image's shape,
            and an image is placed by its geometry.
        examples: Further scans, each as (image, labels) or (image, labels, mask). Arrays among them
            have the same `spacing`.
        complete: The labels are a whole mask: background where they are 0, and else vessel.

    Returns:
        The model. Its `report` has the Dice on labels that were held out, before and after.

    Raises:
        ValueError: If a setting is invalid, or the labels are not valid or lack a class.
    """

    def labelled(image: Any, labels: Any, mask: Any = None, region: Any = None) -> Any:
        volume = Volume.of(image, spacing)
        scan, box = volume.scan(mask), None if region is None else box_of(region, volume.grid)
        placed = volume.placed(labels, "image of labels")
        return scan, _core.LabelledScan(scan, placed, _name_of(image), box)

    scan, first = labelled(image, labels, mask, region)
    learned = _core.learn(
        [first, *(labelled(*example)[1] for example in examples)],
        with_seeds(settings, scan, seed, _options.execution(threads, memory, None)),
        complete,
        _options.execution(threads, memory, progress),
    )
    report("learn", learned.settings, scan.grid)
    if warning := learned.report["warning"]:
        _options.log.warning("%s", warning)
    return as_model(learned)
