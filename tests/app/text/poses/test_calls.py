"""Each argument of a maker's call or move is taken, known to be harmless, or refused."""

import pytest

from app.text.poses import find_written
from app.text.poses.programs import read_program
from app.text.poses.written import NO_BRANCH
from tests.app.text.poses.support import ARC, NO_AXES, cells, refusal, table, taken, tool, unused, worked_out

SIX, CELLS = "1, 2, 3, 4, 5, 6", "1; 2; 3; 4; 5; 6"
UR, LIST = f"p[{SIX}]", f"[{SIX}]"
ABB, ABB_CELLS = f"[[1,2,3],[1,0,0,0],[0,0,0,0],{NO_AXES}]", "1; 2; 3; 1; 0; 0; 0"
XARM = "arm = XArmAPI(ip, is_radian={})\n"


@table(
    ("text", "form", "unit", "may_be_radians"),
    [
        (f"movel({LIST})", "a UR's joints", "rad", False),
        (f"movel ({UR})", "a UR pose", "rad", False),
        (f"rob.movel({LIST})", "a UR pose", "rad", False),
        (f"rob.servoj({LIST})", "a UR's joints", "rad", False),
        (f"moveL(np.array({LIST}))", "a UR pose", "rad", False),
        (f"moveL([{LIST}])", "a UR pose", "rad", False),
        (f"movejx({LIST})", "a Doosan pose", "deg", False),
        (f"movej({LIST}, vel=5)", "a Doosan's joints", "deg", False),
        (f"movel({LIST}, vel=5, r=2)", "a Doosan pose", "deg", False),
        (f"posx({LIST})", "a Doosan pose", "deg", False),
        (f"Pose({LIST})", "a RoboDK pose", "deg", False),
        (f"TxyzRxyz_2_Pose({LIST})", "a RoboDK pose", "rad", False),
        (f"xyzrpw_2_pose({LIST})", "a RoboDK pose", "deg", False),
        (f"Fanuc_2_Pose({LIST})", "a Fanuc position", "deg", False),
        (f"MoveJoints({SIX})", "a Mecademic's joints", "deg", False),
        ("MoveJoints(j6=6, j5=5, j4=4, j3=3, j2=2, j1=1)", "a Mecademic's joints", "deg", False),
        (f"set_servo_angle(angle={LIST})", "an xArm's joints", "deg", True),
        (f"set_position({SIX})", "an xArm pose", "deg", True),
        (f"set_position({SIX}, is_radian=False)", "an xArm pose", "deg", False),
        (f"set_position({SIX}, is_radian=None)", "an xArm pose", "deg", True),
        (f"set_position({SIX}, 0, 9, 9, 0, False, True)", "an xArm pose", "rad", False),
        (f"set_position({LIST}, 0, 9, 9, 0, False, True)", "an xArm pose", "rad", False),
        (f"set_position(*{LIST}, speed=9)", "an xArm pose", "deg", True),
        (f"a = {LIST}\nset_position(a)", "an xArm pose", "deg", True),
        ("set_position(1, y=2, z=3, roll=4, pitch=5, yaw=6)", "an xArm pose", "deg", True),
        (XARM.format(True) + f"set_position({SIX})", "an xArm pose", "rad", False),
        (XARM.format(True) + f"set_position({SIX}, is_radian=False)", "an xArm pose", "deg", False),
        (XARM.format(False) + f"set_position({SIX})", "an xArm pose", "deg", False),
        (XARM.format(True) + f"MovePose({SIX})", "a Mecademic pose", "deg", False),
        (f"movel(pose={UR}, a=1 if slow else 2)", "a UR pose", "rad", False),
        (f"movel({UR}, t='one second')", "a UR pose", "rad", False),
    ],
)
def test_whose_call_it_is_and_the_unit_of_its_angles(text, form, unit, may_be_radians):
    written = find_written(text)
    assert cells(written) == CELLS
    assert (written.form, written.angle_unit, written.may_be_radians) == (form, unit, may_be_radians)


def test_seven_joints_may_be_given_one_by_one():
    assert taken(f"MoveJoints({SIX}, 7)") == (f"{CELLS}; 7", [])


def test_an_xarm_may_be_given_a_position_alone():
    written = find_written("set_position(1, 2, 3)")
    assert (cells(written), written.length_unit) == ("1; 2; 3", "mm")


@pytest.mark.parametrize(
    "arguments", ["", "1, 2, 3, 4, 5", f"{SIX}, 7", f"{LIST}, 7", "x=1, y=2, z=3, a=4, b=5, c=6", "1, 2, 3, 4, 5, c=6"]
)
def test_only_a_pose_of_six_plain_numbers_is_robodks(arguments):
    assert read_program(f"Pose({arguments})", "target") is None


def not_read(argument, name):
    return f"“{argument}” may change where “{name}” goes, and is not read"


@table(
    ("text", "message"),
    [
        (f"MoveJoints({SIX}, 7, 8)", "“MoveJoints” has an argument too many: “8”"),
        (f"movel({UR}, pose={UR})", "“pose” is given twice"),
        ("set_position(x=1, z=3)", "“set_position” has no y"),
        ("set_position(x=1, y=2, roll=3)", "“set_position” has no z"),
        ("set_position(1, 2)", "an xArm pose is x, y, z, roll, pitch, yaw: six numbers, and not 2"),
        ("set_position(1, 2, 3, 4)", "an xArm pose is x, y, z, roll, pitch, yaw: six numbers, and not 4"),
        ("posx(1, 2, 3)", "a Doosan pose is x, y, z, w, p, r: six numbers, and not 3"),
        ("posx()", "a Doosan pose is x, y, z, w, p, r: six numbers, and not 0"),
        ("moveL([])", "a UR pose is x, y, z, rx, ry, rz: six numbers, and not 0"),
        ("moveL([[1,2,3],[1,0,0,0]])", "“[1,2,3]” is not a number"),
        ("MoveJ([1, 2, three])", "“three” is not a number"),
        (f"rob.movel ({LIST}", "the bracket after “rob.movel” is not closed"),
        (f"movel({UR}, a=1 2)", "“1 2” is not one argument of “movel”"),
        (f"movec({LIST}, {LIST}, vel=5, angle=90)", not_read("angle=90", "movec")),
        (f"movej({LIST}, away=1)", not_read("away=1", "movej")),
        (f"movej({LIST}, zone=1)", not_read("zone=1", "movej")),
        (f"posx({LIST}, w=1)", not_read("w=1", "posx")),
        ("rob.movel( there )", "“movel” takes “there”, whose numbers are not in the text"),
        ("movel(lib.pose_add (a, b))", worked_out("pose_add")),
        ("movel(find(a))", worked_out("find(a)")),
        (f"posx({SIX}) + a", worked_out(f"posx({SIX}) + a")),
        (f"movel(a + {'k' * 36})", worked_out(f"a + {'k' * 36}")),
        (f"movel(a + {'k' * 37})", worked_out(f"a + {'k' * 14}…{'k' * 20}")),
        ("CIRC C_DIS", "“CIRC” has no target"),
        ("LIN C_DIS", "“LIN” has no target"),
        ("LIN {X 1,Y 2,Z 3} this that", not_read("this", "LIN")),
        (f"MoveL {ABB},v1,fine,pen,this,that;", not_read("this", "MoveL")),
        (f"MoveLDO {ABB},v1,fine,pen,lamp,1,this,that;", not_read("this", "MoveLDO")),
        (f"MoveL {ABB},v1,fine,pen\\Corr;", not_read("pen\\Corr", "MoveL")),
        (f"MoveL {ABB},v1 fine,pen;", not_read("v1 fine", "MoveL")),
        (f"MoveL {LIST},v1,fine,pen;", f"“MoveL” takes “{LIST}”, whose numbers are not in the text"),
    ],
)
def test_the_argument_at_fault_is_named(text, message):
    assert refusal(text) == message


def test_only_an_xarms_move_takes_three_numbers():
    assert refusal("settrf(1, 2, 3)", purpose="tool").endswith("six numbers, and not 3")


def point(number, values):
    return f"P[{number}]{{GP1: {values}}};\n"


@table(
    ("text", "values", "notes"),
    [
        ("MoveL [[1,2,3],[1,0,0,0]],v1,fine,TOOL0;", ABB_CELLS, []),
        (f"MoveL {ABB},v1,fine,welder;", ABB_CELLS, [NO_BRANCH, tool("welder")]),
        (f"MoveL \\Conc,{ABB},v1\\T:=2,fine,tool0\\WObj:=wobj0;", ABB_CELLS, [NO_BRANCH]),
        (f"MoveC via,{ABB},v1,fine,tool0;", ABB_CELLS, [NO_BRANCH, ARC]),
        (f"MoveAbsJ [{LIST},{NO_AXES}],v1,fine,pen;", CELLS, []),
        ("SPTP {A1 1,A2 2} WITH $VEL_AXIS[1] = 5, $TOOL = 3", "1; 2", [unused("$TOOL")]),
        (f"1:C P[1]\n: P[2] 9mm/sec FINE;\n{point(2, 'J1 = 1, J2 = 2')}", "1; 2", [ARC]),
        (f"movejx({LIST}, sol=2)", CELLS, [NO_BRANCH]),
    ],
)
def test_what_a_moves_other_arguments_bring(text, values, notes):
    assert taken(text) == (values, notes)
