"""The examples in the docstrings and in the manual."""

import doctest
import importlib
import pkgutil
import re
from pathlib import Path

import pytest

import laguerre

MODULES = ["laguerre", *(f"laguerre.{it.name}" for it in pkgutil.iter_modules(laguerre.__path__))]


def test_the_docstrings_examples_hold():
    results = [doctest.testmod(importlib.import_module(name)) for name in MODULES]
    assert sum(it.failed for it in results) == 0 and sum(it.attempted for it in results) > 25


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_examples_run(page, tmp_path, monkeypatch):
    blocks = re.findall(r"```python\n(.*?)```", (Path(__file__).parents[2] / page).read_text(), re.DOTALL)
    monkeypatch.chdir(tmp_path)
    names = {}
    exec("\n".join(blocks), names)
    for name, function in list(names.items()):
        if name.startswith("test_"):
            function()
    assert names["report"].verdict == "laguerre"
