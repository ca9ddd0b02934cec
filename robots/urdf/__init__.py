"""Arms from URDF and xacro files, with no ROS."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from core import Arm
from robots import files
from robots.errors import FileError
from robots.urdf import elements, xacro_expansion
from robots.urdf.arguments import declared_arguments
from robots.urdf.chain import Chain
from robots.urdf.controller import find_controller
from robots.urdf.description import Description, describe
from robots.urdf.home import first_target, good_home
from robots.urdf.quoting import quoted
from robots.urdf.remarks import about_arguments, about_limits, listed, warnings_about
from robots.urdf.srdf import Disabled, Expand, disabled_beside, disabled_by
from robots.urdf.table import arm_of
from robots.urdf.visuals import Meshes, with_meshes

MOST_BYTES = 20 * files.MEGABYTE
_VAGUE_NAMES = ("", "robot", "arm")


class UrdfFile:
    """A file that has been parsed, and of which nothing has been run.

    Attributes:
        is_xacro: whether `description` will run it.
        arguments: those that it declares, with their defaults.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        data = files.read_bytes(path, MOST_BYTES)
        with files.naming(path.name):
            self._robot = elements.parse(files.decode(data))
        self.is_xacro = xacro_expansion.is_xacro(self._robot)
        self.arguments = declared_arguments(self._robot)

    def description(self, arguments: Mapping[str, str] | None = None, folder: Path | None = None) -> Description:
        arguments = arguments or {}
        with files.naming(self.path.name):
            if not self.is_xacro:
                return _with_unused(describe(self._robot), list(arguments))
            expansion = xacro_expansion.expansion(self.path, arguments, folder)
        with files.naming(f"{self.path.name}, once expanded"):
            robot = elements.parse(expansion.xml, has_lines=False)
            macros = [each.attributes.get("name", "") for each in self._robot.all("xacro:macro")]
            _check_it_builds(robot, macros)
            tree = _with_unused(describe(robot), expansion.unused)
        used = tuple((name, value) for name, value in arguments.items() if name not in expansion.unused)
        return replace(tree, xacro_arguments=used, xacro_warnings=tuple(expansion.warnings))

    def disabled(self, tree: Description, chain: Chain, srdf: Path | None, expand: Expand | None) -> Disabled:
        """By the `srdf` that is given, or else by one that lies with this file. Only the first may be a xacro."""
        return disabled_by(srdf, tree, chain, expand) if srdf else disabled_beside(self.path, tree, chain)

    def arm(
        self,
        tree: Description,
        chain: Chain,
        meshes: Meshes,
        disabled: Disabled,
        warn: Callable[[str], None] | None = None,
    ) -> Arm:
        """Its home is chosen with its meshes on. Each warning about the file goes to `warn`, or else to `logging`."""
        for warning in (*warnings_about(tree, chain), *meshes.doubts):
            (warn or self._log)(warning)
        name = self.path.name.split(".")[0] if tree.name.lower() in _VAGUE_NAMES else tree.name
        with files.naming(self.path.name):
            arm = arm_of(chain, name[:80] or "Arm")
        source = f"{self.path.name}{about_arguments(tree)}, from {chain.base} to {chain.tip}. {about_limits(chain)}"
        arm = replace(arm, controller=find_controller(arm, tree, chain), unchecked=disabled.pairs)
        arm = with_meshes(arm, tree, chain, meshes)
        home = good_home(arm)
        return replace(arm, source=source, poses={"home": home, "reach": first_target(arm, home)})

    def _log(self, warning: str) -> None:
        logging.getLogger("robots").warning("%s: %s", self.path.name, warning)


def _with_unused(tree: Description, arguments: list[str]) -> Description:
    unused = (f"it has no argument called {quoted(name)}" for name in arguments)
    return replace(tree, unread=(*unused, *tree.unread))


def _check_it_builds(robot: elements.Element, macros: list[str]) -> None:
    if macros and not robot.first("link"):
        names = listed([quoted(name) for name in macros], ", ")
        raise FileError(
            f"it only defines {'a macro' if len(macros) == 1 else 'macros'}, {names}, and builds no robot; "
            "open the file that includes it"
        )
