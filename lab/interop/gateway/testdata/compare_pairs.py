"""Prints how messages differ from their originals, by the conformance runner's comparison.

Each line of input has a case's folder, an original and its result, with tabs between them.
"""

import sys
from functools import cache
from pathlib import Path

sys.path.insert(0, sys.argv[1])
from compare import Contract, compare

contract_in = cache(Contract)
for line in sys.stdin:
    folder, original, result = map(Path, line.rstrip("\n").split("\t"))
    for difference in compare(original.read_bytes(), result.read_bytes(), contract_in(folder))[:3]:
        print(f"{original}: {difference}")
