"""The Sphinx extension that dresses the chapters' plain Markdown.

The notebooks hold no MyST roles or directives, because JupyterLab would show them as raw markup.
This extension supplies what those would: captioned figures, folded solutions, and links from
"Figure 2.3", "Eq. (2.3)" and "Chapter 2". A reference to nothing is a warning.
"""

import os
import re
import shutil
import sys
from importlib import resources
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform
from sphinx.transforms.post_transforms import SphinxPostTransform

_REFERENCE = re.compile(r"Figure\s\d+\.\d+|Eq\.\s\(\d+\.\d+\)|Chapter\s\d+")
_NO_LINKS_INSIDE = (
    nodes.FixedTextElement,
    nodes.literal,
    nodes.math,
    nodes.reference,
    nodes.title,
    addnodes.pending_xref,
)


class _Dress(SphinxTransform):
    default_priority = 200  # before smart quotes, and before Sphinx collects the sections

    def apply(self, **kwargs: Any) -> None:
        self._link_references()
        self._fold_solutions()
        for label in self.document.findall(_is_caption_label):
            self._label(label.parent, label.astext())
        for block in list(self.document.findall(nodes.math_block)):
            if tag := re.search(r"\\tag\{(\d+\.\d+)\}", block.astext()):
                # Sphinx would put a matrix's rows in a "split" environment, which forbids tags.
                block["nowrap"], block[:] = True, [nodes.Text(rf"\[{block.astext()}\]")]
                target = nodes.target()
                block.parent.insert(block.parent.index(block), target)
                self._label(target, f"eq {tag[1]}")
        if chapter := re.match(r"chapters/(\d+)-", self.env.docname):
            self._label(next(self.document.findall(nodes.section)), f"chapter {int(chapter[1])}")

    def _label(self, node: nodes.Element, words: str) -> None:
        name = nodes.make_id(words)
        node["ids"].append(name)
        self.document.ids[name] = node
        self.env.domaindata["std"]["anonlabels"][name] = (self.env.docname, name)

    def _link_references(self) -> None:
        for text in list(self.document.findall(nodes.Text)):
            if not _REFERENCE.search(text) or _is_caption_label(text.parent):
                continue
            if any(isinstance(node, _NO_LINKS_INSIDE) for node in _ancestors(text)):
                continue
            pieces = re.split(f"({_REFERENCE.pattern})", text)
            text.parent.replace(
                text, [self._link(p) if i % 2 else nodes.Text(p) for i, p in enumerate(pieces)]
            )

    def _link(self, words: str) -> addnodes.pending_xref:
        return addnodes.pending_xref(
            "",
            nodes.inline(words, words),
            refdoc=self.env.docname,
            refdomain="std",
            reftype="ref",
            reftarget=nodes.make_id(" ".join(words.split())),
            refexplicit=True,
            refwarn=True,
        )

    def _fold_solutions(self) -> None:
        for section in list(self.document.findall(nodes.section)):
            if section[0].astext() == "Solution":
                opening = '<details class="solution"><summary>Solution</summary>'
                body = [_html(opening), *section[1:], _html("</details>")]
                section.parent.replace(section, body)


class _Caption(SphinxPostTransform):
    """Gathers a picture, the comment with its alt text and its caption into one figure."""

    default_priority = 5  # just after myst-nb has chosen each output's format

    def run(self, **kwargs: Any) -> None:
        for label in list(self.document.findall(_is_caption_label)):
            paragraph = label.parent
            outputs, at = paragraph.parent, paragraph.parent.index(paragraph)
            picture, comment = outputs[at - 2 : at]
            picture["alt"] = comment.astext().strip()[len("<!-- alt: ") : -len(" -->")]
            caption = nodes.caption("", "", *paragraph.children)
            outputs[at - 2 : at + 1] = [nodes.figure("", picture, caption, ids=paragraph["ids"])]


def _is_caption_label(node: nodes.Node) -> bool:
    return isinstance(node, nodes.strong) and bool(re.fullmatch(r"Figure [\d.]+\.", node.astext()))


def _ancestors(node: nodes.Node) -> list[nodes.Node]:
    return [node.parent, *_ancestors(node.parent)] if node.parent else []


def _html(markup: str) -> nodes.raw:
    return nodes.raw("", markup, format="html")


def _run_chapters_in_parallel(app: Sphinx, env: object, pages: list[str]) -> None:
    """Do what Sphinx's --jobs does, which jupyter-book has no option for."""
    app.parallel = jobs = os.cpu_count() or 1
    # These keep no state while pages are read, but do not say that they are safe.
    for name in ("sphinx_multitoc_numbering", "sphinx-mathjax-offline"):
        app.extensions[name].parallel_read_safe = True
    # Each process gets a run of neighbouring pages, so deal the slow chapters round.
    pages[:] = [page for job in range(jobs) for page in pages[job::jobs]]


def _add_files(app: Sphinx, error: Exception | None) -> None:
    """Add plotly.js, and offer each chapter for download as it was run, with its figures."""
    if error is None and app.builder.name == "html":
        site = Path(app.outdir)
        (site / "_plotly").mkdir(exist_ok=True)  # a script in _static would load on every page
        library = resources.files("plotly") / "package_data" / "plotly.min.js"
        (site / "_plotly" / "plotly.min.js").write_bytes(library.read_bytes())
        for notebook in site.glob("_sources/**/*.ipynb"):
            executed = site.with_name("jupyter_execute") / notebook.relative_to(site / "_sources")
            if executed.exists():
                shutil.copyfile(executed, notebook)


def setup(app: Sphinx) -> dict[str, Any]:
    """Register the extension."""
    app.add_transform(_Dress)
    app.add_post_transform(_Caption)
    app.connect("build-finished", _add_files)
    if sys.platform == "linux":  # elsewhere Sphinx cannot fork, or cannot do so safely
        app.connect("env-before-read-docs", _run_chapters_in_parallel)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
