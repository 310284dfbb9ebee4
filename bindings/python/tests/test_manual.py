"""Every Python example in the manual and the docstrings runs, and prints what it says."""

import doctest
import re
from pathlib import Path

import elpis


def test_the_sessions_of_the_manual():
    parser, runner = doctest.DocTestParser(), doctest.DocTestRunner()
    for page in [Path("README.md"), *Path("docs").glob("*.md")]:
        text = page.read_text(encoding="utf-8")
        assert "```python" not in text, f"{page}: an example that is no session would not be run"
        # A fence would count as output. Blank lines in its place keep the line numbers.
        text = re.sub(r"^```.*", "", text, flags=re.MULTILINE)
        runner.run(parser.get_doctest(text, {}, page.name, str(page), 0))
    assert runner.failures == 0
    assert runner.tries > 20


def test_the_docstring_of_the_package():
    assert doctest.testmod(elpis) == (0, 3)
