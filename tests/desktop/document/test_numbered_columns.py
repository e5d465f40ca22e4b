"""Columns that number the rows or the groups are not offered as the values. All data are invented."""

import pytest

from desktop.document.suggest import suggest
from nonparam_core import catalog
from tests.desktop.document.support import table_of

VARIED = [at * 7 % 23 + 20 for at in range(18)]
BLOCKS = [1] * 5 + [2] * 8 + [3] * 5


def chosen(**columns):
    rows = [columns, *zip(*columns.values(), strict=True)]
    table = table_of(" / ".join(";".join(map(str, row)) for row in rows))
    return suggest(catalog.find("kruskal"), table).columns


@pytest.mark.parametrize("bushes", [[*range(1, 7)] * 3, [*range(1, 6), *range(1, 9), *range(1, 6)], range(18)])
def test_a_running_number_is_not_compared_between_groups(bushes):
    columns = chosen(Spray=["abc"[block - 1] for block in BLOCKS], Bush=bushes, Berries=VARIED)
    assert columns == {"values": ("Berries",), "groups": ("Spray",)}


def test_numbered_blocks_are_the_groups():
    assert chosen(obs=range(18), Vigour=BLOCKS, Berries=VARIED) == {"values": ("Berries",), "groups": ("Vigour",)}


@pytest.mark.parametrize("other", [sorted(VARIED), [at * 3 % 5 + 1 for at in range(18)]])
def test_sorted_scores_stay_a_group_of_their_own(other):
    assert chosen(North=BLOCKS, South=other) == {"values": ("North", "South")}
