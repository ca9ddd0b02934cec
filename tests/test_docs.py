"""Every example in the docs runs, and the installed product works from any folder."""

import ast
import builtins
import os
import re
import shlex
import shutil
import subprocess
import sys
import typing

import pytest

import robots
from app.cli import main
from manual import examples, reference
from manual.examples import PAGES, ROOT
from tests.screen import use_virtual_screen


def blocks(language):
    return [
        block for page in PAGES for block in re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
    ]


def run(*words, **options):
    result = subprocess.run([str(word) for word in words], capture_output=True, text=True, timeout=500, **options)
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.mark.parametrize(
    "line", [line for block in blocks("sh") for line in block.splitlines() if line.startswith("elbowroom")]
)
def test_commands(line, tmp_path):
    use_virtual_screen()
    output = run(
        sys.executable, "-m", "app", *shlex.split(line)[1:], cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(ROOT)}
    )
    assert output or any(tmp_path.iterdir())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_output_that_is_shown_is_what_the_examples_print(page):
    """`./run manual text` writes it afresh."""
    assert examples.with_output(page.read_text("utf-8")) == page.read_text("utf-8")


def test_the_reference_is_up_to_date():
    assert reference.PAGE.read_text("utf-8") == reference.text()


def test_the_reference_defines_every_name_that_it_uses():
    page = reference.PAGE.read_text("utf-8")
    nodes = [node for block in re.findall(r"```py\n(.*?)```", page, re.DOTALL) for node in ast.walk(ast.parse(block))]
    used = {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)}
    defined = {node.name for node in nodes if isinstance(node, ast.ClassDef)}
    defined |= {node.targets[0].id for node in nodes if isinstance(node, ast.Assign)}
    defined |= set(re.findall(r"`(\w+)` (?:is|one of) ", page.partition("## Types")[2]))
    assert len(used) > 40
    assert used - defined - {*dir(builtins), *typing.__all__, "os", "core"} == set()


def test_the_reference_names_nothing_internal():
    assert not re.findall(
        r"\b(?:snug|base_visual|visual|effector|timed_path|is_winding|view):", reference.PAGE.read_text("utf-8")
    )


def test_files(tmp_path):
    robot, study, table = *blocks("toml"), next(block for block in blocks("text") if "alpha" in block)
    for name, text in [("robot.toml", robot), ("study.toml", study), ("table.csv", table)]:
        (tmp_path / name).write_text(text, "utf-8")
    assert robots.load(tmp_path / "robot.toml").size == pytest.approx(0.7)
    assert robots.load(tmp_path / "table.csv", convention="standard").n == 3
    assert main(["run", str(tmp_path / "study.toml")]) == 0


def test_links_lead_somewhere():
    for page in PAGES:
        for link in re.findall(r"]\((?!http)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / link).exists(), link


def test_an_install_from_a_git_url_works_from_any_folder(tmp_path):
    """pip builds the wheel, so this covers that too. The dependencies are this environment's."""
    use_virtual_screen()
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "tests", "docs"))
    for words in ("init", "add .", "-c user.name=Test -c user.email=test@example.invalid commit -m Test"):
        run("git", *words.split(), cwd=source)
    run(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--target",
        site,
        f"git+{source.as_uri()}",
    )
    shutil.rmtree(source)
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    assert str(site) in run(sys.executable, "-c", "import resources; print(resources.FOLDER)", **options)
    assert all((site / package / "py.typed").exists() for package in ("app", "core", "robots"))
    assert "Elbowroom" in run(site / "bin" / "elbowroom-window", "--version", **options)
    assert "Cycle time" in run(site / "bin" / "elbowroom", "run", "pick-and-place", **options)
    run(site / "bin" / "elbowroom", "render", "panda", "--size", "200x200", "-o", "out.png", **options)
    assert (tmp_path / "out.png").stat().st_size > 3000
