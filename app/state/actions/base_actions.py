"""Moving the base, and finding a place for it."""

from functools import partial

from app.state.model import Model
from app.study.base_survey import Survey
from app.study.edits import base_edits
from app.study.edits.program_edits import at_first_waypoint, settled
from core.arrays import Floats

_NONE_FOUND = "No place was found from which {what} reached{how} within the limits and clear of contact."
_WHAT_TO_TRY = " Try another height for the base, and see that the tool itself is clear at each point."
_ABOUT_THE_MOVES = {
    True: "The program runs clear from the best.",
    False: "But from each place that was tried, a move fails or needs a route.",
    None: "The moves are checked once the base is there.",
}


def move_base(model: Model, base: Floats) -> None:
    model.edit("move the base", lambda study: base_edits.with_base(study, base))


def put_back(model: Model) -> None:
    model.announce("")
    model.edit("put the base back", base_edits.put_back)


def find_place(model: Model) -> None:
    model.announce("")
    model.base_search.start(model.study, partial(_offer, model))


def _offer(model: Model, found: Survey) -> None:
    waypoints = model.study.waypoints
    what = "every waypoint is" if waypoints else "the target is"
    if not found.map.best_first:
        model.base_search.forget()
        how = " on its taught branch," if any(each.label for each in waypoints) else ""
        model.announce(_NONE_FOUND.format(what=what, how=how) + _WHAT_TO_TRY, "warning")
        return
    sentences = [f"From the coloured places {what} reached, clear of contact."]
    sentences += [_ABOUT_THE_MOVES[found.runs]] if model.study.steps else []
    sentences += ["None is on what the base now stands on, so it would need a stand."] if found.needs_a_stand else []
    model.announce(" ".join(sentences), "info", ("Take the best", partial(_take, model, found.map.best_first[0])))


def _take(model: Model, base: Floats) -> None:
    model.announce("")
    model.base_search.forget()
    model.edit("move the base", lambda study: at_first_waypoint(settled(base_edits.with_base(study, base))))
