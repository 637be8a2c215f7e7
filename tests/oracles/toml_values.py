"""Says what tomllib makes of each file named on standard input, one line a file.

A line is `rejected MESSAGE`, or `accepted` and how many strings, integers, floats, booleans and
dates or times the file has.
"""

import sys
import tomllib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

KINDS: list[type] = [str, int, float, bool, object]


def main() -> None:
    for name in sys.stdin.read().splitlines():
        print(verdict(Path(name).read_bytes()))


def verdict(source: bytes) -> str:
    try:
        document = tomllib.loads(source.decode())
    except ValueError as error:
        return f"rejected {str(error)!a}"
    counts = Counter(kinds(document))
    return " ".join(["accepted", *(str(counts[kind]) for kind in KINDS)])


def kinds(value: object) -> Iterator[type]:
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from kinds(item)
    else:
        yield type(value) if type(value) in KINDS else object


if __name__ == "__main__":
    main()
