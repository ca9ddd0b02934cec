"""The pose or the joints that one statement of a program gives, with each of its arguments accounted for."""

import re
from dataclasses import dataclass, field, replace

import core
from app.text.poses import makers
from app.text.poses.leftovers import cut, not_looked_up, not_used
from app.text.poses.literals import in_style, read_literal
from app.text.poses.makers import MakersCall, Style
from app.text.poses.statements import Statement, closing, items_of, split_commas
from app.text.poses.written import NO_BRANCH, Pasted, Written, with_notes

_CALL = re.compile(r"(?P<path>[A-Za-z_][\w.]*) ?(?=\()")
_KEYWORD = re.compile(r"(\w+)\s*=(?!=)\s*(.*)", re.DOTALL)
_RUN_TOGETHER = re.compile(r"(?!.*\bif\b).*?(?:[\w)]\s+\w|\w=\w)", re.DOTALL)
"""An argument that is more than one value, as where a comma is missing."""
_VARIABLE = re.compile(r"[$A-Za-z_][\w.]*(?:\[[0-9]+\])?")
_MOST_VARIABLES = 20
_END_OF_ARC = ("The text holds more than one pose, and the end of the arc was taken.",)
_KRL_SPEED = re.compile(r"\$(?:VEL|ACC|APO|JERK|GEAR_JERK|LOAD|ORI_TYPE)")
_SPEEDS_AND_ZONES = {
    "rapid": re.compile(r"(?i)\\\s*(?:(?:v|t|z|id|inpos|tload)\s*:=[\w. ]+|conc\b|noeoffs\b|wobj\s*:=\s*wobj0\b)"),
    "krl": re.compile(r"(?i)\bc_(?:dis|ptp|vel|ori|spl)\b|\bcont\b|\bvel ?= ?[0-9.]+ ?(?:%|m/s)|\bc?pdat[0-9]+"),
    "fanuc": re.compile(r"(?i)[0-9.]+ ?(?:%|[a-z]+/[a-z]+|m?sec)|\b(?:fine|cnt ?[0-9]+|acc ?[0-9]+)"),
}


class NotInText(core.InputError):
    """A move goes to a variable whose value is elsewhere."""


@dataclass
class Scope:
    """A program's text and statements. `used` gathers the places of the assignments that were looked up."""

    program: str
    statements: list[Statement]
    used: set[int] = field(default_factory=set)

    def value_at(self, place: int) -> Pasted | None:
        """What the statement there gives. None if it is neither a pose nor joints."""
        statement = self.statements[place]
        if statement.role == "move" and statement.language:
            return self._move(statement, place)
        return self._value(statement.text, place, None, statement.language == "rapid")

    def _value(self, text: str, place: int, style: Style | None, is_rapid: bool) -> Pasted | None:
        """A plain list is in `style`."""
        text = re.sub(r"^\*|^(?:np|numpy)\.array(?=\(\s*\[)", "", text.strip())
        if literal := read_literal(text, is_rapid):
            return literal
        if _VARIABLE.fullmatch(text):
            return self._variable(text, place, style, is_rapid)
        if (items := items_of(text)) is not None:
            if len(items) == 1:
                return self._value(items[0], place, style, is_rapid)
            return in_style(items, style) if style else None
        if head := _CALL.match(text):
            path = head["path"]
            name, call = path.rpartition(".")[2], makers.call_named(path, self.program)
            if makers.WORKED_OUT.fullmatch(name):
                raise _worked_out(name)
            if call and (arguments := items_of(text[head.end() :])) is not None:
                return self._call(name, call, arguments, place)
            if call and closing(text + " ", head.end()) > len(text):
                raise core.InputError(f"the bracket after “{cut(path)}” is not closed")
        if style or re.search(r"(?i)(?<![\w.])p ?\[[^\]]*,|\b(?:pos[xj]|(?-i:Pose)) ?\([-0-9. \[]|\{x ", text):
            raise _worked_out(text)
        return None

    def _variable(self, name: str, place: int, style: Style | None, is_rapid: bool) -> Pasted | None:
        """Its last value before `place`. RAPID, KRL and Fanuc's listings may also declare it further on."""
        part = re.compile(rf"{re.escape(name)}(?:[.\[].*)?", re.IGNORECASE)
        places = [
            i
            for i, each in enumerate(self.statements)
            if each.is_assignment and part.fullmatch(each.name) and i not in self.used and i != place
        ]
        places = [i for i in places if self.statements[i].name.startswith(name)] or places
        if not places:
            return None
        found = max((i for i in places if i < place), default=places[0])
        statement = self.statements[found]
        if statement.name.lower() != name.lower():
            raise _worked_out(statement.name)
        self.used.add(found)
        if len(self.used) > _MOST_VARIABLES:
            raise _worked_out(name)
        return self._value(statement.text, found, style, is_rapid)

    def _target(self, name: str, text: str, place: int, style: Style | None, is_rapid: bool = False) -> Pasted:
        value = self._value(text, place, style, is_rapid)
        if value is None:
            raise NotInText(f"“{name}” takes “{cut(text.strip())}”, whose numbers are not in the text")
        return value

    def _call(self, name: str, call: MakersCall, arguments: list[str], place: int) -> Pasted | None:
        arguments = (items_of(arguments[0]) or arguments) if name == "Pose" and len(arguments) == 1 else arguments
        if name == "Pose" and not (len(arguments) == 6 and not any(map(_KEYWORD.match, arguments))):
            return None  # ROS has a Pose too.
        numbers, given = _bound(name, call, arguments)
        style, notes = call.style, list(_END_OF_ARC if "via" in given else ())
        unit = given.pop("is_radian", None)
        if unit is None and style.may_be_radians:
            setting = re.search(r"XArmAPI\([^()]*is_radian ?= ?(\w+)", self.program)
            unit = setting[1] if setting else None
        if unit is not None:
            if unit not in ("True", "False") or not style.may_be_radians:
                raise core.InputError(f"“is_radian={cut(unit)}” leaves the unit of the angles open")
            style = replace(style, angle_unit="rad" if unit == "True" else "deg", may_be_radians=False)
        target = given.pop("target", None)
        for parameter, value in given.items():
            if _RUN_TOGETHER.match(value) and value[:1] not in "'\"":
                raise core.InputError(f"“{cut(value)}” is not one argument of “{name}”")
            if parameter in makers.BRANCH_PARAMETERS:
                notes.append(NO_BRANCH)
            elif not makers.is_neutral(parameter, value):
                raise core.InputError(
                    f"“{cut(parameter)}={cut(value)}” may change where “{name}” goes, and is not read"
                )
        if target is not None:
            return with_notes(self._target(name, target, place, style), notes)
        if len(numbers) == 3 and name == "set_position":  # It keeps the orientation.
            return Written(style.form, tuple(numbers), length_unit=style.length_unit, is_makers=True)
        return with_notes(in_style(numbers, style), notes)

    def _move(self, move: Statement, place: int) -> Pasted:
        """One that is written without brackets, as RAPID, KRL and Fanuc's listings have them."""
        if makers.WORKED_OUT.fullmatch(move.name):
            raise _worked_out(move.name)
        is_arc = re.match(r"(?i)movec|s?circ|c$", move.name) is not None
        text = _SPEEDS_AND_ZONES[move.language].sub(" ", move.text)
        notes = list(_END_OF_ARC if is_arc else ())
        text, _, settings = text.partition(" WITH ")
        notes += not_used(each for each in re.findall(r"(\$?\w+)[\w.\[\]]* ?=", settings) if not _KRL_SPEED.match(each))
        work_object = re.search(r"(?i)\\\s*wobj\s*:=\s*(\w+)", text)
        text = text.replace(work_object[0], "") if work_object else text
        if is_rapid := move.language == "rapid":
            parts = [part for part in split_commas(text) if part]
        else:
            text = re.sub(r"(PR?\[[0-9]+):[^\]]*", r"\1", text)
            parts = re.findall(r"(?:\{[^{}]*\}?|[^\s,{])+", re.sub(r"\n ?:", " ", text))
        if len(parts) <= is_arc:
            raise core.InputError(f"“{move.name}” has no target")
        target, *rest = parts[is_arc:]
        tools = []
        if is_rapid:  # A speed, a zone, a tool, and for a move that sets one, a signal and its value.
            tools = [tool for tool in rest[2:3] if tool.lower() != "tool0"]
            known = 5 if move.name.lower().endswith("do") else 3
            rest = [part for part in rest if "\\" in part or _RUN_TOGETHER.match(part)] + rest[known:]
        value = self._target(move.name, target, place, None, is_rapid)
        if rest:
            raise core.InputError(f"“{cut(rest[0])}” may change where “{move.name}” goes, and is not read")
        if not isinstance(value, Written):
            return with_notes(value, notes)
        if work_object:
            value = in_frame(value, work_object[1], self._variable(work_object[1], place, None, True))
        return with_notes(value, [*notes, *map(tool_note, tools)])


def in_frame(pose: Written, name: str, frame: Pasted | None) -> Written:
    """`frame` is what the text gives for the frame of that name."""
    if isinstance(frame, Written):
        return replace(pose, frame=(name, frame))
    return with_notes(pose, [not_looked_up(name)])


def _bound(name: str, call: MakersCall, arguments: list[str]) -> tuple[list[str], dict[str, str]]:
    """The separate numbers in their order, and every other argument by its parameter's name."""
    keywords = [match for argument in arguments if (match := _KEYWORD.fullmatch(argument))]
    positional = [argument for argument in arguments if not _KEYWORD.fullmatch(argument)]
    parameters, style = call.parameters.split(), call.style
    own = ["x", "y", "z", *style.names] if style.convention else [f"j{i}" for i in range(1, 8)]
    if parameters[0] == "*":
        is_one_list = positional and (positional[0].startswith(("[", "*")) or (len(positional) == 1 and not keywords))
        parameters[:1] = ["target"] if is_one_list else own
    if len(positional) > len(parameters):
        raise core.InputError(f"“{name}” has an argument too many: “{cut(positional[len(parameters)])}”")
    given = dict(zip(parameters, positional, strict=False))
    for keyword in keywords:
        is_target = keyword[1] in makers.TARGET_NAMES or (keyword[1] == "angle" and not style.convention)
        parameter = "target" if is_target else keyword[1]
        if parameter in given:
            raise core.InputError(f"“{cut(keyword[1])}” is given twice")
        given[parameter] = keyword[2]
    given = {parameter: value for parameter, value in given.items() if value != "None"}
    names = [each for each in own if each in given and each in parameters]
    if names != own[: len(names)]:
        raise core.InputError(f"“{name}” has no {next(each for each in own if each not in names)}")
    return [given.pop(each) for each in names], given


def _worked_out(text: str) -> core.InputError:
    shown = text if len(text) <= 40 else f"{text[:18]}…{text[-20:]}"
    return core.InputError(f"“{shown}” works a pose out from another; give the pose that results")


def tool_note(name: str) -> str:
    return f"The tool of “{cut(name)}” is not used: the pose is for the tool that the arm has here."
