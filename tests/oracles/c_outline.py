"""Says what clang makes of each file of preprocessed C named on standard input, one line a file.

A line is `rejected MESSAGE`, or `accepted` and where each declaration among statements and each
cast begins, as in `declaration:3:5 cast:3:13`. Columns count bytes.
"""

import re
import subprocess
import sys

QUERIES = [
    "set bind-root false",
    'match declStmt().bind("declaration")',
    'match cStyleCastExpr().bind("cast")',
]
OPTIONS = ["-x", "c", "-std=gnu17", "-undef", "-w", "-fno-caret-diagnostics"]
PLACE = re.compile(r':(\d+):(\d+): note: "(\w+)" binds here$', re.MULTILINE)
ERROR = re.compile(r"error: .*")


def main() -> None:
    for name in sys.stdin.read().splitlines():
        print(verdict(name))


def verdict(name: str) -> str:
    command = ["clang-query", *(f"-c={query}" for query in QUERIES), name, "--", *OPTIONS]
    output = subprocess.run(command, capture_output=True, encoding="latin-1", check=True)
    if error := ERROR.search(output.stderr):
        return f"rejected {error[0]!a}"
    # Clang visits some nodes twice, such as those of an initializer.
    places = {(int(line), int(column), kind) for line, column, kind in PLACE.findall(output.stdout)}
    return "accepted" + "".join(f" {kind}:{line}:{column}" for line, column, kind in sorted(places))


if __name__ == "__main__":
    main()
