"""Drawing a scene with OpenGL. Every method needs the context to be current."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from OpenGL import GL
from PySide6.QtGui import QImage
from PySide6.QtOpenGL import QOpenGLFramebufferObject, QOpenGLFramebufferObjectFormat, QOpenGLShaderProgram

from app.study.camera import Lens
from app.view import shaders
from app.view.drawing import Drawable, Label, Layer, Sheet, Solid
from app.view.lettering import lay_out
from app.view.meshes import Mesh, make_mesh, rgba
from core.arrays import Floats

_IDENTITY = np.eye(4, dtype=np.float32)
_QUAD = make_mesh(np.array([[0.0, 0, 0], [1, 0, 1], [1, 1, 2], [0, 1, 3]]), 0, 0, [0, 1, 2, 0, 2, 3])
_DEPTHS = {Layer.SHADOW: (0.99999, 0.99999), Layer.HAZE: (0.9999, 0.9999)}
_SOFTWARE = ("llvmpipe", "softpipe", "swiftshader", "software", "basic render")


class Renderer:
    """Keeps each mesh and image on the GPU for as long as frames go on using it."""

    def __init__(self) -> None:
        self._solids = shaders.build(shaders.SOLID)
        self._uniforms = {
            name: self._solids.uniformLocation(name) for name in ("camera", "links", "axes", "tint", "style")
        }
        self._buffers: dict[Mesh, Any] = {}
        self._textures: dict[int, Any] = {}
        self._used: set[object] = set()
        self._bound: Mesh | None = None
        self._smooth: QOpenGLFramebufferObject | None = None
        self._backdrop: tuple[object, QOpenGLFramebufferObject | None] = None, None
        self.text_scale = 1.0
        self.is_software = any(word in GL.glGetString(GL.GL_RENDERER).decode().lower() for word in _SOFTWARE)

    def draw(self, scene: Sequence[Drawable], lens: Lens, sky: str, ratio: float, target: int, smooth: bool) -> None:
        """Draw into the framebuffer `target`, which is `ratio` times the lens in size."""
        width, height = round(lens.width * ratio), round(lens.height * ratio)
        can_copy = QOpenGLFramebufferObject.hasOpenGLFramebufferBlit()
        smooth = smooth and can_copy
        source = self._multisampled(width, height) if smooth else target
        GL.glViewport(0, 0, width, height)
        self._used, self._bound = set(), None
        for location in range(len(shaders.ATTRIBUTES)):
            GL.glEnableVertexAttribArray(location)

        labels = [item for item in scene if isinstance(item, Label)]
        floor: list[Drawable] = [item for item in scene if isinstance(item, Solid) and item.layer == Layer.FLOOR]
        floor += [label for label in labels if label.behind]
        if smooth or not can_copy:
            self._draw_backdrop(floor, lens, sky, ratio, source)
        else:
            _copy(self._kept_backdrop(floor, lens, sky, ratio), source, width, height)
        GL.glClear(GL.GL_DEPTH_BUFFER_BIT)
        self._draw_layers(scene, lens, list(Layer)[1:])
        if smooth:
            _copy(source, target, width, height)
        if self.is_software:  # There it is main memory, 32 bytes a pixel, and is needed only for a still picture.
            self._smooth = None
        self._draw_labels([label for label in labels if not label.behind], lens, sky, ratio)

        GL.glDisable(GL.GL_BLEND)
        GL.glDepthMask(True)
        self._forget_unused()

    def release(self) -> None:
        self._used, self._smooth, self._backdrop = set(), None, (None, None)
        self._forget_unused()

    def _draw_backdrop(self, items: Sequence[Drawable], lens: Lens, sky: str, ratio: float, target: int) -> None:
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, target)
        GL.glClearColor(*rgba(sky))
        GL.glClear(GL.GL_COLOR_BUFFER_BIT)
        self._draw_layers(items, lens, [Layer.FLOOR])
        self._draw_labels([item for item in items if isinstance(item, Label)], lens, sky, ratio)

    def _kept_backdrop(self, items: Sequence[Drawable], lens: Lens, sky: str, ratio: float) -> int:
        """The floor fills the picture, and so costs a third of a software frame. It is redrawn only when it changes."""
        looks = [[v.tobytes() if isinstance(v, np.ndarray) else v for v in vars(item).values()] for item in items]
        key, size = (lens, sky, ratio, self.text_scale, looks), (round(lens.width * ratio), round(lens.height * ratio))
        before, kept = self._backdrop
        if kept is None or (kept.width(), kept.height()) != size:
            kept = QOpenGLFramebufferObject(*size)
        if key != before:
            self._draw_backdrop(items, lens, sky, ratio, kept.handle())
        self._backdrop = key, kept
        return kept.handle()

    def _draw_layers(self, scene: Sequence[Drawable], lens: Lens, layers: Sequence[Layer]) -> None:
        self._solids.bind()
        GL.glUniformMatrix4fv(self._uniforms["camera"], 1, False, np.ascontiguousarray(lens.matrix.T, np.float32))
        GL.glUniformMatrix3fv(self._uniforms["axes"], 1, False, np.ascontiguousarray(lens.camera.axes.T, np.float32))
        GL.glPolygonOffset(1, 8)
        for layer in layers:
            solids = [item for item in scene if isinstance(item, Solid) and item.layer == layer]
            if layer == Layer.OVERLAY and solids:
                GL.glDepthMask(True)
                GL.glClear(GL.GL_DEPTH_BUFFER_BIT)
            _switch(GL.GL_DEPTH_TEST, layer != Layer.FLOOR)
            GL.glDepthFunc(GL.GL_LESS if layer == Layer.SHADOW else GL.GL_LEQUAL)
            GL.glDepthRange(*_DEPTHS.get(layer, (0, 1)))
            # Where a ghost's link coincides with the arm's own, the arm wins.
            _switch(GL.GL_POLYGON_OFFSET_FILL, layer in (Layer.GLASS, Layer.SHELL))
            GL.glDepthMask(layer not in (Layer.HAZE, Layer.GLASS))
            GL.glBlendFuncSeparate(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA, GL.GL_ZERO, GL.GL_ONE)
            for solid in solids:
                self._draw_solid(solid)
            if layer == Layer.SOLID:
                self._draw_sheets([item for item in scene if isinstance(item, Sheet)], lens)
        GL.glDisable(GL.GL_DEPTH_TEST)
        GL.glDisable(GL.GL_CULL_FACE)

    def _draw_solid(self, solid: Solid) -> None:
        placement = _IDENTITY if solid.placement is None else solid.placement
        columns = np.ascontiguousarray(placement.swapaxes(-1, -2), np.float32)
        GL.glUniformMatrix4fv(self._uniforms["links"], columns.size // 16, False, columns)
        GL.glUniform4f(self._uniforms["tint"], *(rgba(solid.tint, solid.tint_share) if solid.tint else (0, 0, 0, 0)))
        GL.glUniform4f(self._uniforms["style"], solid.alpha, solid.rim, solid.lit, solid.only_link)
        _switch(GL.GL_BLEND, solid.alpha < 1 or solid.mesh.primitive == "lines")
        _switch(GL.GL_CULL_FACE, solid.layer != Layer.FLOOR and not solid.two_sided)
        if solid.layer == Layer.SHELL:
            GL.glColorMask(False, False, False, False)
            self._draw_mesh(solid.mesh)
            GL.glColorMask(True, True, True, True)
        self._draw_mesh(solid.mesh)

    def _draw_sheets(self, sheets: Sequence[Sheet], lens: Lens) -> None:
        if sheets:
            GL.glDisable(GL.GL_CULL_FACE)
            GL.glDepthMask(False)
            self._begin_images()
            for sheet in sheets:
                self._draw_image(sheet.image, sheet.corners @ lens.matrix[:, :3].T + lens.matrix[:, 3], sheet.alpha)
            self._solids.bind()

    def _draw_labels(self, labels: Sequence[Label], lens: Lens, sky: str, ratio: float) -> None:
        if not labels:
            return
        self._begin_images()
        placed = list(lay_out(labels, lens, sky, ratio, self.text_scale))
        boxes = np.reshape([(x, y, x + image.width(), y + image.height()) for image, x, y in placed], (-1, 2, 2))
        edges = (boxes / np.round(np.array([lens.width, lens.height]) * ratio) * 2 - 1) * [1, -1]
        corners = np.tile(np.array([0, 0, 0, 1], np.float32), (len(placed), 4, 1))
        corners[..., 0], corners[..., 1] = edges[:, [0, 1, 1, 0], 0], edges[:, [0, 0, 1, 1], 1]
        for (image, _, _), quad in zip(placed, corners, strict=True):
            self._draw_image(image, quad, 1.0)

    @cached_property
    def _images(self) -> tuple[QOpenGLShaderProgram, int, int]:
        program = shaders.build(shaders.IMAGE)
        return program, program.uniformLocation("corners"), program.uniformLocation("alpha")

    def _begin_images(self) -> None:
        self._images[0].bind()
        GL.glEnable(GL.GL_BLEND)
        GL.glBlendFuncSeparate(GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA, GL.GL_ZERO, GL.GL_ONE)

    def _draw_image(self, image: QImage, corners: Floats, alpha: float) -> None:
        key = image.cacheKey()
        self._used.add(key)
        if key not in self._textures:
            self._textures[key] = _upload(image)
        GL.glBindTexture(GL.GL_TEXTURE_2D, self._textures[key])
        GL.glUniform4fv(self._images[1], 4, corners.astype(np.float32))
        GL.glUniform1f(self._images[2], alpha)
        self._draw_mesh(_QUAD)

    def _draw_mesh(self, mesh: Mesh) -> None:
        if mesh is not self._bound:
            self._bound, is_new = mesh, mesh not in self._buffers
            self._used.add(mesh)
            if is_new:
                self._buffers[mesh] = GL.glGenBuffers(2)
            kinds = GL.GL_ARRAY_BUFFER, GL.GL_ELEMENT_ARRAY_BUFFER
            for kind, buffer, data in zip(kinds, self._buffers[mesh], (mesh.vertices, mesh.indices), strict=True):
                GL.glBindBuffer(kind, buffer)
                if is_new:
                    GL.glBufferData(kind, data.nbytes, data, GL.GL_STATIC_DRAW)
            offset = 0
            for location, (_, size) in enumerate(shaders.ATTRIBUTES):
                self._solids.setAttributeBuffer(location, GL.GL_FLOAT, offset, size, mesh.vertices.strides[0])
                offset += 4 * size
        primitive = GL.GL_LINES if mesh.primitive == "lines" else GL.GL_TRIANGLES
        GL.glDrawElements(primitive, len(mesh.indices), GL.GL_UNSIGNED_INT, None)

    def _multisampled(self, width: int, height: int) -> int:
        if self._smooth is None or (self._smooth.width(), self._smooth.height()) != (width, height):
            layout = QOpenGLFramebufferObjectFormat()
            layout.setSamples(4)
            layout.setAttachment(QOpenGLFramebufferObject.Attachment.Depth)
            self._smooth = QOpenGLFramebufferObject(width, height, layout)
        return self._smooth.handle()

    def _forget_unused(self) -> None:
        for mesh in self._buffers.keys() - self._used:
            GL.glDeleteBuffers(2, self._buffers.pop(mesh))
        for key in self._textures.keys() - self._used:
            GL.glDeleteTextures([self._textures.pop(key)])


def _switch(capability: Any, on: bool) -> None:
    (GL.glEnable if on else GL.glDisable)(capability)


def _copy(source: int, target: int, width: int, height: int) -> None:
    """Leaves `target` bound."""
    GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, source)
    GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, target)
    GL.glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL.GL_COLOR_BUFFER_BIT, GL.GL_NEAREST)
    GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, target)


def _upload(image: QImage) -> Any:
    pixels = image.convertToFormat(QImage.Format.Format_RGBA8888_Premultiplied)
    texture = GL.glGenTextures(1)
    GL.glBindTexture(GL.GL_TEXTURE_2D, texture)
    for name in (GL.GL_TEXTURE_MIN_FILTER, GL.GL_TEXTURE_MAG_FILTER):
        GL.glTexParameteri(GL.GL_TEXTURE_2D, name, GL.GL_LINEAR)
    for name in (GL.GL_TEXTURE_WRAP_S, GL.GL_TEXTURE_WRAP_T):
        GL.glTexParameteri(GL.GL_TEXTURE_2D, name, GL.GL_CLAMP_TO_EDGE)
    size, data = (pixels.width(), pixels.height()), bytes(pixels.constBits())
    GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_RGBA, *size, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, data)
    return texture
