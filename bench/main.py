"""Runs benchmark suites and prints their results as Markdown. docs/benchmarks.md describes the methods."""

import argparse
import contextlib
import importlib
import io
import os
import platform
import re
import sys
import time
from datetime import UTC, datetime
from pathlib import Path

from harness import ROOT, Fault, Harness, MissingData
from journal import Journal
from page import block_of, rewrite

SUITES = {
    "records": "gaps to the best known values of the public benchmark families",
    "pharma": "the pharma-* cases against their listed values",
    "works": "generated plants beside a plain list annealer and PyJobShop, with a plot",
    "more": "more time, or a tank, does not make the answer worse",
    "orders": "the known values of a single-stage plant of 25 orders",
    "kernels": "the search with and without each of its kernels",
    "scale": "growth with the plant; what threads and vectors gain",
    "refute": "proofs that some of the hybrid flow shops' best known values are too low",
    "pyjobshop": "beside PyJobShop on six large plants",
    "proofs": "time to proof beside CP-SAT alone; large plants; time limits and Ctrl-C",
    "rules": "what shifts, crews, hygiene and pins cost plants that have none",
    "fronts": "hypervolume beside pymoo's NSGA-II",
    "flexible": "flexible recipes: time to proof, and the gain on large plants over the nominal recipe",
    "dynamics": "process dynamics: the cases, a line of 200 batches, and one reactor beside Bonmin",
    "events": "campaigns, and networks whose times grow with batch size, beside their known profits",
    "workbooks": "time and memory for workbooks of 5,000 and 50,000 orders",
    "board": "the planning board in Chromium: frames a second, and the time to answer a drag",
    "networks": "networks with fixed times beside the textbook grid model in Pyomo; a long horizon",
    "exports": "highspy reads the LP and MPS files and gets the same optimum",
    "cluster": "a study on two workers beside one; the overhead for each task",
}
# The suites of `search`, each with its minutes on two cores: ours, then its rivals'.
SEARCH = {
    "records": (14, 0),
    "pharma": (2, 0),
    "works": (6.5, 17),
    "more": (1, 0),
    "orders": (1.2, 0),
    "kernels": (1.6, 0),
    "scale": (0.8, 0),
}
GROUPS = {"search": list(SEARCH), "all": list(SUITES)}
# These have a rival that can be run apart.
RIVALLED = ("works", "pyjobshop", "fronts", "networks", "dynamics")


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be 1 or more")
    return int(text)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="bench/run",
        description=__doc__,
        epilog=f"suites:\n  search     {', '.join(SEARCH)}\n  all        every suite\n"
        + "\n".join(f"  {name:10} {purpose}" for name, purpose in SUITES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("suites", nargs="+", choices=[*GROUPS, *SUITES], metavar="SUITE")
    add("--data", type=Path, default=ROOT.parent / "shared", help="holds cases/ and benchmarks/ (default ../shared)")
    add("--program", type=Path, default=ROOT / "build/batchwright", help="default build/batchwright")
    add("--out", type=Path, default=ROOT / "out/bench", help="for raw results (default out/bench)")
    add("--case", action="append", metavar="TEXT", help="only the plants whose name has this text; may be repeated")
    add("--threads", type=positive, default=len(os.sched_getaffinity(0)), help="for both sides (default: all cores)")
    add("--seed", type=int, default=0)
    add("--seeds", type=positive, default=3, help="search: how many seeds, from --seed on (default 3)")
    add("--write", type=Path, metavar="PAGE", help="search: replace the tables and the plot of this page")
    add("--resume", action="store_true", help="search: do not repeat the runs that earlier commands saved in --out")
    add("--time-factor", type=float, default=1, help="search: multiplies our time limits")
    add("--seconds", type=float, help="other suites: our time limit (pyjobshop 1, and ten times that; proofs 5)")
    add("--rival-seconds", type=float, help="PyJobShop, highspy, Pyomo 60; CP-SAT alone 30; NSGA-II 100; annealer 10")
    add("--repeats", type=positive, help="timed runs of each kind (records 1; proofs 3; rules, scale 7)")
    add("--sample", type=positive, help="records: instances of each family (default: 8 to 14)")
    add("--check-points", type=positive, metavar="N", help="fronts: check only so many schedules of each front")
    add("--bare-program", type=Path, help="rules: a build with BATCHWRIGHT_FLOOR_RULES=OFF (default: build one)")
    apart = parser.add_mutually_exclusive_group().add_argument
    apart("--rival-only", action="store_true", help=f"{', '.join(RIVALLED)}: run the rivals and save their results")
    apart("--reuse-rival", action="store_true", help="take the rivals' saved results")
    options = parser.parse_args()
    options.suites = list(dict.fromkeys(suite for name in options.suites for suite in GROUPS.get(name, [name])))
    if options.rival_only:
        options.suites = [suite for suite in options.suites if suite in RIVALLED]
    if options.write and (options.case or options.rival_only):
        parser.error("--write needs whole tables, so it cannot go with --case or --rival-only")
    if options.write and not (options.write.is_file() and block_of("hardware").search(options.write.read_text())):
        parser.error(f"{options.write} is not a page with places for tables, as docs/benchmarks.md is")
    options.program = options.program.absolute()
    if not options.program.is_file():
        parser.error(f"{options.program} is missing: build it first, or name it with --program")
    return options


def hardware() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    gigabytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores, {gigabytes:.0f} GB"


def plan(options: argparse.Namespace) -> str:
    minutes = {
        suite: ours * options.time_factor * (not options.rival_only) + theirs * (not options.reuse_rival)
        for suite, (ours, theirs) in SEARCH.items()
        if suite in options.suites
    }
    parts = ", ".join(f"{suite} {time:.1f}" for suite, time in minutes.items())
    rest = " The other suites come on top." if len(minutes) < len(options.suites) else ""
    return f"Planned, with whole suites and no saved runs: about {sum(minutes.values()):.0f} minutes ({parts}).{rest}"


def setting(options: argparse.Namespace) -> str:
    seeds = ", ".join(map(str, range(options.seed, options.seed + options.seeds)))
    second = " and `verify.py`" if (options.data / "tools/verify.py").exists() else " alone; `verify.py` is missing"
    return (
        f"Measured on {datetime.now(UTC):%Y-%m-%d}: {hardware()}; {options.threads} threads; seeds {seeds}.\n"
        f"Schedules are checked by `batchwright check`{second}.\n"
    )


class Echo(io.StringIO):
    """Keeps what is printed, and shows it too."""

    def write(self, text: str) -> int:
        print(text, end="", file=sys.__stdout__, flush=True)
        return super().write(text)


def run_suite(harness: Harness) -> None:
    with contextlib.redirect_stdout(Echo()) as output:
        importlib.import_module(f"suite_{harness.suite}").run(harness)
    if (page := harness.options.write) and rewrite(page, harness.suite, output.getvalue()):
        rewrite(page, "hardware", setting(harness.options))


def main() -> int:
    options = parse_options()
    print(f"{setting(options)}The load is {os.getloadavg()[0]:.1f} at the start.")
    print(f"{plan(options)}\n" if set(SEARCH) & set(options.suites) else "")
    journal = Journal(options.out / "journal.jsonl", options.resume)
    status = 0
    for suite in options.suites:
        print(f"## {suite}\n", flush=True)
        began = time.monotonic()
        try:
            run_suite(Harness(options, suite, journal))
        except MissingData as missing:
            print(f"Skipped: {missing}.\n")
            status = status or 2
        except Fault as fault:
            print(f"**Failed:** {fault}\n")
            status = 1
        print(f"  {suite} took {(time.monotonic() - began) / 60:.1f} minutes", file=sys.stderr, flush=True)
    return status


if __name__ == "__main__":
    sys.exit(main())
