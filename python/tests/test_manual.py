"""Runs the manual's examples, page by page. docs/testing.md says how a page marks them."""

import itertools
import json
import os
import re
import shlex
import subprocess
import sys
import urllib.request
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pytest

import batchwright as bw

ROOT = Path.cwd()
PAGES = [Path("README.md"), *sorted(Path("docs").glob("*.md"))]
PROGRAM = str(Path(bw.__file__).parent / "bin/batchwright")
BLOCK = re.compile(r"(?P<skip><!-- not run: .*-->\n\n)?^```(?P<kind>\w*) ?(?P<mark>.*)\n(?P<text>(?s:.*?))^```$", re.M)
COMMAND = re.compile(r"^(?:build/)?batchwright (.*)", re.M)
SEARCHING = {"solve", "reschedule", "pareto", "recipe", "cluster"}
EXIT_NOTHING_IN_TIME = 4
LIMITS = {"--time-limit", "--time-each", "--work-limit"}


@dataclass
class Block:
    kind: str
    mark: str
    text: str


def blocks_of(page: Path) -> list[Block]:
    found = BLOCK.finditer((ROOT / page).read_text())
    return [Block(block["kind"], block["mark"], block["text"]) for block in found if not block["skip"]]


def commands_of(block: Block) -> Iterator[list[str]]:
    for line in COMMAND.findall(block.text.replace("\\\n", "")) if block.kind == "sh" else []:
        yield shlex.split(line, comments=True)


def shortened(words: list[str], seconds: int) -> list[str]:
    if words[0] not in SEARCHING:
        return words
    if words[0] == "recipe":
        return [*words, "--points", "3"] if words[1].endswith(".yaml") else words
    kept = [word for before, word in itertools.pairwise(["", *words]) if not {before, word} & LIMITS]
    more = ["--workers", "1"] if words[0] == "cluster" else ["--time-limit", str(seconds)]
    return [*kept, "--work-limit", str(20 * seconds**2), *more]


def run(words: list[str], briefly: bool = False) -> str:
    """A brief search is made longer until it finds a schedule."""
    program = [sys.executable, "-m", "batchwright"] if words[0] == "cluster" else [PROGRAM]
    for attempt in [shortened(words, seconds) for seconds in (1, 4, 16, 64)] if briefly else [words]:
        ended = subprocess.run([*program, *attempt], capture_output=True, text=True, check=False)
        if ended.returncode != EXIT_NOTHING_IN_TIME:
            break
    assert ended.returncode == 0, f"{shlex.join(words)}\n{ended.stdout}{ended.stderr}"
    for before, word in itertools.pairwise(words):
        assert before != "-o" or Path(word).exists(), word
    return ended.stdout


def serve(words: list[str], script: str = "") -> None:
    """`script` is for a server on the default port."""
    with subprocess.Popen([PROGRAM, *words, "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            address = re.findall(r"http://[^/\s]+", server.stdout.readline())[0]
            assert b"<html" in urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address).read()
            script = script.replace("http://127.0.0.1:8750", address)
            subprocess.run(["bash", "-euc", script], check=True, timeout=60, env=os.environ | {"no_proxy": "*"})
        finally:
            server.terminate()


def sections_of(text: str) -> dict[str, str]:
    return {section.split(":")[0]: section for section in re.split(r"^(?=\w)", text, flags=re.M) if section}


def write(block: Block) -> None:
    name = re.fullmatch(r'title="(.+)"', block.mark)
    assert name, f"This block names no file:\n{block.text}"
    path, text = Path(name[1]), block.text
    if block.kind == "yaml" and path.exists():
        text = "".join((sections_of(path.read_text()) | sections_of(text)).values())
    path.write_text(text)
    if block.kind == "yaml" and "units" in sections_of(text):
        run(["convert", str(path), "-o", "converted.json"])


def assert_quoted(quote: str, output: str) -> None:
    pattern = ".*".join(re.escape(" ".join(part.split())) for part in quote.split("..."))
    assert re.search(pattern, " ".join(output.split())), f"The page has:\n{quote}\nThe program prints:\n{output}"


def has_examples(page: Path) -> bool:
    return any(block.kind in ("yaml", "json", "python") or any(commands_of(block)) for block in blocks_of(page))


@pytest.mark.parametrize("page", list(filter(has_examples, PAGES)), ids=lambda page: page.stem)
def test_the_examples_run(page: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    (tmp_path / "out").mkdir()
    monkeypatch.chdir(tmp_path)
    blocks, output = blocks_of(page), ""
    for block, following in zip(blocks, [*blocks[1:], None], strict=True):
        if block.mark == "output":
            assert_quoted(block.text, output)
        elif block.kind == "json":
            bw.Schedule.from_dict(json.loads(block.text))
        elif block.kind == "yaml" or block.mark:
            write(block)
        elif block.kind == "sh" and "curl" in block.text:
            serve(["serve"], block.text)
        for words in commands_of(block):
            if words[0] == "serve":
                serve(words)
            else:
                output = run(words, briefly=not following or following.mark != "output")
    if program := "".join(block.text for block in blocks if block.kind == "python"):
        Path("example.py").write_text(program)
        subprocess.run([sys.executable, "example.py"], check=True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_no_example_is_outside_a_fence(page: Path) -> None:
    prose = BLOCK.sub("", page.read_text())
    assert not COMMAND.findall("\n".join(re.findall(r"^    (\S.*)", prose, re.M)))


def anchors_of(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page: Path) -> None:
    for target in re.findall(r"\]\((?!https?:)([^)\s]+)\)", BLOCK.sub("", page.read_text())):
        file, _, anchor = target.partition("#")
        path = page.parent / file if file else page
        assert path.exists(), target
        assert not anchor or anchor in anchors_of(path), target
