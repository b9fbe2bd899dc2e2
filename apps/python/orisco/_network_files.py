"""A network in the files of the command line."""

import io
from pathlib import Path

from orisco import _core, _options

UNITS = {"mm": 1.0, "um": 1e-3}
NETWORK_ENDINGS = ".vtp", ".graphml", ".swc"
TABLE_ENDINGS = ".csv", ".parquet"


def require_ending(path: Path, *endings: str) -> str:
    if (ending := path.suffix.lower()) not in endings:
        choices = " or ".join(filter(None, [", ".join(endings[:-1]), endings[-1]]))
        raise ValueError(f"{path} must end in {choices}")
    return ending


def table_bytes(csv: str, path: Path) -> bytes:
    if require_ending(path, *TABLE_ENDINGS) == ".csv":
        return csv.encode()
    from pyarrow import csv as arrow_csv
    from pyarrow import parquet

    # The types must not depend on which values one scan happens to have.
    whole = "branch from_node to_node part tree parent generation label branches junctions loops"
    types = dict.fromkeys(csv[: csv.index("\n")].split(","), "float64")
    types |= dict.fromkeys([*whole.split(), "free_ends", "border_ends", "parts"], "int64")
    types |= dict.fromkeys(["from_kind", "to_kind"], "string")
    options = arrow_csv.ConvertOptions(column_types=types)
    file = io.BytesIO()
    parquet.write_table(arrow_csv.read_csv(io.BytesIO(csv.encode()), convert_options=options), file)
    return file.getvalue()


def file_bytes(network: _core.Network, path: Path, unit: str) -> bytes:
    """In the format that the path ends in. The unit is that of a table or a summary."""
    length = _options.choice("unit", unit, UNITS)
    ending = require_ending(path, *NETWORK_ENDINGS, *TABLE_ENDINGS, ".json")
    if ending == ".json":
        return network.summary_json(length).encode()
    if ending in TABLE_ENDINGS:
        return table_bytes(network.branch_table(length), path)
    file_format = _core.NetworkFormat(path.name)
    if loss := file_format.loss(network):
        _options.log.warning("%s", loss)
    return file_format.bytes_of(network)
