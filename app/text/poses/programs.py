"""What a pasted program, or a line of one, gives: its first move's target, or the tool or the frame that it sets."""

import re
from contextlib import suppress

import core
from app.text.poses.comments import without_comments
from app.text.poses.expressions import NotInText, Scope, in_frame, tool_note
from app.text.poses.leftovers import cut, is_harmless, not_used, refuse_other_quantity
from app.text.poses.makers import FROM_WHERE_IT_IS, UNPLACED_FRAMES
from app.text.poses.statements import Statement, find_statements
from app.text.poses.written import Pasted, Purpose, Written, one_of_several, with_notes
from robots.dh.header import unit_named

_NO_FRAME = re.compile(r"\$NULLFRAME|BASE_DATA\[0\]|set_ref_coord ?\(DR_BASE\)")
_WHERE = {"tool": "the tool's pose", "frame": "a frame's pose"}
_FIRST_MOVE = "The text is a program, and its first move's target was taken."
_LATER_MOVE = "The target of the first move is not in the text, so the first one that is there was taken."


def read_program(text: str, purpose: Purpose) -> Pasted | None:
    """None if nothing in the text is in a maker's language."""
    code = without_comments(text)
    scope = Scope(code, list(find_statements(code)))
    place = _place_to_take(scope, purpose)
    if place is None:
        return None
    taken = scope.statements[place]
    scope.used.clear()
    value = scope.value_at(place)
    if value is None:
        raise core.InputError(f"the numbers of “{cut(taken.name)}” are not in the text")
    if isinstance(value, Written) and taken.role not in _WHERE:
        value = _with_tool_and_frame(value, scope, place)
    others = {i: each for i, each in enumerate(scope.statements) if i != place and i not in scope.used}
    if taken.role == "value" and (step := FROM_WHERE_IT_IS.search(code)):
        raise core.InputError(f"“{step[0]}” may make this pose a step from another, and is not read")
    passes_a_move = any(each.role == "move" and (i < place or taken.role == "value") for i, each in others.items())
    if taken.role == "move":
        is_program = any(each.role != "unknown" for each in others.values())
        notes = [_FIRST_MOVE] if is_program and not passes_a_move else []
        left = [each for i, each in others.items() if each.role == "unknown" or _is_setting(scope, i)]
    else:
        if taken.role == "value":
            refuse_other_quantity(each.name for i, each in others.items() if i < place and each.role == "unknown")
        rivals = [i for i, each in others.items() if each.role == taken.role and _gives(scope, i)]
        notes = list(one_of_several(1 + len(rivals), what="pose" if taken.role == "value" else taken.role))
        left = [each for i, each in others.items() if i not in rivals]
    notes += [_LATER_MOVE] * (passes_a_move and taken.role not in _WHERE)
    names = [each.name or each.text for each in left]
    return with_notes(value, [*notes, *not_used(name for name in names if unit_named(name) or not is_harmless(name))])


def _with_tool_and_frame(pose: Written, scope: Scope, place: int) -> Written:
    """Those that were last set before it. RAPID's are only declared there, and so are KRL's BASE_DATA and TOOL_DATA."""
    set_before = [
        (i, each)
        for i, each in enumerate(scope.statements[:place])
        if each.language != "rapid" and not _is_stored(each)
    ]
    last = {each.role: (i, each.name) for i, each in set_before}
    if "frame" in last:
        at, name = last["frame"]
        if step := FROM_WHERE_IT_IS.search(scope.statements[at].text):
            raise core.InputError(f"“{step[0]}” makes this pose a step from another, and is not read")
        if not _NO_FRAME.fullmatch(scope.statements[at].text):
            pose = in_frame(pose, name, None if name in UNPLACED_FRAMES else _gives(scope, at))
    return with_notes(pose, [tool_note(last["tool"][1])] if "tool" in last else [])


def _is_stored(statement: Statement) -> bool:
    return "_data[" in statement.name.lower()


def _is_setting(scope: Scope, place: int) -> bool:
    """A variable that is no pose, and that the program never reads, may be one that the controller reads."""
    role, name, *_ = scope.statements[place]
    return role == "value" and (name.startswith("$") or scope.program.count(name) == 1) and not _gives(scope, place)


def _place_to_take(scope: Scope, purpose: Purpose) -> int | None:
    """A tool's or a frame's definition is taken only for that purpose, and so is a variable that it uses."""
    places: dict[str, list[int]] = {}
    for place, statement in enumerate(scope.statements):
        places.setdefault(statement.role, []).append(place)
    for place in sorted(places.get(purpose, []), key=lambda place: _is_stored(scope.statements[place])):
        if scope.value_at(place):
            return place
    if "move" in places and purpose == "tool":
        raise core.InputError("this moves the arm, and gives no tool's pose")
    for place in places.get("move", []):
        with suppress(NotInText):
            scope.used.clear()
            scope.value_at(place)
            return place
    definitions = [place for role in _WHERE if role != purpose for place in places.get(role, [])]
    takes_arguments = re.search(r"\bdef \w+ ?\(\w", scope.program)  # A move's target may then be passed to it.
    spoken_for: set[int] = set()
    for place in definitions:
        _gives(scope, place, spoken_for)
    for place in places.get("value", []):
        scope.used.clear()
        is_offered = "move" not in places or (takes_arguments and not scope.statements[place].is_assignment)
        if is_offered and place not in spoken_for and scope.value_at(place):
            _refuse_if_changed(scope.statements, place)
            return place
    if "move" in places:
        return places["move"][0]
    for role, name, *_ in (scope.statements[place] for place in definitions):
        raise core.InputError(f"“{cut(name)}” defines a {role}; paste it as {_WHERE[role]}")
    return None


def _refuse_if_changed(statements: list[Statement], place: int) -> None:
    name = statements[place].name
    for later in statements[place + 1 :]:
        if name and later.is_assignment and later.name.startswith((f"{name}.", f"{name}[")):
            raise core.InputError(f"“{cut(later.name)}” changes the pose; give the pose that results")


def _gives(scope: Scope, place: int, used: set[int] | None = None) -> Pasted | None:
    """What another statement gives, if it can be read. `used` gains the places of its variables."""
    with suppress(core.InputError):
        return Scope(scope.program, scope.statements, set() if used is None else used).value_at(place)
    return None
