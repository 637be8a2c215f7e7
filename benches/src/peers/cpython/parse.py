"""parse.py time|list FILE...

`time` prints the seconds that ast.parse takes for all the files.
`list` prints a line for each file, with a word for each function, class and return in it.
"""

import ast
import gc
import sys
import time
from pathlib import Path

WORDS: dict[type[ast.AST], str] = {
    ast.FunctionDef: "function",
    ast.AsyncFunctionDef: "function",
    ast.ClassDef: "class",
    ast.Return: "return",
}


def main() -> None:
    task, *paths = sys.argv[1:]
    sources = [Path(path).read_bytes() for path in paths]
    # A tree has no cycles, so the collector would only slow the parser down.
    gc.disable()
    if task == "time":
        start = time.perf_counter()
        for source in sources:
            ast.parse(source)
        print(time.perf_counter() - start)
    else:
        for path, source in zip(paths, sources, strict=True):
            nodes = ast.walk(ast.parse(source, path))
            print(*(WORDS[type(node)] for node in nodes if type(node) in WORDS))


if __name__ == "__main__":
    main()
