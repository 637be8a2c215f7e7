"""Says what `ast.parse` makes of each file named on standard input, one line a file.

A line is `rejected MESSAGE`, or `accepted` and a `KIND:LINE` for each function, class and match
statement, in source order. With `--library`, prints the folder of the standard library instead.
"""

import ast
import sys
import sysconfig
import warnings
from collections.abc import Iterator
from pathlib import Path

KINDS: dict[type[ast.AST], str] = {
    ast.FunctionDef: "funcdef",
    ast.AsyncFunctionDef: "funcdef",
    ast.ClassDef: "classdef",
    ast.Match: "match_stmt",
}


def main() -> None:
    if sys.version_info[:2] != (3, 11):
        sys.exit(f"{sys.executable} is not Python 3.11: set PYTHON to one that is")
    if sys.argv[1:] == ["--library"]:
        print(sysconfig.get_path("stdlib"))
        return
    warnings.simplefilter("ignore")
    for name in sys.stdin.read().splitlines():
        print(verdict(Path(name).read_bytes()))


def verdict(source: bytes) -> str:
    try:
        module = ast.parse(source)
    except (SyntaxError, ValueError) as error:
        return f"rejected {str(error)!a}"
    return " ".join(["accepted", *outline(module)])


def outline(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.stmt) and type(node) in KINDS:
        yield f"{KINDS[type(node)]}:{node.lineno}"
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            yield from outline(child)


if __name__ == "__main__":
    main()
