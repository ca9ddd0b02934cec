"""The arguments of each command, and how a command fails."""

import argparse
import importlib
import re
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

import robots
from app.export import EXPORTERS
from app.text.formatting import worded
from app.text.poses.readings import READ_AS
from core import ElbowroomError
from robots.units import ANGLE_UNITS, LENGTH_UNITS, Units

_SUMMARIES = {
    "fk": "print the tool pose for a set of joint values",
    "ik": "print every set of joint values that reaches a pose",
    "run": "play a study with no window: print its cycle time and any fault, and export it",
    "render": "draw the arm into a PNG file",
    "convert": "write an arm as a URDF, a robot file or a DH table",
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)
        # argparse would take -pi/2 and -1e-3 for flags.
        self._negative_number_matcher = re.compile(r"-([\d.(π]|pi|np\.|sqrt|inf|nan|--\s)")

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"elbowroom: {' '.join(message.split())} (see {self.prog} --help)\n")


def run(words: Sequence[str]) -> int:
    units = Units()
    try:
        if words and words[0] in _SUMMARIES:
            # A command's module is loaded only when it runs, so that only the window and `render` load Qt.
            command = importlib.import_module(f"app.commands.{words[0]}")
            parser = _command_parser(words[0])
            options = parser.parse_args(words[1:])
            if words[0] == "fk" and not (options.joints or options.symbolic):
                parser.error("the following arguments are required: --joints")
            units = Units(options.length_unit, options.angle_unit)
            command.run(options)
            return 0
        options = _window_parser().parse_args(words)
        from app.commands.window import open_window

        return open_window(options)
    except ElbowroomError as error:
        print(f"elbowroom: {' '.join(worded(error.message, units).split())}", file=sys.stderr)
        return 1
    except (KeyboardInterrupt, BrokenPipeError):
        return 130


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(f"Elbowroom {version('elbowroom')}")
        parser.exit()


def _window_parser() -> _Parser:
    commands = "\n".join(f"  elbowroom {name:<8}{summary}" for name, summary in _SUMMARIES.items())
    parser = _Parser(
        prog="elbowroom",
        description="Open the Elbowroom window.",
        epilog=f"other commands, each with its own --help:\n{commands}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("arm", nargs="?", metavar="ARM or FILE", help=_arm_help())
    _add_arm_flags(parser)
    parser.set_defaults(length_unit="mm")
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version and exit")
    return parser


def _command_parser(name: str) -> _Parser:
    parser = _Parser(prog=f"elbowroom {name}", description=f"{_SUMMARIES[name][0].upper()}{_SUMMARIES[name][1:]}.")
    if name == "run":
        parser.add_argument("study", metavar="STUDY", help="a study file, or an example's name such as pick-and-place")
        for key, exporter in EXPORTERS.items():
            parser.add_argument(f"--{key}", metavar="FILE", help=exporter.about)
        parser.add_argument(
            "--rate", default="100", metavar="HZ", help="rows a second in the CSV or YAML (default 100)"
        )
        parser.add_argument(
            "--lead-in", metavar="SECONDS", help="with --ros: the time allowed for reaching the first point (default 0)"
        )
        parser.add_argument(
            "--move", action="store_true", help="play the move to the target, even if there is a program"
        )
        parser.add_argument("--fail-on-contact", action="store_true", help="count any contact as a fault")
    else:
        parser.add_argument("arm", metavar="ARM", help=_arm_help())
        _add_arm_flags(parser)
    if name in ("fk", "ik"):
        parser.add_argument(
            "--frame", default="world", help="of the pose: world (default), base, controller, or a study's frame"
        )
    if name == "fk":
        parser.add_argument(
            "--joints", nargs="+", metavar="Q", help="a value for each joint, or text such as movej([…])"
        )
        parser.add_argument("--symbolic", action="store_true", help="print the matrices and the Jacobian in symbols")
    if name == "ik":
        parser.add_argument(
            "--pose",
            nargs="+",
            required=True,
            help="x y z roll pitch yaw; a 4x4 matrix; or the text that a UR, KUKA, Fanuc, ABB or ROS prints",
        )
        parser.add_argument(
            "--read-as", default="", metavar="WORDS", help=f"what the pose does not state, from: {','.join(READ_AS)}"
        )
        parser.add_argument("--near", nargs="+", metavar="Q", help="list the solutions nearest to this posture first")
    if name == "render":
        parser.add_argument("--joints", nargs="+", metavar="Q", help="a value for each joint (default: home)")
        parser.add_argument("--branches", action="store_true", help="also draw the pose's other solutions")
        parser.add_argument("--gallery", action="store_true", help="draw every solution of the pose, side by side")
        parser.add_argument("--wrist", action="store_true", help="look closely at the wrist")
        parser.add_argument("--size", default="1600x1200", metavar="WxH", help="in pixels (default 1600x1200)")
        parser.add_argument("--view", choices=("iso", "front", "side", "top"), help="default: a perspective view")
        parser.add_argument("--theme", choices=("light", "dark"), default="light")
        parser.add_argument("-o", "--output", required=True, metavar="FILE", help="the PNG file to write")
    elif name == "convert":
        parser.add_argument("output", metavar="OUT", help="the file to write: .urdf, .toml, .csv or .tsv")
        parser.add_argument("--to-convention", choices=("standard", "modified"), help="of the table that is written")
        parser.add_argument("--drop-correction", action="store_true", help="leave out what a URDF's rounding adds")
    else:
        parser.add_argument("--json", action="store_true", help="print JSON, for programs")
    parser.add_argument("--length-unit", choices=LENGTH_UNITS, default="mm", help="for input and output (default mm)")
    parser.add_argument("--angle-unit", choices=ANGLE_UNITS, default="deg", help="for input and output (default deg)")
    return parser


def _add_arm_flags(parser: _Parser) -> None:
    flags = parser.add_argument_group("for a DH table that does not state them")
    flags.add_argument("--convention", choices=("standard", "modified"))
    flags.add_argument("--table-length-unit", choices=LENGTH_UNITS)
    flags.add_argument("--table-angle-unit", choices=ANGLE_UNITS)
    flags = parser.add_argument_group("for a URDF or a xacro")
    flags.add_argument("--base", metavar="LINK", help="where the arm starts (default: the root link)")
    flags.add_argument("--tip", metavar="LINK", help="the tool's link (default: a guess)")
    flags.add_argument("--folder", metavar="FOLDER", help="where else to look for meshes and packages")
    flags.add_argument(
        "--srdf", metavar="FILE", help="its pairs are not checked (default: one that lies with the URDF)"
    )
    flags.add_argument(
        "--arg", nargs="+", action="extend", default=[], metavar="NAME=VALUE", help="a xacro's arguments"
    )
    flags = parser.add_argument_group("changes to the arm")
    flags.add_argument(
        "--set",
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME=VALUE",
        help="named lengths, as in L1=400 L2=0.3m",
    )
    flags.add_argument("--calibration", metavar="FILE", help="a UR's calibration.conf, or the ROS driver's YAML")


def _arm_help() -> str:
    return f"a file, an example, or one of: {', '.join(robots.names())}"
