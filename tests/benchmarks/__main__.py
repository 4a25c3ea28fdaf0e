"""Measures the product beside a peer in the same run, and prints Markdown tables."""

import argparse
from importlib import import_module

NAMES = ("window", "model", "rotations", "commands", "logs", "diagnosis")

parser = argparse.ArgumentParser("scripts/benchmark", description=__doc__)
parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(NAMES)}; all if none is given")
for name in parser.parse_args().names or NAMES:
    if name not in NAMES:
        parser.error(f"there is no benchmark {name}")
    print(f"\n## {name.capitalize()}\n")
    for index, row in enumerate(import_module(f"tests.benchmarks.{name}").rows()):
        print(f"| {' | '.join(row)} |" + f"\n|{'---|' * len(row)}" * (index == 0), flush=True)
