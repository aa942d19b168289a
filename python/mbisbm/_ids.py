"""Carries a caller's ids through the program's files, where every id is text."""

import json
import re
import unicodedata
from typing import Any

import pandas as pd

WHOLE = re.compile(r"0|-?[1-9][0-9]{0,17}")

# The program takes these for a spreadsheet's formula, for its guard against one, or for digits that it has dropped.
SUSPECT = re.compile(r"'*[=+@#%-].*|[0-9.,]+E[+][0-9]+|[\"“].*", re.IGNORECASE)


def text_of(value: object) -> str:
    """An id as it is shown. One that the program would trim, normalise or refuse is quoted and escaped."""
    text = str(int(value) if isinstance(value, float) and value.is_integer() else value)
    plain = text.isprintable() and text == " ".join(text.split()) == unicodedata.normalize("NFC", text)
    if WHOLE.fullmatch(text) or (text and plain and not SUSPECT.fullmatch(text)):
        return text
    return "“" + json.dumps(text)[1:-1].replace("  ", " \\u0020") + "”"


def from_file(text: str) -> str:
    """Takes off the apostrophe that keeps a spreadsheet from running a field."""
    return text[1:] if re.match(r"'+[=+@#%\t\r-]", text) else text


class Ids:
    """The caller's ids of one side, by their text."""

    def __init__(self, known: "Ids | None" = None) -> None:
        self.values: dict[str, Any] = dict(known.values) if known else {}
        self.dtype: Any = known.dtype if known else None
        self.is_text: bool = known.is_text if known else False

    def add(self, values: "pd.Series[Any]", what: str) -> "pd.Series[Any]":
        """Remembers some ids, and gives their texts."""
        if values.isna().any():
            raise ValueError(f"The {what} in row {values.index[values.isna()][0]!r} is missing. Drop that row.")
        codes, distinct = pd.factorize(values)
        texts = [text_of(value) for value in distinct]
        for text, value in zip(texts, distinct):
            if self.values.setdefault(text, value) != value:
                raise ValueError(f"The {what}s {self.values[text]!r} and {value!r} read the same. Use one type of id.")
        self.is_text |= any(isinstance(value, str) for value in distinct)
        if self.dtype is None and not isinstance(values.dtype, pd.CategoricalDtype):
            self.dtype = values.dtype
        return pd.Series(pd.Series(texts, dtype=object).to_numpy()[codes], index=values.index)

    def restored(self, texts: "pd.Series[Any]") -> "pd.Series[Any]":
        """Ids that came from a file are whole numbers if all of them read so, as in pandas."""
        plain = [from_file(text) for text in texts]
        if self.values:
            values = pd.Series([self.values.get(text, text) for text in plain], index=texts.index)
            return values.astype(self.dtype) if self._suits(values) else values
        if not self.is_text and all(WHOLE.fullmatch(text) for text in plain):
            return pd.Series([int(text) for text in plain], index=texts.index, dtype="int64")
        if self.is_text:
            plain = [json.loads(f'"{text[1:-1]}"') if text.startswith("“") else text for text in plain]
        return pd.Series(plain, index=texts.index)

    def _suits(self, values: "pd.Series[Any]") -> bool:
        try:
            return self.dtype is not None and bool((values.astype(self.dtype) == values).all())
        except (TypeError, ValueError, OverflowError):
            return False
