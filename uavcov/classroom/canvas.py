"""Turn a drawing function into a PNG, quickly.

Axes, ticks and legend take most of a redraw. They are kept as a background image, and only
the data is painted over it, until the limits or labels change.
"""

import io
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from .style import GREY, INK, RC

WIDTH = 8.4  # inches, at 100 pixels to the inch on the page
Draw = Callable[..., str | None]  # draws on the axes it is given, and returns a caption


class Canvas:
    """A figure outside pyplot, so that it is freed with whatever holds it."""

    def __init__(
        self, columns: int = 1, height: float = 3.7, left: float = 0.85, dpi: int = 100
    ) -> None:
        with mpl.rc_context(RC):
            self.figure = Figure((WIDTH, height), dpi=dpi)
            self._agg = FigureCanvasAgg(self.figure)
            margins = {"left": left / WIDTH, "right": 0.98, "wspace": 0.25}
            margins |= {"bottom": 0.55 / height, "top": 1 - 0.84 / height}
            self.axes = list(
                self.figure.subplots(1, columns, squeeze=False, gridspec_kw=margins)[0]
            )
            self._caption = self.figure.text(0.012, 1 - 0.05 / height, "", va="top", color=INK)
        self._height = height
        self._look: Any = None
        self._background: Any = None

    def _data(self) -> list[Artist]:
        return [
            artist
            for ax in self.axes
            for group in (ax.collections, ax.patches, ax.lines, ax.texts, ax.images)
            for artist in group
        ]

    def _legend_entries(self) -> dict[str, Artist]:
        pairs = [zip(*ax.get_legend_handles_labels(), strict=True) for ax in self.axes]
        return {label: handle for pair in pairs for handle, label in pair}

    def _paint_background(self) -> None:
        """Repaint all but the data, if any of that has changed."""
        entries = self._legend_entries()
        look: list[Any] = [list(entries)]
        for ax in self.axes:
            look.append((ax.get_title(), ax.axison))
            for axis in (ax.xaxis, ax.yaxis):
                ticks = axis.get_majorticklocs()
                labels = axis.get_major_formatter().format_ticks(list(ticks))
                look.append((axis.get_label_text(), *axis.get_view_interval(), *ticks, *labels))
        if look == self._look:
            self._agg.restore_region(self._background)
            return
        for legend in list(self.figure.legends):
            legend.remove()
        if entries:
            self.figure.legend(
                entries.values(),
                entries.keys(),
                loc="lower left",
                bbox_to_anchor=(0.005, 1 - 0.74 / self._height),
                ncols=len(entries),
                borderaxespad=0,
                handlelength=1.4,
                handletextpad=0.45,
                columnspacing=1.2,
            )
        foreground = [*self._data(), self._caption]
        for artist in foreground:
            artist.set_visible(False)
        self._agg.draw()
        for artist in foreground:
            artist.set_visible(True)
        self._look, self._background = look, self._agg.copy_from_bbox(self.figure.bbox)

    def render(self, draw: Draw, **values: Any) -> tuple[Image.Image, str]:
        """The picture that `draw(*axes, **values)` makes, and its caption."""
        with mpl.rc_context(RC):
            for artist in self._data():
                artist.remove()
            for ax in self.axes:
                ax.containers.clear()
                ax.relim()
                ax.set_prop_cycle(None)
            caption = draw(*self.axes, **values) or ""
            lines = [line for part in caption.splitlines() for line in textwrap.wrap(part, 104)]
            self._caption.set_text("\n".join(lines[:2]))
            self._paint_background()
            for artist in [*sorted(self._data(), key=Artist.get_zorder), self._caption]:
                self.figure.draw_artist(artist)
        return _pixels(self._agg), caption


def png(image: Image.Image, *, small: bool = False) -> bytes:
    """Quick for a live panel, or `small` for a picture that the notebook stores."""
    file = io.BytesIO()
    if small:
        image = image.quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    image.save(file, "PNG", compress_level=6 if small else 1)
    return file.getvalue()


@dataclass(frozen=True, repr=False)
class Picture:
    """A still figure. Its description is the alt text, and is what nbval compares."""

    png: bytes
    description: str

    def __repr__(self) -> str:
        return self.description

    def _repr_png_(self) -> tuple[bytes, dict[str, Any]]:
        return self.png, {"width": int(100 * WIDTH), "alt": self.description}


def picture(draw: Draw, alt: str, *, footer: str = "", **layout: Any) -> Picture:
    """Draw once, at a resolution for print and sharp screens. `layout` goes to `Canvas`."""
    image, caption = Canvas(**layout, dpi=160).render(draw)
    if footer:
        image = _with_footer(image, footer)
    return Picture(png(image, small=True), " ".join(f"{alt} {caption} {footer}".split()))


def _with_footer(image: Image.Image, footer: str) -> Image.Image:
    lines = textwrap.wrap(footer, 122)
    with mpl.rc_context(RC):
        strip = Figure((WIDTH, 0.1 + 0.16 * len(lines)), dpi=160)
        strip.text(0.012, 0.5, "\n".join(lines), va="center", color=GREY, size=9)
        agg = FigureCanvasAgg(strip)
        agg.draw()
    both = Image.new("RGB", (image.width, image.height + agg.get_width_height()[1]))
    both.paste(image)
    both.paste(_pixels(agg), (0, image.height))
    return both


def _pixels(agg: FigureCanvasAgg) -> Image.Image:
    return Image.fromarray(np.asarray(agg.buffer_rgba())).convert("RGB")
