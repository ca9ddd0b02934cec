"""What a user must be told of an arm that has been read from a URDF."""

import re

from robots.urdf.chain import Chain, mimics_beyond
from robots.urdf.description import Description
from robots.urdf.joints import TreeJoint
from robots.urdf.plausibility import odd_figures
from robots.urdf.quoting import LONGEST_NAME, quoted

_MOST_LISTED = 3
_SECRET = re.compile(r"(?i)passw|secret|token")


def warnings_about(tree: Description, chain: Chain) -> list[str]:
    """A sentence for each way in which the arm may not be what the file means."""
    faults = [joint.fault for joint in tree.joint_to.values() if joint.fault and joint.fault not in tree.unread]
    doubts = [f"<joint> {quoted(joint.name)}: {doubt}" for joint in chain.moving for doubt in joint.doubts]
    kinds = {
        "As it was expanded, xacro reported": list(tree.xacro_warnings),
        "Check its units, since a URDF is read in metres and radians": odd_figures(tree, chain),
        "Not all of the file is used": list(tree.unread),
        "Not every figure is taken as written": doubts,
        "A joint that is no part of the arm is at fault, and is held at rest": faults,
    }
    return _about_mimics(tree, chain) + [f"{kind}: {listed(found)}." for kind, found in kinds.items() if found]


def _about_mimics(tree: Description, chain: Chain) -> list[str]:
    """A gripper's own mimic joints are at rest with the joint that they follow, so nothing is said of them."""
    beyond = mimics_beyond(tree, chain)
    names = {joint.name for joint in chain.moving}
    aside = [joint for joint in tree.joint_to.values() if joint.mimics in names and joint not in beyond]
    sentences = []
    if beyond:
        sentences.append(
            f"The tip, {quoted(chain.tip)}, stops short of {_mimics(beyond)}. "
            "Coupled joints cannot be in the chain, so the arm's real tool may be further on."
        )
    if aside:
        sentences.append(f"Off the chain, {_mimics(aside)} will stay at rest, and not follow the arm.")
    return sentences


def _mimics(joints: list[TreeJoint]) -> str:
    names = [quoted(joint.name) for joint in joints]
    return f"the mimic {'joint' if len(joints) == 1 else 'joints'} {listed(names, ', ')}"


def about_arguments(tree: Description) -> str:
    """To follow the file's name. It is saved with the arm, so a password is left out."""
    empty = '""'
    settings = [
        f"{name[:LONGEST_NAME]}={'…' if _SECRET.search(name) else value[:200] or empty}"
        for name, value in tree.xacro_arguments
    ]
    return f" with {', '.join(settings)}" if settings else ""


def about_limits(chain: Chain) -> str:
    """Where the accelerations and the limits came from."""
    stated = sum(joint.acceleration is not None for joint in chain.moving)
    if stated == 0:
        words = "A URDF seldom states accelerations. This one has none, so they are assumed."
    elif stated == len(chain.moving):
        words = "A URDF may state accelerations, and this one's are used."
    else:
        words = f"A URDF may state accelerations. This one does for {stated} of the joints, and the rest are assumed."
    return f"{words} {about_soft_limits(chain)}".strip()


def about_soft_limits(chain: Chain) -> str:
    count = sum(joint.has_soft_limits for joint in chain.moving)
    return f"Soft limits narrow the travel of {count} of the joints." if count else ""


def listed(words: list[str], separator: str = "; ") -> str:
    more = len(words) - _MOST_LISTED
    return separator.join(words[:_MOST_LISTED] + ([f"and {more} more"] if more > 0 else []))
