"""Runs benchmark suites and prints their results as Markdown. docs/benchmarks.md describes the methods."""

import argparse
import importlib
import os
import platform
import re
import sys
from pathlib import Path

from harness import ROOT, Fault, Harness, MissingData

SUITES = {
    "pyjobshop": "beside PyJobShop on six large plants",
    "proofs": "time to proof beside CP-SAT alone; large plants; time limits and Ctrl-C",
    "rules": "what shifts, crews, hygiene and pins cost plants that have none",
    "fronts": "hypervolume beside pymoo's NSGA-II",
    "flexible": "flexible recipes: time to proof, and the gain on large plants over the nominal recipe",
    "dynamics": "process dynamics: the cases, a line of 200 batches, and one reactor beside Bonmin",
    "events": "campaigns, and networks whose times grow with batch size, beside their known profits",
    "records": "gaps to the best known values of the public benchmark families",
    "refute": "proofs that some of the hybrid flow shops' best known values are too low",
    "works": "generated plants beside a plain list annealer",
    "orders": "the known values of a single-stage plant of 25 orders",
    "scale": "growth with the plant; what threads and vectors gain",
    "workbooks": "time and memory for workbooks of 5,000 and 50,000 orders",
    "networks": "networks with fixed times beside the textbook grid model in Pyomo; a long horizon",
    "exports": "highspy reads the LP and MPS files and gets the same optimum",
}


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be 1 or more")
    return int(text)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="bench/run",
        description=__doc__,
        epilog="suites:\n" + "\n".join(f"  {name:10} {purpose}" for name, purpose in SUITES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("suites", nargs="+", choices=SUITES, metavar="SUITE")
    add("--data", type=Path, default=ROOT.parent / "shared", help="holds cases/ and benchmarks/ (default ../shared)")
    add("--program", type=Path, default=ROOT / "build/batchwright", help="default build/batchwright")
    add("--out", type=Path, default=ROOT / "out/bench", help="for raw results (default out/bench)")
    add("--case", action="append", metavar="TEXT", help="only the plants whose name has this text; may be repeated")
    add("--threads", type=positive, default=len(os.sched_getaffinity(0)), help="for both sides (default: all cores)")
    add("--seed", type=int, default=0)
    add("--seeds", type=positive, default=3, help="records, works, orders: seeds from --seed on (default 3)")
    add(
        "--seconds",
        type=float,
        help="our time limit (pyjobshop 1, and ten times that; proofs 5; records, orders 10; else 1)",
    )
    add("--rival-seconds", type=float, help="PyJobShop, highspy, Pyomo 60; CP-SAT alone 30; NSGA-II 100; annealer 10")
    add("--repeats", type=positive, help="timed runs of each kind (proofs, scale 3; rules 7)")
    add("--sample", type=positive, default=5, help="records: instances of each family and variant (default 5)")
    add("--check-points", type=positive, metavar="N", help="fronts: check only so many schedules of each front")
    add("--bare-program", type=Path, help="rules: a build with BATCHWRIGHT_FLOOR_RULES=OFF (default: build one)")
    apart = parser.add_mutually_exclusive_group().add_argument
    apart(
        "--rival-only",
        action="store_true",
        help="pyjobshop, fronts, networks, dynamics: run the rival alone and save its results",
    )
    apart("--reuse-rival", action="store_true", help="pyjobshop, fronts, networks, dynamics: take the saved results")
    options = parser.parse_args()
    options.program = options.program.absolute()
    if not options.program.is_file():
        parser.error(f"{options.program} is missing: build it first, or name it with --program")
    return options


def hardware() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    gigabytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores, {gigabytes:.0f} GB"


def main() -> int:
    options = parse_options()
    print(f"{hardware()}; {options.threads} threads, seed {options.seed}; load {os.getloadavg()[0]:.1f} at the start.")
    second = (options.data / "tools/verify.py").exists()
    print(f"Schedules are checked by `batchwright check`{' and verify.py' if second else '; verify.py is missing'}.\n")
    status = 0
    for suite in options.suites:
        print(f"## {suite}\n", flush=True)
        try:
            importlib.import_module(f"suite_{suite}").run(Harness(options, suite))
        except MissingData as missing:
            print(f"Skipped: {missing}.\n")
            status = status or 2
        except Fault as fault:
            print(f"**Failed:** {fault}\n")
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
