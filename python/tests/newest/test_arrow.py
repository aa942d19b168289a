"""These need polars and pyarrow, which come with the newest pandas."""

import polars
import pyarrow
import pytest

import mbisbm

PAIRS = [(page, user) for page in range(12) for user in range(16) if page % 2 == user % 2] + [(0, 1)]
COLUMNS = {"title": [f"page {page}" for page, _ in PAIRS], "user": [f"Editor {user}" for _, user in PAIRS]}


@pytest.mark.parametrize("make", [polars.DataFrame, polars.LazyFrame, pyarrow.table])
@pytest.mark.parametrize("call", [mbisbm.fit, mbisbm.from_edits])
def test_other_tables_are_taken_through_their_own_conversion(make, call):
    pages = call(make(COLUMNS), 2, report=False).pages

    assert {frozenset(ids) for _, ids in pages.groupby("community")["id"]} == {
        frozenset(f"page {page}" for page in range(start, 12, 2)) for start in (0, 1)
    }
