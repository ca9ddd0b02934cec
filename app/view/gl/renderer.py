"""Drawing a scene with OpenGL. Every method needs the context to be current."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from OpenGL import GL
from PySide6.QtGui import QImage, QOpenGLContext
from PySide6.QtOpenGL import QOpenGLFramebufferObject, QOpenGLShaderProgram

from app.study.camera import Lens
from app.view.geometry.meshes import Mesh, make_mesh, rgba
from app.view.gl import shaders
from app.view.gl.buffers import Canvas, Store, copy
from app.view.gl.drawables import Drawable, Inset, Label, Layer, PlacedMesh, Sheet, insets_in, is_covered
from app.view.gl.labels import Lettered, lay_out
from core.arrays import Floats

_IDENTITY = np.eye(4, dtype=np.float32)
_QUAD = make_mesh(np.array([[0.0, 0, 0], [1, 0, 1], [1, 1, 2], [0, 1, 3]]), 0, 0, [0, 1, 2, 0, 2, 3])
_ARM_LAYERS = Layer.SHADOW, Layer.CELL, Layer.TOP, Layer.TOP_SHADOW, Layer.SOLID
_EVERY_LINK = 2**16 - 1
_DEPTHS = {Layer.SHADOW: (0.99999, 0.99999)}
# The arm marks its pixels with 1, and a table's top with 2.
_STENCILS = {
    Layer.TOP: (GL.GL_ALWAYS, 2, GL.GL_REPLACE),
    Layer.TOP_SHADOW: (GL.GL_EQUAL, 2, GL.GL_ZERO),
    Layer.SOLID: (GL.GL_ALWAYS, 1, GL.GL_REPLACE),
    Layer.HAZE: (GL.GL_NOTEQUAL, 1, GL.GL_KEEP),
}
_BORDER = 2
_SOFTWARE = ("llvmpipe", "softpipe", "swiftshader", "software", "basic render")


class Renderer:
    """`text_scale` enlarges the labels."""

    def __init__(self) -> None:
        self._solids = shaders.build(shaders.SOLID)
        self._uniforms = {
            name: self._solids.uniformLocation(name) for name in ("camera", "links", "axes", "tint", "style")
        }
        self._store = Store()
        self._smooth = Canvas(samples=4)
        self._kept = Canvas()
        self._bound: Mesh | None = None
        self._last_arm: object = None
        self._depth_range = GL.glDepthRangef if QOpenGLContext.currentContext().isOpenGLES() else GL.glDepthRange
        self.text_scale = 1.0
        self.is_software = any(word in GL.glGetString(GL.GL_RENDERER).decode().lower() for word in _SOFTWARE)

    def draw(self, scene: Sequence[Drawable], lens: Lens, sky: str, ratio: float, target: int, smooth: bool) -> None:
        """Draw into the framebuffer `target`, which is `ratio` times the lens in size."""
        size, can_copy = _size(lens, ratio), QOpenGLFramebufferObject.hasOpenGLFramebufferBlit()
        source = self._smooth.sized(*size) if smooth and can_copy else target
        GL.glViewport(0, 0, *size)
        self._bound = None
        for location in range(len(shaders.ATTRIBUTES)):
            GL.glEnableVertexAttribArray(location)

        insets = list(insets_in(scene))
        in_front = [item for item in scene if isinstance(item, Label) and not item.behind]
        lettered = self._laid_out(
            [label for label in in_front if not is_covered(label, lens, insets)], lens, sky, ratio
        )
        if smooth:  # A hurried frame keeps its floor.
            scene = self._without_overprinted(scene, lettered, lens, sky, ratio)

        if not smooth and can_copy and all(isinstance(item, Inset) for item in scene):
            left_to_draw = self._draw_tiles(
                [item for item in scene if isinstance(item, Inset)], size, sky, ratio, target
            )
        else:
            if smooth or not can_copy:
                self._draw_floor(scene, lens, sky, ratio, source)
                self._draw_arm(scene, lens)
            else:
                self._draw_from_kept(scene, lens, sky, ratio, target)
            self._draw_sheets([item for item in scene if isinstance(item, Sheet)], lens)
            self._draw_layers(scene, lens, [layer for layer in Layer if layer > Layer.SOLID])
            left_to_draw = insets
        for inset in self._within(left_to_draw, size, ratio, clear=True):
            self._draw_layers(inset.scene, inset.lens, list(Layer))
        if source != target:
            copy(source, target, size)
        for inset in self._within(insets, size, ratio, clear=False):
            self._draw_labels([item for item in inset.scene if isinstance(item, Label)], inset.lens, inset.fill, ratio)
        self._draw_lettered(lettered, lens, ratio)

        GL.glDisable(GL.GL_BLEND)
        GL.glDepthMask(True)
        self._store.forget_unused()
        if self.is_software:  # There it takes 32 bytes a pixel of main memory, and is only for a still picture.
            self._smooth.release()

    def release(self) -> None:
        self._store.forget_unused()
        self._smooth.release()
        self._kept.release()
        self._last_arm = None

    def _within(self, insets: Sequence[Inset], size: tuple[int, int], ratio: float, clear: bool) -> Iterator[Inset]:
        """Gives each inset with drawing confined to it."""
        if not insets:
            return
        GL.glEnable(GL.GL_SCISSOR_TEST)
        for inset in insets:
            width, height = _size(inset.lens, ratio)
            left, bottom = round(inset.left * ratio), size[1] - round(inset.top * ratio) - height
            if clear and inset.border:
                edge = round(_BORDER * ratio)
                _fill((left - edge, bottom - edge, width + 2 * edge, height + 2 * edge), inset.border)
            if clear:
                _fill((left, bottom, width, height), inset.fill)
            GL.glScissor(left, bottom, width, height)
            GL.glViewport(left, bottom, width, height)
            yield inset
        GL.glDisable(GL.GL_SCISSOR_TEST)
        GL.glViewport(0, 0, *size)

    def _draw_from_kept(self, scene: Sequence[Drawable], lens: Lens, sky: str, ratio: float, target: int) -> None:
        """The floor fills the picture, which is slow in software. So it is kept, and the arm too while that rests."""
        size, solids = _size(lens, ratio), [item for item in scene if isinstance(item, PlacedMesh)]
        floor: list[Drawable] = [*_on_the_floor(scene), *_behind(scene)]
        arm = _looks([item for item in solids if item.layer in _ARM_LAYERS])
        is_resting = arm == self._last_arm
        self._last_arm = arm
        kept = self._kept.sized(*size)
        wanted = lens, sky, ratio, self.text_scale, _looks(floor), is_resting and arm
        if wanted != self._kept.holds:
            self._kept.holds = wanted
            self._draw_floor(scene, lens, sky, ratio, kept)
            if is_resting:
                self._draw_arm(scene, lens)
        copy(kept, target, size, depth=is_resting)
        if not is_resting:
            self._draw_arm(scene, lens)

    def _draw_tiles(
        self, tiles: Sequence[Inset], size: tuple[int, int], sky: str, ratio: float, target: int
    ) -> list[Inset]:
        """For a picture that is all tiles. Gives the insets inside them, which are still to be drawn.

        Clearing a part of the picture is slow in software. So their fills and floors are kept, and their depths are
        all cleared at once.
        """
        floors = [_on_the_floor(tile.scene) for tile in tiles]
        kept = self._kept.sized(*size)
        wanted = sky, ratio, _looks([replace(tile, scene=()) for tile in tiles]), list(map(_looks, floors))
        if wanted != self._kept.holds:
            self._kept.holds = wanted
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, kept)
            GL.glClearColor(*rgba(sky))
            GL.glClear(GL.GL_COLOR_BUFFER_BIT)
            for tile in self._within(tiles, size, ratio, clear=True):
                self._draw_layers(tile.scene, tile.lens, [Layer.FLOOR])
        copy(kept, target, size)
        for layers in ([layer for layer in Layer if Layer.FLOOR < layer < Layer.OVERLAY], [Layer.OVERLAY]):
            _clear_depth()
            for tile in self._within(tiles, size, ratio, clear=False):
                self._draw_layers(tile.scene, tile.lens, layers, is_cleared=True)
        return [inset for tile in tiles for inset in insets_in(tile.scene, tile.left, tile.top)]

    def _draw_floor(self, scene: Sequence[Drawable], lens: Lens, sky: str, ratio: float, target: int) -> None:
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, target)
        GL.glClearColor(*rgba(sky))
        GL.glClear(GL.GL_COLOR_BUFFER_BIT)
        self._draw_layers(scene, lens, [Layer.FLOOR])
        self._draw_labels(_behind(scene), lens, sky, ratio)

    def _draw_arm(self, scene: Sequence[Drawable], lens: Lens) -> None:
        _clear_depth()
        self._draw_layers(scene, lens, _ARM_LAYERS)

    def _draw_layers(
        self, scene: Sequence[Drawable], lens: Lens, layers: Sequence[Layer], is_cleared: bool = False
    ) -> None:
        """`is_cleared` says that the depths have been cleared for the overlay already."""
        self._solids.bind()
        GL.glUniformMatrix4fv(self._uniforms["camera"], 1, False, np.ascontiguousarray(lens.matrix.T, np.float32))
        GL.glUniformMatrix3fv(self._uniforms["axes"], 1, False, np.ascontiguousarray(lens.camera.axes.T, np.float32))
        GL.glPolygonOffset(1, 8)
        meshes = [item for item in scene if isinstance(item, PlacedMesh)]
        for layer in layers:
            solids = [item for item in meshes if item.layer == layer]
            if not solids:
                continue
            if layer == Layer.OVERLAY and not is_cleared:
                _clear_depth()
            _switch(GL.GL_DEPTH_TEST, layer not in (Layer.FLOOR, Layer.TOP_SHADOW))
            GL.glDepthFunc(GL.GL_LESS if layer == Layer.SHADOW else GL.GL_LEQUAL)
            self._depth_range(*_DEPTHS.get(layer, (0, 1)))
            _switch(GL.GL_STENCIL_TEST, layer in _STENCILS)
            if layer in _STENCILS:
                test, mark, action = _STENCILS[layer]
                GL.glStencilFunc(test, mark, 0xFF)
                GL.glStencilOp(GL.GL_KEEP, GL.GL_KEEP, action)
            # Where a ghost's link coincides with the arm's own, the arm wins.
            _switch(GL.GL_POLYGON_OFFSET_FILL, layer in (Layer.GLASS, Layer.SHELL))
            GL.glDepthMask(layer not in (Layer.TOP, Layer.HAZE, Layer.GLASS))
            GL.glBlendFuncSeparate(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA, GL.GL_ZERO, GL.GL_ONE)
            for solid in solids:
                self._draw_solid(solid)
        GL.glDisable(GL.GL_DEPTH_TEST)
        GL.glDisable(GL.GL_STENCIL_TEST)
        GL.glDisable(GL.GL_CULL_FACE)

    def _draw_solid(self, solid: PlacedMesh) -> None:
        placement = _IDENTITY if solid.placement is None else solid.placement
        columns = np.ascontiguousarray(placement.swapaxes(-1, -2), np.float32)
        GL.glUniformMatrix4fv(self._uniforms["links"], columns.size // 16, False, columns)
        GL.glUniform4f(self._uniforms["tint"], *(rgba(solid.tint, solid.tint_share) if solid.tint else (0, 0, 0, 0)))
        links = _EVERY_LINK if solid.only_links is None else sum(1 << link for link in solid.only_links)
        GL.glUniform4f(self._uniforms["style"], solid.alpha, solid.rim, solid.lit, links)
        _switch(GL.GL_BLEND, solid.alpha < 1 or solid.mesh.primitive == "lines")
        _switch(GL.GL_CULL_FACE, solid.layer != Layer.FLOOR and not solid.two_sided)
        if solid.layer == Layer.SHELL:
            GL.glColorMask(False, False, False, False)
            self._draw_mesh(solid.mesh)
            GL.glColorMask(True, True, True, True)
        self._draw_mesh(solid.mesh)

    def _draw_sheets(self, sheets: Sequence[Sheet], lens: Lens) -> None:
        if sheets:
            GL.glEnable(GL.GL_DEPTH_TEST)
            GL.glDepthFunc(GL.GL_LEQUAL)
            self._depth_range(0, 1)
            GL.glDisable(GL.GL_POLYGON_OFFSET_FILL)
            GL.glDepthMask(False)
            self._begin_images()
            for sheet in sheets:
                GL.glUniform1f(self._images[2], sheet.alpha)
                self._draw_image(sheet.image, sheet.corners @ lens.matrix[:, :3].T + lens.matrix[:, 3])

    def _draw_labels(self, labels: Sequence[Label], lens: Lens, sky: str, ratio: float) -> None:
        self._draw_lettered(self._laid_out(labels, lens, sky, ratio), lens, ratio)

    def _laid_out(self, labels: Sequence[Label], lens: Lens, sky: str, ratio: float) -> list[Lettered]:
        return list(lay_out(labels, lens, sky, ratio, self.text_scale)) if labels else []

    def _without_overprinted(
        self, scene: Sequence[Drawable], in_front: list[Lettered], lens: Lens, sky: str, ratio: float
    ) -> Sequence[Drawable]:
        """A label on the floor gives way to any other."""
        boxes = [each.box for each in in_front]
        on_the_floor = self._laid_out(_behind(scene), lens, sky, ratio)
        covered = {id(each.label) for each in on_the_floor if any(map(each.box.intersects, boxes))}
        return [item for item in scene if id(item) not in covered] if covered else scene

    def _draw_lettered(self, placed: Sequence[Lettered], lens: Lens, ratio: float) -> None:
        if not placed:
            return
        self._begin_images()
        GL.glUniform1f(self._images[2], 1.0)
        boxes = np.reshape([(x, y, x + image.width(), y + image.height()) for _, image, x, y in placed], (-1, 2, 2))
        edges = (boxes / _size(lens, ratio) * 2 - 1) * [1, -1]
        corners = np.tile(np.array([0, 0, 0, 1], np.float32), (len(placed), 4, 1))
        corners[..., 0], corners[..., 1] = edges[:, [0, 1, 1, 0], 0], edges[:, [0, 0, 1, 1], 1]
        for each, quad in zip(placed, corners, strict=True):
            self._draw_image(each.image, quad)

    @cached_property
    def _images(self) -> tuple[QOpenGLShaderProgram, int, int]:
        program = shaders.build(shaders.IMAGE)
        return program, program.uniformLocation("corners"), program.uniformLocation("alpha")

    def _begin_images(self) -> None:
        self._images[0].bind()
        GL.glEnable(GL.GL_BLEND)
        GL.glBlendFuncSeparate(GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA, GL.GL_ZERO, GL.GL_ONE)

    def _draw_image(self, image: QImage, corners: Floats) -> None:
        self._store.bind_image(image)
        GL.glUniform4fv(self._images[1], 4, np.asarray(corners, np.float32))
        self._draw_mesh(_QUAD)

    def _draw_mesh(self, mesh: Mesh) -> None:
        if mesh is not self._bound:
            self._bound = mesh
            self._store.bind_mesh(mesh)
            offset = 0
            for location, (_, size) in enumerate(shaders.ATTRIBUTES):
                self._solids.setAttributeBuffer(location, GL.GL_FLOAT, offset, size, mesh.vertices.strides[0])
                offset += 4 * size
        primitive = GL.GL_LINES if mesh.primitive == "lines" else GL.GL_TRIANGLES
        GL.glDrawElements(primitive, len(mesh.indices), GL.GL_UNSIGNED_INT, None)


def _size(lens: Lens, ratio: float) -> tuple[int, int]:
    return round(lens.width * ratio), round(lens.height * ratio)


def _fill(box: tuple[int, int, int, int], colour: str) -> None:
    GL.glScissor(*box)
    GL.glClearColor(*rgba(colour))
    GL.glDepthMask(True)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT | GL.GL_STENCIL_BUFFER_BIT)


def _clear_depth() -> None:
    GL.glDepthMask(True)
    GL.glClear(GL.GL_DEPTH_BUFFER_BIT | GL.GL_STENCIL_BUFFER_BIT)


def _behind(scene: Sequence[Drawable]) -> list[Label]:
    return [item for item in scene if isinstance(item, Label) and item.behind]


def _on_the_floor(scene: Sequence[Drawable]) -> list[PlacedMesh]:
    return [item for item in scene if isinstance(item, PlacedMesh) and item.layer == Layer.FLOOR]


def _switch(capability: Any, on: bool) -> None:
    (GL.glEnable if on else GL.glDisable)(capability)


def _looks(items: Sequence[Drawable]) -> list[object]:
    """Equal for two lists that would be drawn alike."""
    return [[v.tobytes() if isinstance(v, np.ndarray) else v for v in vars(item).values()] for item in items]
