"""Every block of Python in the manual and the README, with the installed package."""

import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
# A fence ends only at one of its own length, so a block that another block quotes is not found.
FENCED = re.compile(r"^ *(`{3,})([^`\n]*)\n(.*?)^ *\1 *$", re.MULTILINE | re.DOTALL)


def blocks_in(page: Path) -> list[str]:
    """A fence that says `python fragment` marks code that cannot run by itself."""
    blocks = FENCED.findall(page.read_text(encoding="utf-8"))
    return [textwrap.dedent(code) for _, words, code in blocks if words.strip() == "python"]


BLOCKS = {
    f"{page.name}-{number}": code
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    for number, code in enumerate(blocks_in(page), start=1)
}


def test_the_manual_has_python_to_check() -> None:
    assert BLOCKS


@pytest.mark.parametrize("name", BLOCKS)
def test_a_block_runs_by_itself(name: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    # With this backend, a block that shows a plot opens no window.
    monkeypatch.setenv("MPLBACKEND", "Agg")
    subprocess.run([sys.executable, "-c", BLOCKS[name]], cwd=tmp_path, check=True, timeout=120)
