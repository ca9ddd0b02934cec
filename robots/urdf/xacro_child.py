"""The process that expands a xacro: a request as JSON in, and the answer as one line of JSON out.

xacro asks ROS where packages are, through a private function. That and a few others are replaced here, so its
version is pinned.
"""

import json
import re
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Any
from xml.dom import expatbuilder

import xacro
from xacro import color, substitution_args

from robots import files
from robots.urdf import MOST_BYTES, elements
from robots.urdf.file_search import Finder
from robots.urdf.remarks import listed
from robots.urdf.schema import is_stranger
from robots.urdf.xacro_expansion import OLD_DIRECTIVES

_MOST_MEMORY = 4 * 2**30
_SECONDS_OF_TRIALS = 4
# These warnings are about style. The file is expanded as it is meant.
_HARMLESS = re.compile(r"(?i)deprecat|^redefining global symbol|^inconsistent namespace|^macro names must not contain")
_ARGUMENT = r"\$\(arg ([^)]+)\)"


class _Expansion:
    """Stands in for the parts of xacro that need ROS, and keeps what is needed to explain a failure."""

    def __init__(self, finder: Finder) -> None:
        self._finder = finder
        self._begin({})
        color.message = self._report
        self._handle_call, xacro.handle_macro_call = xacro.handle_macro_call, self._call
        self._check_attrs, self._absolute, self._parse = xacro.check_attrs, xacro.abs_filename_spec, xacro.parse
        xacro.check_attrs, xacro.abs_filename_spec, xacro.parse = self._attributes, self._located, self._parsed
        vars(substitution_args).update(_eval_find=self._find, _eval_arg=self._argument)
        vars(substitution_args)["_eval_dict"]["find"] = self._find

    def _begin(self, arguments: dict[str, str]) -> None:
        self._values = dict(arguments)  # xacro adds each default to these.
        self._known: set[str] = set()
        self._needed = self._missing = ""
        self._unfound: list[str] = []
        self._warnings: list[str] = []

    def answer(self, path: Path, arguments: dict[str, str]) -> dict[str, Any]:
        self._begin(arguments)
        try:
            text = self._expanded(path)
        except Exception as error:  # The xacro's own code may raise anything.
            return {"needs": self._needed} if self._needed else self._failure(str(error) or type(error).__name__)
        if len(text) > MOST_BYTES:
            return self._failure("the result is larger than the limit of 20 MB")
        unused = [name for name in arguments if name not in self._known]
        return {"xml": text, "unused": unused, "warnings": self._warnings}

    def remedy(
        self, path: Path, arguments: dict[str, str], trials: dict[str, list[str]]
    ) -> tuple[str, list[str]] | None:
        """The first argument of `trials` for which some values give a robot with joints, and those values.

        If only some of those robots mention the other arguments' values, as in a mesh's path, they are the ones meant.
        """
        deadline = time.monotonic() + _SECONDS_OF_TRIALS
        for name, values in trials.items():
            if time.monotonic() > deadline:
                break
            texts = {value: self.answer(path, arguments | {name: value}).get("xml", "") for value in values}
            others = [value for other, value in arguments.items() if other != name]
            working = [value for value, text in texts.items() if "<joint" in text]
            if working:
                return name, [value for value in working if all(each in texts[value] for each in others)] or working
        return None

    def _report(self, *parts: object, **_: object) -> None:
        """xacro's warnings and errors come here, and so do those that the file raises itself."""
        words = " ".join(" ".join(map(str, parts)).split())[:200].rstrip(".")
        if words and words not in self._warnings and not _HARMLESS.search(words):
            self._warnings.append(words)

    def _expanded(self, path: Path) -> str:
        """The robot's name is filled in last, since it comes before the arguments' defaults."""
        xacro.init_stacks(str(path))
        document = self._parsed(None, str(path))
        robot = document.documentElement
        name = robot.getAttribute("name")
        robot.setAttribute("name", "")
        xacro.process_doc(document, mappings=self._values)
        self._known.update(re.findall(_ARGUMENT, name))
        name = re.sub(_ARGUMENT, lambda match: self._values.get(match[1], ""), name)
        robot.setAttribute("name", robot.getAttribute("name") or ("" if "$" in name else name))
        return str(document.toxml())

    def _call(self, node: Any, macros: Any, symbols: Any) -> Any:
        """Old releases of xacro took <wrist/> for <xacro:wrist/>. Today's leave it, and so lose that part."""
        tag, parent = node.tagName, node.parentNode.tagName
        place = "robot" if parent.startswith("xacro:") else parent
        is_within_itself = any(each.body.getAttribute("name") == tag for each in xacro.macrostack)
        if tag in macros and is_stranger(tag, place) and not is_within_itself:
            node.tagName = node.nodeName = f"xacro:{tag}"
        return self._handle_call(node, macros, symbols)

    def _failure(self, words: str) -> dict[str, Any]:
        if package := next((name for name in self._unfound if f"package://{name}" in words), None):
            words = f"the package “{package}” was not found near it; name the folder that holds it"
        elif self._missing:
            words = f"there is no file …/{'/'.join(self._missing.split('/')[-5:])}"
        words = " ".join(words.split())[:250].rstrip(".")
        words += f" (before that, xacro reported: {listed(self._warnings)})" if self._warnings else ""
        return {"error": words, "values": self._values, "missing": self._missing}

    def _find(self, package: str) -> str:
        """One that is not there may be named only in a mesh's path, or in a part that is switched off."""
        if found := self._finder.package(package):
            return found.as_posix()
        self._unfound.append(package)
        return f"package://{package}"

    def _argument(self, name: str, args: dict[str, str]) -> str:
        self._known.add(name)
        if name not in args:
            self._needed = name
            raise substitution_args.ArgException(name)
        return args[name]

    def _attributes(self, tag: Any, required: list[str], optional: list[str]) -> Any:
        """An argument may be declared with no default."""
        name = tag.getAttribute("name")
        if tag.tagName == "xacro:arg":
            self._known.add(name)
            if not tag.hasAttribute("default"):
                return name, self._argument(name, self._values)
        return self._check_attrs(tag, required, optional)

    def _located(self, name: str) -> str:
        """A package whose folder was renamed is still found by the rest of the path."""
        found = str(self._finder.file(name) or name) if name.startswith("package://") else str(self._absolute(name))
        self._missing = "" if Path(found).exists() else found.replace("\\", "/")
        return found

    def _parsed(self, source: None, filename: str) -> Any:
        """As a URDF is: in any encoding, and with the same slips forgiven."""
        if not Path(filename).is_file():
            return self._parse(source, filename)
        with files.naming(Path(filename).name):
            text = files.decode(files.read_bytes(Path(filename), MOST_BYTES))
            elements.parse(text)  # For its messages.
        document = expatbuilder.parseString(elements.forgiven(text), namespaces=False)
        for tag, key in OLD_DIRECTIVES.items():
            for node in document.getElementsByTagName(tag):
                if node.hasAttribute(key) and not _is_for_a_simulator(node):
                    node.tagName = node.nodeName = f"xacro:{tag}"
        return document


def _is_for_a_simulator(node: Any) -> bool:
    """Gazebo and MuJoCo have a <property> and an <include> of their own."""
    if node.tagName not in ("property", "include"):
        return False
    while (node := node.parentNode) is not None:
        if node.nodeName in ("gazebo", "mujoco", "ros2_control"):
            return True
    return False


def main() -> None:
    with suppress(ImportError, ValueError, OSError):  # Windows has no such limit.
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, _MOST_MEMORY))
    request = json.load(sys.stdin)
    source, folder = Path(request["path"]), request["folder"]
    expansion = _Expansion(Finder(source, Path(folder) if folder else None))
    given, trials = request["arguments"], request.get("trials")
    result = expansion.remedy(source, given, trials) if trials else expansion.answer(source, given)
    print("\n" + json.dumps(result))


if __name__ == "__main__":
    main()
