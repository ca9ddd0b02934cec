"""Cutting a robot's program into statements, so that each piece of its text is in exactly one."""

import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Literal, NamedTuple

import core
from app.text.poses.makers import HARMLESS_CALLS, SETS_A_TOOL, WORKED_OUT, Role, call_named

KRL_STRUCTURE = r"\{\s*(?:\w+\s*:\s*)?(?:[XYZABCxyzabc]|[Aa][1-6])\s+[-+.0-9]"
RTDE_LABEL = r"(?i:(?:get_?)?(?:actual|target)_?tcp_?pose)[^\[\]\w]{0,20}(?=\[)"
_RAPID_MOVE = r"(?i:move(?:[jlc](?:do)?|absj))(?: +(?=[\w\[*])|\s*(?=\\))"
_KRL_MOVE = r"(?:(?i:s?(?:ptp|lin|circ)(?:_rel)?)\s*(?=\{)|S?(?:PTP|LIN|CIRC)(?:_REL)? +(?=[$A-Za-z]))"
_PIECE = re.compile(
    rf"(?P<fanuc_move>\b[0-9]+ ?: ?[JLC] (?=PR?\[))|(?P<rapid_move>\b{_RAPID_MOVE})|(?P<krl_move>\b{_KRL_MOVE})"
    r"|\b(?P<fanuc_point>P\[[0-9]+)[^\]\n]{0,40}\]\s*(?=\{)"
    r"|(?P<tooldata>\[\s*(?:TRUE|FALSE)\s*,\s*\[)"
    rf"|(?P<literal>(?<![\w.])[pP]\s*\[(?!\s*[0-9]+\s*[:\]])|{KRL_STRUCTURE}|\bGP1\s*:|\b(?P<rtde>{RTDE_LABEL})|\[\s*\[)"
    r"|(?:\b(?P<type>(?i:tooldata|wobjdata|loaddata|jointtarget)) )?"
    r"(?P<variable>(?<![\w.$])[$A-Za-z_][\w.]*(?:\[[^\[\]]{0,20}\][\w.]*)?) ?(?P<operator>[-+*/:]?=)(?!=)\s*"
    r"|(?P<call>(?<!\w)[A-Za-z_][\w.]*) ?\("
    r"|(?P<word>[\w.]*\w)"
)
_CALL = re.compile(r"([A-Za-z_][\w.]*) ?\(")
_SILENT = re.compile(
    r"(?im)^ ?(?:def|defdat|proc|module|thread|import|from) [\w.]+(?: import [\w*, ]+| public| ?\(\))?"
    r"|^ ?[0-9]+ ?:(?! ?[JLC] )|(?-i:\\n)|(?<=\)):"
)
_KEYWORDS = re.compile(
    r"(?i)end\w*|global|local|task|const|pers|var|decl|robtarget|pose|e6pos|pos|e6axis|axis|frame|while|true|ini"
)
_KRL_CHOICE = re.compile(r"BAS ?\( ?#(BASE|TOOL) ?, ?([0-9]+) ?\)")
_WORKED_ON = re.compile(r" ?[*+@/\[]|\.\w| ?- ?(?:p ?\[|[0-9(]|\w+ ?(?:$|[\n;(]))")
"""What follows a pose that is only part of a sum."""
_WORKS_ON = re.compile(r"\S+ ?[*+@] ?$")
"""What comes before one."""
_RUNS_ON = re.compile(r"(?<=[-+*/@:]) | [-+*/@:(\[]")
_TOOL_VARIABLE = re.compile(
    r"(?i)\$(?:act_)?tool|tool_data\b.*|utool_num|(?:my|new)?_?(?:tool[0-9]*|(?:tool|tcp)_?(?:offset|frame|data|tcp))"
)
_FRAME_VARIABLE = re.compile(r"(?i)wobjdata|\$(?:act_)?base|base_data\b.*|uframe_num")
_SPEED_VARIABLE = re.compile(r"(?i)loaddata|\$(?:vel|acc|apo).*")
_DEEPEST = 30
_LONGEST_OPERAND = 30

Language = Literal["", "rapid", "krl", "fanuc"]


class Statement(NamedTuple):
    """One thing that a program says.

    Attributes:
        name: that of the call, the move or the variable, or the word that is not known. A bare value has none.
        text: a call whole, the arguments of a move in a `language`, or a variable's value.
        is_assignment: whether it gives the variable `name` a value.
    """

    role: Role | Literal["unknown"]
    name: str
    text: str = ""
    language: Language = ""
    is_assignment: bool = False


def find_statements(code: str) -> Iterator[Statement]:
    """All but keywords, and calls that are known to be harmless. The code has no comments."""
    text = _KRL_CHOICE.sub(r"$\1=\1_DATA[\2]", code).replace("d2r(", "deg2rad(")
    if max(accumulate(text, _depth_after, initial=0)) > _DEEPEST:
        raise core.InputError("the text has too many brackets inside one another")
    if re.search(KRL_STRUCTURE, text):
        text = re.sub(r";.*", "", text)
    text, at = _SILENT.sub("\n", text), 0
    while piece := _PIECE.search(text, at):
        statement, at = _statement(text, piece)
        if statement:
            yield statement


def _depth_after(depth: int, character: str) -> int:
    return max(0, depth + (character in "([{") - (character in ")]}"))


def _statement(text: str, piece: re.Match[str]) -> tuple[Statement | None, int]:
    """Also where it ends."""
    start, after = piece.span()
    if piece["fanuc_move"] or piece["rapid_move"] or piece["krl_move"]:
        language: Language = "fanuc" if piece["fanuc_move"] else "rapid" if piece["rapid_move"] else "krl"
        end = _end(text, after, "\n" if language == "krl" else ";")
        return Statement("move", piece[0].rpartition(":")[2].strip(), text[after:end], language), end
    if piece["fanuc_point"]:
        end = closing(text, after)
        return Statement("value", piece["fanuc_point"] + "]", text[after:end], is_assignment=True), end
    if piece["tooldata"]:
        end = closing(text, start)
        return Statement("tool", "tooldata", text[start:end], "rapid"), end
    if piece["variable"]:
        return _assignment(text, piece)
    if piece["word"]:
        return None if _KEYWORDS.fullmatch(piece[0]) else Statement("unknown", piece[0]), after
    if piece["call"] and (found := _call(text, piece)):
        return found
    if piece[0].startswith("GP1"):
        end = _end(text, start, "")
    elif piece["literal"] and not piece["rtde"] and not _WORKED_ON.match(text, _literal_end(text, start)):
        end = _literal_end(text, start)
    else:
        end = _expression_end(text, after if piece["rtde"] else start)
    operator = _WORKS_ON.search(text, start - _LONGEST_OPERAND, start)
    return Statement("value", "", (operator[0] if operator else "") + text[start:end]), end


def _literal_end(text: str, start: int) -> int:
    return closing(text, start if text[start] == "{" else text.index("[", start))


def _call(text: str, piece: re.Match[str]) -> tuple[Statement | None, int] | None:
    """None if it only makes a value. The brackets of one that is not known may hold other statements."""
    name, call = piece["call"].rpartition(".")[2], call_named(piece["call"], text)
    start, end = piece.start(), closing(text, piece.end() - 1)
    if call:
        return None if call.role == "value" else (Statement(call.role, name, text[start:end]), end)
    if WORKED_OUT.fullmatch(name):
        return Statement("move" if name.lower().startswith(("move", "set")) else "value", name, text[start:end]), end
    if SETS_A_TOOL.fullmatch(name):
        return Statement("tool", name, re.sub(r'^\("\w*", ?', "(", text[piece.end() - 1 : end])), end
    if HARMLESS_CALLS.fullmatch(name):
        return None, end
    return None if _KEYWORDS.fullmatch(name) else Statement("unknown", name), piece.end()


def _assignment(text: str, piece: re.Match[str]) -> tuple[Statement | None, int]:
    name, after = piece["variable"], piece.end()
    called = _CALL.match(text, after)
    call = called and call_named(called[1], text)
    is_argument = text[: piece.start()].rstrip(" ").endswith(("(", ","))
    if is_argument or (call and call.role != "value"):
        return None, after
    end, kind = _expression_end(text, after), piece["type"] or name
    if _SPEED_VARIABLE.fullmatch(kind):
        return None, end
    role: Role = "tool" if _TOOL_VARIABLE.fullmatch(kind) else "frame" if _FRAME_VARIABLE.fullmatch(kind) else "value"
    value = text[after if piece["operator"] in ("=", ":=") else piece.start() : end]
    if role == "value" and re.match(r"""[bf]?["']""", value):
        return Statement("unknown", name), after
    return Statement(role, name, value, "rapid" if piece["operator"] == ":=" else "", is_assignment=True), end


def closing(text: str, opening: int) -> int:
    """Just after the bracket that closes the one at `opening`, or the end of the text."""
    depth = 0
    for at in range(opening, len(text)):
        depth = _depth_after(depth, text[at])
        if depth == 0:
            return at + 1
    return len(text)


def _end(text: str, at: int, stops: str) -> int:
    """At the first of `stops` outside brackets, or at a bracket that closes an outer one."""
    while at < len(text) and text[at] not in stops + ")]}":
        at = closing(text, at) if text[at] in "([{" else at + 1
    return at


def _expression_end(text: str, start: int) -> int:
    """A space ends it, unless that is beside an operator or before a bracket."""
    end = _end(text, start, " \n;,")
    while _RUNS_ON.match(text, end):
        end = _end(text, end + 1, " \n;,")
    return end


def split_commas(text: str) -> list[str]:
    """At the commas that are outside brackets."""
    parts, at = [], 0
    while text[at:].strip():
        end = _end(text, at, ",")
        parts.append(text[at:end].strip())
        at = end + 1
    return parts


def items_of(text: str) -> list[str] | None:
    """Those of a list in any brackets. None if the text is anything more or less than one list."""
    is_list = text.startswith(("[", "(", "{")) and closing(text + " ", 0) == len(text)
    return split_commas(text[1:-1]) if is_list else None
