"""The vessels of an OME-Zarr image of any size. Run a command again to finish a broken run."""

import argparse
import logging
import sys
from typing import NoReturn

from orisco.zarr._placement import InputError


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        _fail(2, f"{message}; see --help")


def _fail(code: int, cause: object) -> NoReturn:
    print("orisco:", *str(cause).split(), file=sys.stderr)
    sys.exit(code)


def _parser() -> argparse.ArgumentParser:
    lengths = "A length is in millimetres, unless it ends in a unit: 12um, 0.5mm or 8vox."
    parser = _Parser("python -m orisco.zarr", description=__doc__, epilog=lengths)
    add = parser.add_argument
    commands = ["vesselness", "segment", "centerlines"]
    add("command", choices=commands, help="write the map, the mask, or the network")
    add("source", metavar="IN.zarr", help="of version 0.4 or 0.5")
    add("target", metavar="OUT", help="a new .zarr folder; a network as .vtp, .graphml or .swc")
    add("--mask", metavar="MASK.zarr", help="look only where this is not 0; it may be coarser")
    add("--channel", metavar="C", help="its number from 0, or its label")
    add("--time", type=int, metavar="N", help="the time point, from 0")
    add("--spacing", nargs=3, metavar=("X", "Y", "Z"), help="if the image has none or a wrong one")
    add("--model", metavar="M", help="general, ct, mr, fluorescence, octa, or a model file")
    add("--min-radius", metavar="R", help="of the thinnest vessels to find")
    add("--max-radius", metavar="R", help="of the widest vessels to find")
    add("--dark", action="store_true", help="find dark vessels on a bright background")
    add("--hollow", action="store_true", help="fill vessels whose walls alone are stained")
    add("--threshold", type=float, metavar="T", help="cut the vesselness, or a mask, here")
    add("--chunk", type=int, default=256, metavar="N", help="the side of a task, in voxels")
    add("--threads", type=int, default=0, metavar="N", help="on this machine; by default all")
    add("--scheduler", metavar="ADDRESS", help="of a Dask cluster, in place of this machine")
    add("--quiet", action="store_true", help="print only warnings and errors")
    add = parser.add_argument_group("for centerlines").add_argument
    add("--table", metavar="FILE", help="a row for each branch, as .csv or .parquet")
    add("--summary", metavar="FILE.json", help="the figures of the whole network")
    add("--atlas", metavar="LABELS.zarr", help="for --atlas-table; it may be coarser")
    add("--atlas-table", metavar="FILE", help="the summary for each label, as .csv or .parquet")
    add("--from-mask", action="store_true", help="IN is a mask of the vessels")
    add("--min-length", metavar="L", help="also drop end branches and parts that are shorter")
    add("--blur", nargs=3, metavar=("X", "Y", "Z"), help="of the point spread; by default fitted")
    add("--root", nargs=3, metavar=("X", "Y", "Z"), action="append", help="where a tree starts")
    return parser


def main() -> None:
    arguments = _parser().parse_args()
    logging.basicConfig(format="orisco: warning: %(message)s")
    try:
        from orisco.zarr._job import run

        run(arguments)
    except ModuleNotFoundError as error:
        _fail(1, f"{error.name} is missing; install orisco[zarr]")
    except InputError as error:
        _fail(3, error)
    except ValueError as error:
        _fail(2, error)
    except OSError as error:
        _fail(4, error)
    except KeyboardInterrupt:
        _fail(130, "interrupted; the same command goes on from here")


if __name__ == "__main__":
    main()
