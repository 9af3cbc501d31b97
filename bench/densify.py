#!/usr/bin/env python3
"""Puts two more nodes on every segment of a map's ways. Needs the osmium program.

A city has about 3 nodes for each road, and the planet about 9. The result has the planet's share, so that
scale.py can extend its figures to the planet.
"""

import argparse
import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path
from typing import IO

FIRST_NEW_ID = 10**15
ID_STEP = 4
"""About one node in four of the planet lies on a road."""


def densified_way(line: str, new_ids: Iterator[int], nodes: IO[str]) -> str:
    """Takes a way in OPL with its locations, and writes its new nodes to `nodes`."""
    head, _, references = line.rstrip("\n").rpartition(" N")
    names = []
    last = None
    for reference in references.split(","):
        name, _, location = reference.partition("x")
        x, _, y = location.partition("y")
        point = complex(float(x), float(y)) if x else None
        if point is not None and last is not None:
            for share in (1 / 3, 2 / 3):
                between = last + (point - last) * share
                names.append(f"n{next(new_ids)}")
                nodes.write(f"{names[-1]} x{between.real:.7f} y{between.imag:.7f}\n")
        names.append(name)
        last = point
    return f"{head} N{','.join(names)}\n"


def densify(lines: Iterable[str], output: IO[str], folder: Path) -> None:
    new_ids = count(FIRST_NEW_ID, ID_STEP)
    with tempfile.TemporaryFile("w+", dir=folder) as after_nodes:
        for line in lines:
            if line.startswith("n"):
                output.write(line)
            else:
                after_nodes.write(densified_way(line, new_ids, output) if line.startswith("w") else line)
        after_nodes.seek(0)
        shutil.copyfileobj(after_nodes, output)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    parser.add_argument("output", type=Path)
    options = parser.parse_args()

    read = ["osmium", "add-locations-to-ways", "--keep-untagged-nodes", "--ignore-missing-nodes",
            "--output-format", "opl,add_metadata=false", str(options.source)]
    write = ["osmium", "cat", "--input-format", "opl", "--overwrite", "--output", str(options.output)]
    with (subprocess.Popen(read, stdout=subprocess.PIPE, text=True) as reader,
          subprocess.Popen(write, stdin=subprocess.PIPE, text=True) as writer):
        assert reader.stdout is not None and writer.stdin is not None
        densify(reader.stdout, writer.stdin, options.output.parent)
    if reader.returncode != 0 or writer.returncode != 0:
        raise SystemExit("osmium failed")


if __name__ == "__main__":
    main()
