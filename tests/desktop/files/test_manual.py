"""The examples in the manual's pages on files and the command line."""

import re
from pathlib import Path

import pytest

from desktop.cli import COMMANDS, Parser
from desktop.commands.run import add_run_flags
from desktop.files.formats import grid
from nonparam_core import catalog
from tests.desktop.files.support import values

DOCS = Path(__file__).parents[3] / "docs"
FILES, COMMAND_LINE = ((DOCS / name).read_text(encoding="utf-8") for name in ("files.md", "command-line.md"))


@pytest.mark.parametrize("page", [FILES, COMMAND_LINE], ids=["files", "command-line"])
def test_the_commands_print_what_is_shown(nonparam, page):
    for name, content in re.findall(r"Take `([\w.]+)`[^`]*```text\n(.*?)```", page, re.DOTALL):
        Path(name).write_text(content, encoding="utf-8")
    examples = re.findall(r"^\$ nonparam (.*)\n((?:(?!\$ |```).*\n)*)", page, re.MULTILINE)
    assert examples
    for line, shown in examples:
        ran = nonparam(line)
        assert re.fullmatch(
            ".*".join(map(re.escape, shown.strip().split("..."))), (ran.out + ran.err).strip(), re.DOTALL
        ), line


def test_the_table_of_cells(read):
    rows = re.findall(r"^\| (`.*`) \| (\S+) \|$", FILES.partition("## Cells")[2].partition("##")[0], re.MULTILINE)
    assert len(rows) == 6
    for spellings, meaning in rows:
        for spelling in re.findall("`(.*?)`", spellings):
            table = read(f"Id\tValue\nA\t{spelling}\nB\t\n")
            if meaning == "missing":
                assert table.column("Value").kind == "empty", spelling
            else:
                assert str(values(table)["Value"][0]).removesuffix(".0") == meaning, spelling


def test_the_stated_limits():
    sizes = (
        grid.MAX_ROWS,
        grid.MAX_COLUMNS,
        grid.MAX_CELLS,
        grid.MAX_FILE_BYTES // 10**6,
        grid.MAX_UNPACKED_BYTES // 10**6,
    )
    assert all(f" {size:,} " in FILES for size in sizes)


def test_every_command_and_general_flag_is_described():
    parser = Parser()
    add_run_flags(parser, catalog.find("wilcoxon"))
    flags = set(re.findall(r"--[a-z-]+", parser.format_help())) - {"--method", "--confidence"}
    assert {flag for flag in flags if flag not in COMMAND_LINE} == set()
    assert all(f"`nonparam {name}" in COMMAND_LINE for name in COMMANDS)
