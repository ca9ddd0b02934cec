"""Adding, copying, deleting and placing things. Each raises if it cannot be done."""

from dataclasses import replace
from functools import partial

import core
from app.state.actions import motion_actions, target_actions
from app.state.model import Model
from app.state.pointing import Question
from app.study.edits import cell_edits, handling, new_things, placing
from app.study.things import Base, Ref, Snap, Thing
from core import Frame, Solid, Waypoint
from core.collision.contact import checker_for
from core.ik.pointing import pointing_along
from core.model.cell import is_frame
from core.program.stage import Stage
from core.program.steps import shifts_of
from core.program.whole_turns import reached_at

_NO_TOOL = "With no tool fitted, the arm itself hits “{}”. Undo, fit a gripper or a suction cup, and pick it again."


def add(model: Model, thing: Solid | Frame | Waypoint) -> None:
    model.edit(f"add {thing.name}", partial(cell_edits.added, thing=thing))
    model.selection.point_at(thing)
    model.selection.added.emit()


def add_new(model: Model, shape: str, on: Snap | None = None) -> None:
    """`shape` is "frame", or one of `new_things.SHAPES`. It stands `on` a place, or else on the last one clicked."""
    if on and on.solid and on.solid not in model.study.cell.solids:
        raise core.InputError(f"the program puts “{on.solid.name}” there, so nothing can start on it; add it elsewhere")
    on = on or last_clicked(model)
    add(
        model,
        new_things.new_frame(model.study, on) if shape == "frame" else new_things.new_solid(model.study, shape, on),
    )


def last_clicked(model: Model) -> Snap | None:
    """If a new thing can start there."""
    clicked = model.pointing.clicked
    return clicked if clicked and clicked.solid in (None, *model.study.cell.solids) else None


def duplicate(model: Model, thing: Thing) -> None:
    if isinstance(thing, Base):
        raise core.InputError("a cell has only one arm")
    add(model, new_things.copy_of(model.study, thing))


def delete(model: Model, thing: Thing) -> str:
    """Gives a sentence on what else went with it, if anything did."""
    if isinstance(thing, Base):
        raise core.InputError("the base cannot be deleted")
    before = model.study
    model.edit(f"delete {thing.name}", partial(cell_edits.without, ref=Ref.to(thing)))
    if lost := len(before.steps) - len(model.study.steps):
        return "The step that used it went too." if lost == 1 else f"The {lost} steps that used it went too."
    sentences = []
    shifting = [str(i) for i, step in enumerate(before.steps, 1) if thing.name in shifts_of(step)]
    if shifting and isinstance(thing, Frame):
        sentences.append(f"The repeat at step {', '.join(shifting)} shifted it, and no longer does.")
    if left := sum(old is not new for old, new in zip(before.waypoints, model.study.waypoints, strict=False)):
        stay = "One waypoint that moved with it stays" if left == 1 else f"The {left} waypoints that moved with it stay"
        sentences += [] if isinstance(thing, Waypoint) else [f"{stay} behind."]
    return " ".join(sentences)


def toggle_hidden(model: Model, solid: Solid) -> None:
    verb = "show" if solid.hidden else "hide"
    model.selection.replace_with(f"{verb} {solid.name}", replace(solid, hidden=not solid.hidden))


def ask_where(model: Model, thing: Thing | None) -> None:
    """The next click in the view says where the thing goes, or with none, the target."""
    ref = Ref.to(thing) if thing else None
    name = "the target" if ref is None else "the base" if ref.kind == "base" else f"“{ref.name[:24]}”"
    model.selection.choose(ref)
    model.pointing.ask(Question(f"Click where {name} goes", partial(put_on, model, ref), ref))


def put_on(model: Model, ref: Ref | None, snap: Snap) -> None:
    """With no `ref`, it is the target that is put there."""
    if ref is None:
        pose = pointing_along(model.arm, snap.point, -snap.normal, model.study.target)
        model.set_display(replace(model.display, timeline="move"))
        model.selection.choose(None)
        target_actions.drag_target(model, pose, pose)
    elif ref.find(model.study):
        is_resting = snap.solid in model.study.cell.solids
        owner = _owner(model, snap) if ref.kind == "waypoint" or is_resting else ""
        model.edit(f"move {ref.name}", partial(placing.put_on, ref=ref, snap=snap, owner=owner))


def teach_at(model: Model, snap: Snap) -> None:
    """With the tool pointing into the face, on the nearest branch that is clear."""
    arm, owner = model.arm, _owner(model, snap)
    pose = pointing_along(arm, snap.point, -snap.normal, model.tool_pose)
    usable = [each.q for each in core.solve_ik(arm, pose, model.joints).solutions if each.within_limits]
    contacts = core.find_contacts(arm, usable, model.cell) if usable else []
    q = next((each for each, contact in zip(usable, contacts, strict=True) if not contact), next(iter(usable), None))
    if q is None:
        motion_actions.teach(model, model.joints, pose, owner)
    else:
        motion_actions.teach(model, q, owner=owner)
    model.show_program()


def pick(model: Model, snap: Snap) -> None:
    assert snap.solid
    stage = stage_now(model)
    _handle(model, f"pick {snap.solid.name}", lambda study, at: handling.with_pick(study, stage, at, snap))
    if not model.arm.effector and _meets_the_part(model, stage, snap.solid.name):
        model.announce(_NO_TOOL.format(snap.solid.name), "warning")


def _meets_the_part(model: Model, stage: Stage, part: str) -> bool:
    """At the waypoint that was added last."""
    q = reached_at(model.arm, model.study.waypoints[-1])
    contacts = [] if q is None else checker_for(model.arm, replace(stage.cell, clearance=0.0)).contacts(q[None])[0]
    return any(contact.solid == part for contact in contacts)


def place(model: Model, snap: Snap) -> None:
    stage = stage_now(model)
    _handle(model, "place a part", lambda study, at: handling.with_place(study, stage, at, snap))


def stage_now(model: Model) -> Stage:
    """How things stand where the next step would go."""
    return model.cursor.stage(model.study, model.cursor.present(model.study))


def _handle(model: Model, text: str, write: motion_actions.Writing) -> None:
    motion_actions.write_steps(model, text, write)
    model.selection.choose(None)
    model.show_program()


def _owner(model: Model, snap: Snap) -> str:
    """What a thing that is put there should move with."""
    if snap.solid is None or is_frame(model.study.cell, snap.solid.name):
        return ""
    return snap.solid.name if snap.solid in model.study.cell.solids else stage_now(model).owner_for(snap.solid.name)
