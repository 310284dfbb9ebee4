"""Every Python example in the manual and the docstrings runs, and prints what it says."""

import doctest
import re
from pathlib import Path

import elpis


def pages():
    paths = [Path("README.md"), *Path("docs").glob("*.md")]
    return [(path, path.read_text(encoding="utf-8")) for path in paths]


def test_the_scripts_of_the_manual(capsys):
    """The comment after a `print` is its output."""
    for page, text in pages():
        for script in re.findall(r"^```python\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
            exec(compile(script, page, "exec"), {})
            printed = capsys.readouterr().out.splitlines()
            promised = re.findall(r"print\(.*\) +# (.*)", script)
            assert printed == promised or not promised


def test_the_sessions_of_the_manual():
    parser, runner = doctest.DocTestParser(), doctest.DocTestRunner()
    for page, text in pages():
        # A fence would count as output. Blank lines in its place keep the line numbers.
        text = re.sub(r"^```.*", "", text, flags=re.MULTILINE)
        runner.run(parser.get_doctest(text, {}, page.name, str(page), 0))
    assert runner.failures == 0
    assert runner.tries > 20


def test_the_docstring_of_the_package():
    assert doctest.testmod(elpis) == (0, 3)
