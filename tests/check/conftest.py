import argparse
import json
import tempfile
from pathlib import Path

import pytest

from fdlab.check import command


@pytest.fixture
def solved():
    """The text of a right file, after each `old: new` edit."""
    original = Path(__file__).with_name("solved.f90").read_text()

    def edited(edits=None):
        text = original
        for old, new in (edits or {}).items():
            assert old in text
            text = text.replace(old, new)
        return text

    return edited


@pytest.fixture
def save(tmp_path, monkeypatch):
    """Saves a file in the student's folder. Afterwards, nothing else may have been left behind."""
    home, scratch, saved = tmp_path / "home", tmp_path / "scratch", set()
    home.mkdir()
    scratch.mkdir()
    monkeypatch.chdir(home)
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    monkeypatch.setenv("TMPDIR", str(scratch))

    def write(content, name="mine.f90"):
        (home / name).write_bytes(content.encode() if isinstance(content, str) else content)
        saved.add(name)
        return name

    yield write
    assert {path.name for path in home.iterdir()} == saved
    assert not list(scratch.iterdir())


@pytest.fixture
def fdlab_check(capsys):
    """Runs the command, and returns its status and what it printed."""

    def run(*arguments):
        parser = argparse.ArgumentParser()
        command.add_arguments(parser)
        return command.run(parser.parse_args(arguments)), capsys.readouterr()

    return run


@pytest.fixture
def check(save, fdlab_check):
    """The JSON report on some text, with its entries also under keys such as "Upwind+"."""

    def report(content, *options, name="mine.f90"):
        status, printed = fdlab_check("--json", *options, "--", save(content, name))
        (file,) = json.loads(printed.out, parse_constant=pytest.fail)["files"]
        assert status == (0 if file["passed"] else 1)
        entries = {e["method"] + "-+"[e["sign"] > 0]: e for e in file["methods"]}
        by_status = {
            word: {key for key, entry in entries.items() if entry["status"] == status}
            for word, status in (("wrong", "failed"), ("absent", "not implemented"))
        }
        return file | entries | by_status

    return report
