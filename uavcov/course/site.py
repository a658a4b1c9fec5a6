"""The course as static HTML. Maths becomes SVG, so the pages need no script and no network."""

import base64
import re
from functools import cache
from html import escape
from itertools import groupby
from pathlib import Path

import nbformat
import ziamath
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from .handout import lessons_in
from .refresh import END_FOLD, FOLD

PAGE = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title><link rel="stylesheet" href="course.css">
<link rel="icon" href="data:,"></head>
<body><nav>{links}</nav><main>
{body}
</main><nav>{links}</nav></body></html>
"""


@cache
def maths(latex: str, *, inline: bool) -> str:
    try:
        formula = ziamath.Latex(latex.removeprefix(r"\displaystyle"), size=18, inline=inline)
    except Exception:  # ziamath has no error class of its own. It may be two prices, not maths.
        return escape(f"${latex}$")
    source = base64.b64encode(formula.svg().encode()).decode()
    drop = f' style="vertical-align:{formula.getyofst() - 1:.1f}px"' if inline else ""
    return (
        f'<img class="maths" alt="{escape(latex)}" src="data:image/svg+xml;base64,{source}"{drop}>'
    )


class _Renderer(IPythonRenderer):
    def inline_math(self, body: str) -> str:
        return maths(body, inline=True)

    def block_math(self, body: str) -> str:
        return f'<span class="equation">{maths(body.strip(), inline=False)}</span>'

    def link(self, text: str, url: str, title: str | None = None) -> str:
        return super().link(text, re.sub(r"^(\w+)\.ipynb", r"\1.html", url), title)


def _markdown(text: str) -> str:
    return MarkdownWithMath(renderer=_Renderer(escape=False, exclude_anchor_links=True)).render(
        text
    )


def _output(output: nbformat.NotebookNode) -> str:
    data = output.get("data", {})
    text = escape(data.get("text/plain") or output.get("text") or output.get("evalue", ""))
    if "image/png" in data:
        return f'<img class="figure" alt="{text}" src="data:image/png;base64,{data["image/png"]}">'
    if "text/latex" in data:
        return maths(data["text/latex"].strip("$"), inline=False)
    if "text/markdown" in data:
        return _markdown(data["text/markdown"])
    return data.get("text/html") or f"<pre>{text}</pre>"


def _cell(cell: nbformat.NotebookNode) -> str:
    if cell.cell_type != "code":
        return _markdown(cell.source)
    outputs = "".join(f'<div class="output">{_output(output)}</div>' for output in cell.outputs)
    return highlight(cell.source, PythonLexer(), HtmlFormatter()) + outputs


def _body(notebook: nbformat.NotebookNode) -> str:
    """The cells in order, with each run of solution cells folded away under one heading."""
    parts = []
    for hidden, run in groupby(notebook.cells, lambda c: "solution" in c.metadata.get("tags", ())):
        cells = list(run)
        for cell in cells:
            if hidden and FOLD in cell.source:  # the page has a fold of its own
                cell.source = cell.source.replace(FOLD, "").removesuffix(END_FOLD)
        html = "\n".join(map(_cell, cells))
        if hidden:
            label = "Answer" if cells[0].source.startswith("**Answer.**") else "Solution"
            html = html.replace(f"<p><strong>{label}.</strong></p>", "", 1)
            html = f"<details><summary>{label}</summary>{html}</details>"
        parts.append(html)
    return "\n".join(parts)


def build_site(lessons: Path, folder: Path) -> Path:
    """Render the outputs stored in the `lessons` into `folder`, and return its index."""
    notebooks = {
        f"{path.stem}.html": nbformat.read(path, as_version=4) for path in lessons_in(lessons)
    }
    for name, notebook in notebooks.items():
        if any(re.search("BEGIN (SOLUTION|HIDDEN TESTS)", cell.source) for cell in notebook.cells):
            raise ValueError(
                f"{lessons / Path(name).stem}.ipynb is an assignment with its answers. "
                "Move it out of the folder before you publish."
            )
    titles = {
        name: escape(
            notebook.cells[0].source.partition("\n")[0].lstrip("# ") if notebook.cells else name
        )
        for name, notebook in notebooks.items()
    }
    pages = {}
    for position, (name, notebook) in enumerate(notebooks.items()):
        near = [other for n, other in enumerate(notebooks) if abs(n - position) == 1]
        links = [
            '<a href="index.html">All lessons</a>',
            *(f'<a href="{n}">{titles[n]}</a>' for n in near),
        ]
        pages[name] = PAGE.format(title=titles[name], links=" ".join(links), body=_body(notebook))
    listing = "".join(f'<li><a href="{name}">{title}</a></li>' for name, title in titles.items())
    introduction = (
        "<h1>uavcov</h1><p>How many drones, repair bays and chargers does it take to keep a region "
        "covered? Each panel is a picture here. Open the lessons in JupyterLab to move it.</p>"
    )
    pages["index.html"] = PAGE.format(
        title="uavcov", links="", body=f"{introduction}<ul>{listing}</ul>"
    )
    look = (Path(__file__).parent / "course.css").read_text(encoding="utf-8")
    pages["course.css"] = look + HtmlFormatter().get_style_defs(".highlight")

    ours = folder / "course.css"
    if not ours.exists() and (taken := [name for name in pages if (folder / name).exists()]):
        raise ValueError(f"{folder} has its own {taken[0]}. Choose an empty folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in pages.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder / "index.html"
