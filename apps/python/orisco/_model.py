"""Models, and their files."""

from os import PathLike
from typing import Any, TypedDict

from orisco import _core, _options


class Report(TypedDict):
    """What learning found. The Dice is that on held-out labels; None if they were too few."""

    vessel_labels: int
    background_labels: int
    dice_before: float | None
    dice_after: float | None
    #: Empty, or why the labels brought nothing.
    warning: str


class Model(_core.Model):
    """The weights for one kind of scan. All functions take one as `model`."""

    #: Set by `orisco.learn`.
    report: Report | None = None

    @classmethod
    def load(cls, name_or_path: str | PathLike[str]) -> "Model":
        """A model file, or a built-in model.

        Raises:
            ValueError: If there is none, or the file is damaged or of a later release.
        """
        return cls(_core.Model.named(str(name_or_path)))

    def save(self, path: str | PathLike[str]) -> None:
        """The file that `orisco learn` writes. A failure leaves an earlier one as it was."""
        _options.write_whole(path, self.json().encode())

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.json(),)

    def __repr__(self) -> str:
        return f"<Model {self.name}>"


#: A built-in model's name, a model file's path, or a model.
ModelLike = str | PathLike[str] | _core.Model
