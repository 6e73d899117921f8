"""Puts a suite's output into a Markdown page, between `<!-- bench/run SUITE -->` and `<!-- end -->`."""

import re
from pathlib import Path


def block_of(name: str) -> re.Pattern[str]:
    return re.compile(rf"(<!-- bench/run {name} -->\n).*?(<!-- end -->)", re.DOTALL)


def replace_file(path: Path, text: str) -> None:
    draft = path.with_name(f".{path.name}.draft")
    draft.write_text(text)
    draft.replace(path)


def rewrite(page: Path, name: str, output: str) -> bool:
    """False if the page has no such block."""
    text, blocks = block_of(name).subn(lambda block: f"{block[1]}\n{output.strip()}\n\n{block[2]}", page.read_text())
    if blocks:
        replace_file(page, text)
    return blocks > 0
