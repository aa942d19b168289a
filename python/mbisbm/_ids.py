"""Carries a caller's ids through the program's files, where every id is text."""

import json
import re
import unicodedata
from typing import Any

import pandas as pd

WHOLE = re.compile(r"0|-?[1-9][0-9]{0,17}")

# The program refuses the first as digits that a spreadsheet has dropped, and the second is how ids are quoted here.
SUSPECT = re.compile(r"[0-9.,]+E[+][0-9]+|“.*”", re.IGNORECASE)


def text_of(value: object) -> str:
    """An id as it is shown. One that the program would trim, normalise or refuse is quoted and escaped."""
    if isinstance(value, bytes):
        value = value.decode("utf-8", "backslashreplace")
    text = str(int(value) if isinstance(value, float) and value.is_integer() else value)
    plain = text.isprintable() and text == " ".join(text.split()) == unicodedata.normalize("NFC", text)
    if WHOLE.fullmatch(text) or (text and plain and not SUSPECT.fullmatch(text)):
        return text
    return "“" + json.dumps(text)[1:-1].replace("  ", " \\u0020") + "”"


def to_file(text: str) -> str:
    """Puts an apostrophe before a formula, as the program does."""
    return f"'{text}" if re.match(r"'*[=+@#%-]", text) and not WHOLE.fullmatch(text) else text


def from_file(text: str) -> str:
    """Takes off the apostrophe that keeps a spreadsheet from running a field."""
    return text[1:] if re.match(r"'+[=+@#%\t\r-]", text) else text


class Ids:
    """The caller's ids of one side, by their text."""

    def __init__(self, known: "Ids | None" = None) -> None:
        self.values: dict[str, Any] = dict(known.values) if known else {}
        self.dtype: Any = known.dtype if known else None
        self.is_text: bool = known.is_text if known else False
        # Where the program named the nodes, as it does those of edits, its text for each of the caller's ids.
        self.texts: dict[Any, str] = known.texts if known else {}
        # The caller's labels and categories, by column and text.
        self.words: dict[str, dict[str, Any]] = dict(known.words) if known else {}
        # What looks like a slip among the ids.
        self.doubts: list[str] = []

    def add(self, values: "pd.Series[Any]", what: str) -> "pd.Series[Any]":
        """Remembers some ids, and gives their texts."""
        if values.isna().any():
            raise ValueError(f"The {what} in row {values.index[values.isna()][0]!r} is missing. Drop that row.")
        try:
            codes, distinct = pd.factorize(values)
        except TypeError:
            if not all(isinstance(value, (bytes, bytearray, memoryview, str)) for value in values):
                raise ValueError(f"A {what} is a list or the like. Give each row one text or number.") from None
            values = values.map(lambda value: value if isinstance(value, str) else bytes(value))
            codes, distinct = pd.factorize(values)
        self._doubt([value for value in distinct if isinstance(value, str)], what)
        texts = [self.texts.get(value) or self._new_text(value) for value in distinct]
        for text, value in zip(texts, distinct):
            if self.values.setdefault(text, value) != value:
                raise ValueError(f"The {what}s {self.values[text]!r} and {value!r} read the same. Use one type of id.")
        self.is_text |= any(isinstance(value, str) for value in distinct)
        if self.dtype is None and not isinstance(values.dtype, pd.CategoricalDtype):
            self.dtype = values.dtype
        written = pd.Series([to_file(text) for text in texts], dtype=object)
        return pd.Series(written.to_numpy()[codes], index=values.index)

    def borrow(self, other: "Ids") -> None:
        """For a list in which either end of an edge may come first."""
        self.values = other.values | self.values

    def restored(self, texts: "pd.Series[Any]") -> "pd.Series[Any]":
        """Ids that came from a file are whole numbers if all of them read so, as in pandas."""
        plain = [from_file(text) for text in texts]
        unknown = [text for text in plain if text not in self.values]
        are_whole = not self.is_text and all(WHOLE.fullmatch(text) for text in unknown)

        def read(text: str) -> Any:
            is_quoted = self.is_text and text.startswith("“") and text.endswith("”")
            return int(text) if are_whole else json.loads(f'"{text[1:-1]}"') if is_quoted else text

        own = [self.values[text] if text in self.values else read(text) for text in plain]
        values = pd.Series(own, texts.index, dtype=None if own else object)
        return values.astype(self.dtype) if self._suits(values) else values

    def _doubt(self, names: list[str], what: str) -> None:
        odd = [name for name in names if name != name.strip() or not name]
        if odd and not self.doubts:
            self.doubts.append(
                f"{len(odd):,} {what} ids, such as {odd[0]!r}, are blank or have spaces at an end. Each was kept as a "
                "node of its own."
            )

    def _new_text(self, value: object) -> str:
        """Where the program numbered the nodes, a newcomer's number must not be taken for one of those."""
        text = text_of(value)
        return f"“{text}”" if self.texts and WHOLE.fullmatch(text) else text

    def _suits(self, values: "pd.Series[Any]") -> bool:
        try:
            return self.dtype is not None and bool((values.astype(self.dtype) == values).all())
        except (TypeError, ValueError, OverflowError):
            return False
