"""Runs the manual's Python, the package's docstring and the examples."""

import doctest
import re
import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import mip_formulary as mf

ROOT = Path(__file__).parents[2]
BLOCKS = {
    page.name: blocks
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    if (blocks := re.findall(r"^```python\n(.*?)^```", page.read_text("utf-8"), re.M | re.S))
}


@pytest.mark.parametrize("page", sorted({"python.md", *BLOCKS}))
def test_a_pages_blocks_run_one_after_another(page, tmp_path, monkeypatch):
    (tmp_path / "tests").symlink_to(ROOT / "tests")
    monkeypatch.chdir(tmp_path)
    names = {}
    for count, block in enumerate(BLOCKS[page], start=1):
        exec(compile(block, f"{page}, block {count}", "exec"), names)


def test_the_packages_docstring():
    results = doctest.testmod(mf)
    assert results.attempted
    assert not results.failed


def test_the_heat_pump_follows_its_table():
    example = runpy.run_path(str(ROOT / "python/examples/heat_pump.py"))
    size, schedule = example["plan"]()
    running = schedule[schedule.on > 0.5]
    assert 0 < len(running) < len(schedule)
    table = pd.read_csv(ROOT / "python/examples/heat_pump.csv", comment="#")
    for output in ("heat", "electricity"):
        by_speed = table.pivot(index="outside", columns="speed", values=output)
        for hour in running.itertuples():
            layer = [np.interp(hour.outside, by_speed.index, by_speed[at]) for at in by_speed]
            expected = size * np.interp(hour.speed, by_speed.columns, layer)
            assert getattr(hour, output) == pytest.approx(expected, abs=1e-4)
