"""Every example in the docs runs, and the installed product works from any folder."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import core
import robots
from app.cli import main
from tests.screen import use_virtual_screen

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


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


@pytest.mark.parametrize("code", blocks("python"), ids=len)
def test_python(code):
    assert "shoulder" in run(sys.executable, "-c", code, cwd=ROOT)


def test_files(tmp_path):
    robot, study, table = *blocks("toml"), next(block for block in blocks("text") if "alpha" in block)
    for name, text in [("robot.toml", robot), ("study.toml", study), ("table.csv", table)]:
        (tmp_path / name).write_text(text, "utf-8")
    assert robots.load(tmp_path / "robot.toml").size == pytest.approx(0.7)
    assert robots.load(tmp_path / "table.csv", convention="standard").n == 3
    assert main(["run", str(tmp_path / "study.toml")]) == 0


def test_links_lead_somewhere_and_every_public_name_is_listed():
    for page in PAGES:
        for link in re.findall(r"]\((?!http)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / link).exists(), link
    listed = (ROOT / "docs" / "scripting.md").read_text("utf-8")
    for name in (*core.__all__, *robots.__all__):
        assert f"{name}`" in listed or f"`{re.sub('^(pose_from|as)_', '', name)}`" in listed, name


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
    assert "Cycle time" in run(site / "bin" / "elbowroom", "run", "pick-and-place", **options)
    run(site / "bin" / "elbowroom", "render", "panda", "--size", "200x200", "-o", "out.png", **options)
    assert (tmp_path / "out.png").stat().st_size > 3000
