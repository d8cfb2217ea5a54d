# SPDX-License-Identifier: GPL-2.0
"""Sphinx configuration. "make html" supplies the version and kernel-doc's path."""

import subprocess
from pathlib import Path

from docutils import nodes
from docutils.statemachine import StringList
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective, switch_source_input

project = "st-alp"
author = "The st-alp developers"
highlight_language = "none"
primary_domain = "c"
smartquotes = False  # it would turn the -- of an option into a dash
html_show_copyright = False
html_theme_options = {"page_width": "1100px", "body_max_width": "none"}


class KernelDoc(SphinxDirective):
    """.. kernel-doc:: PATH inserts the comments of a file, named from the top of the tree."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        path = str(Path(self.env.srcdir).parent / self.arguments[0])
        self.env.note_dependency(path)
        command = [self.config.kernel_doc, "-rst", path]
        try:
            done = subprocess.run(command, capture_output=True, text=True, check=False)
        except OSError as error:
            raise self.error(f"cannot run kernel-doc; set KERNELDOC: {error}") from error
        if done.returncode or done.stderr:
            raise self.error(f"kernel-doc: {done.stderr}")

        lines = StringList(done.stdout.expandtabs().splitlines(), path)
        parent = nodes.section()
        with switch_source_input(self.state, lines):
            self.state.nested_parse(lines, 0, parent)
        return parent.children


def setup(app: Sphinx) -> None:
    app.add_config_value("kernel_doc", "kernel-doc", "env")
    app.add_directive("kernel-doc", KernelDoc)
