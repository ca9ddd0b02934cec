"""The list of solids and frames."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QHideEvent, QIcon, QPixmap
from PySide6.QtWidgets import QColorDialog, QToolButton, QWidget

from app.panels.cell.mesh_import import add_mesh, ask_for_mesh
from app.panels.common.lists import EditingPage, Listing, NameField
from app.panels.common.pose_editor import OwnerChooser, PoseEditor, selected_pose
from app.qt.theme import icon
from app.state.actions import cell_actions
from app.state.model import Model
from app.widgets.basics import STRETCH, column, icon_button, label, named, row, with_menu
from app.widgets.number_field import NumberField, positive
from app.widgets.thing_menus import ContextMenu, offer_shapes
from core import Frame, Solid

Role = Qt.ItemDataRole
_EMPTY = "Press Add for a table, a wall or a part, or right-click where it should stand."
# For each form, its fields' captions and the sides that each one sets.
_SIZES = {"cylinder": {"Ø": [0, 1], "length": [2]}, "sphere": {"Ø": [0, 1, 2]}}
_SIDES = {"x": [0], "y": [1], "z": [2]}


class ThingsPage(EditingPage):
    """While it shows, the selected thing has the handle."""

    def __init__(self, model: Model) -> None:
        super().__init__(model, "Things")
        self._list = Listing("Things", ["", "cylinder, hidden "], self._cell, _EMPTY)
        self._list.row_changed.connect(self._choose)
        self._list.delete_asked.connect(self._delete)
        self._list.menu_asked.connect(self.open_menu)
        add = icon_button(model, "add", "Add a thing")
        add.setText("Add")
        add.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        menu = ContextMenu(add, model, "Add")
        offer_shapes(menu)
        menu.item("Mesh file…", lambda: ask_for_mesh(self, model, partial(add_mesh, model)))
        self._put = icon_button(model, "point", "Put the thing on", lambda: cell_actions.ask_where(model, self._thing))
        self._put.setToolTip("Put it on a face, or on the floor: click there next")
        self._copy = icon_button(model, "copy", "Duplicate the thing", self._duplicate)
        self._hide = icon_button(model, "hide", "Hide the solid", self._toggle_hidden)
        self._hide.setToolTip("Hide it. It can still be hit")
        self._hide.setCheckable(True)
        self._remove = icon_button(model, "remove", "Delete the thing", self._delete)

        self._name, self._colour = NameField(self, "Thing name"), QToolButton()
        named(self._colour, "Colour")
        self._colour.clicked.connect(self._ask_colour)
        self._sizes = [(label("", "muted"), NumberField(f"Size {i}", "length")) for i in (1, 2, 3)]
        self._size, sizes, self._unit = QWidget(), row(label("Size"), spacing=4), label("", "muted")
        for i, (caption, field) in enumerate(self._sizes):
            field.more_decimals, field.check = -1, positive("A size")
            field.edited.connect(partial(self._resize, i))
            field.complained.connect(self.notice.say)
            sizes.addWidget(caption)
            sizes.addWidget(field, 1)
        sizes.addWidget(self._unit)
        self._size.setLayout(sizes)
        pose = PoseEditor(model, selected_pose(model, "Pose", False), self.notice, model.selection.changed)
        self._form, self._owner = QWidget(), OwnerChooser(model, "Solid moves with")
        name = row(label("Name"), self._name, self._colour)
        self._form.setLayout(column(name, self._size, pose, self._owner, spacing=4))
        tools = row(with_menu(add, menu), self._put, self._copy, self._hide, self._remove, STRETCH, spacing=1)
        layout = column(self._list, self.notice, tools, self._form, spacing=4)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        model.selection.changed.connect(self.notice.dismiss)
        changes = model.cell_changed, model.display_changed, model.selection.changed
        self.follow(self._show_things, *changes, eased=self.while_dragging)

    def hideEvent(self, event: QHideEvent) -> None:
        if self._thing:
            self.model.selection.choose(None)

    @property
    def _things(self) -> tuple[Solid | Frame, ...]:
        return *self.model.study.cell.frames, *self.model.study.cell.solids

    @property
    def _thing(self) -> Solid | Frame | None:
        thing = self.model.selection.thing
        return thing if isinstance(thing, Solid | Frame) else None

    def _cell(self, index: int, part: int, role: int) -> Any:
        if index >= len(self._things):
            return None
        thing = self._things[index]
        is_hidden = isinstance(thing, Solid) and thing.hidden
        if role == Role.DecorationRole and not part:
            return _swatch(thing.colour) if isinstance(thing, Solid) else icon("frame", self.model.theme.text)
        if role == Role.ForegroundRole and (part or is_hidden):
            return QColor(self.model.theme.muted)
        what = thing.form + ", hidden" * is_hidden if isinstance(thing, Solid) else "frame"
        return (thing.name, what)[part] if role == Role.DisplayRole else None

    def _choose(self) -> None:
        if 0 <= self._list.row < len(self._things):
            self.model.selection.choose(self._things[self._list.row])

    def _show_things(self) -> None:
        thing = self._thing
        solid = thing if isinstance(thing, Solid) else None
        self._list.show_rows(len(self._things), self._things.index(thing) if thing else -1)
        self._form.setVisible(thing is not None)
        for control in (self._put, self._copy, self._remove):
            control.setEnabled(thing is not None)
        self._hide.setEnabled(solid is not None)
        self._hide.setChecked(bool(solid and solid.hidden))
        self._name.setText(thing.name if thing else "")
        for each in (self._size, self._colour, self._owner):
            each.setVisible(solid is not None)
        if solid:
            self._show_solid(solid)

    def _show_solid(self, solid: Solid) -> None:
        self._colour.setIcon(_swatch(solid.colour))
        sides, units = list(_SIZES.get(solid.form, _SIDES).items()), self.model.display.units
        for i, (caption, field) in enumerate(self._sizes):
            caption.setVisible(i < len(sides))
            field.setVisible(i < len(sides))
            if i < len(sides):
                caption.setText(sides[i][0])
                field.show_value(float(solid.size[sides[i][1][0]]), units)
        self._unit.setText(units.length)

    def _duplicate(self) -> None:
        if thing := self._thing:
            self.attempt(partial(cell_actions.duplicate, self.model, thing))

    def _delete(self) -> None:
        if thing := self._thing:
            index = self._things.index(thing)
            also = cell_actions.delete(self.model, thing)
            self.model.selection.choose(self._things[min(index, len(self._things) - 1)] if self._things else None)
            self.notice.say(also, "warning")

    def _toggle_hidden(self) -> None:
        if isinstance(solid := self._thing, Solid):
            cell_actions.toggle_hidden(self.model, solid)

    def _resize(self, field: int, value: float) -> None:
        if isinstance(solid := self._thing, Solid):
            size = np.array(solid.size)
            size[list(_SIZES.get(solid.form, _SIDES).values())[field]] = value
            self.attempt(partial(self.model.selection.resize, size))
            self._show_things()

    def _ask_colour(self) -> None:
        if isinstance(solid := self._thing, Solid):
            dialog = QColorDialog(QColor(solid.colour), self)
            dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            dialog.colorSelected.connect(self._set_colour)
            dialog.open()

    def _set_colour(self, colour: QColor) -> None:
        if isinstance(solid := self._thing, Solid):
            self.model.selection.replace_with("change a colour", replace(solid, colour=colour.name()))


def _swatch(colour: str) -> QIcon:
    """Qt would otherwise tint it in a row that is selected."""
    pixmap, swatch = QPixmap(16, 16), QIcon()
    pixmap.fill(QColor(colour))
    for mode in (QIcon.Mode.Normal, QIcon.Mode.Selected):
        swatch.addPixmap(pixmap, mode)
    return swatch
