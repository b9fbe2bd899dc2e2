"""Keeps scenes and fitted weights, under names that change whenever what made them does."""

import ast
import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

HERE = Path(__file__).resolve().parent
FOLDER = HERE.parent / "build/training"


def _imported(tree: ast.AST) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}", *(f"{node.module}.{alias.name}" for alias in node.names))


def _without_prose(tree: ast.Module) -> ast.Module:
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(
            node
        ):
            del node.body[0]
    return tree


def code_of(module: str, root: Path = HERE) -> list[str]:
    """Of a module and all that it imports from the same root, without comments or layout."""
    waiting, code = [module], {}
    while waiting:
        path = root / f"{waiting.pop().replace('.', '/')}.py"
        if path.exists() and path not in code:
            tree = _without_prose(ast.parse(path.read_text()))
            code[path] = ast.dump(tree)
            waiting += _imported(tree)
    return [code[path] for path in sorted(code)]


def path_for(name: str, *causes: object) -> Path:
    """The causes are all that the result depends on."""
    return FOLDER / f"{name}-{hashlib.sha256(repr(causes).encode()).hexdigest()[:12]}"


@contextmanager
def writing(path: Path) -> Iterator[Path]:
    """Gives another name to write to, so that a run that is stopped leaves no half of a file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_stem(f"{path.stem}.part")
    yield draft
    draft.rename(path)
