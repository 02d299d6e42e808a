"""A report's content, with nothing of any file's format."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
from matplotlib.figure import Figure

from georisk.language import Language
from georisk.method.expressions import figure as full_figure
from georisk.method.notation import Worked
from georisk.writers.figures.paper import as_png

WORKBOOK = "tables.xlsx"

_MOST_ROWS = 90
_ROWS_OF_A_LONG_TABLE = 30
_LETTERS_ACROSS = 105
_BOLD = 1.05


@dataclass(frozen=True)
class Number:
    value: float
    text: str

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Mark:
    """A verdict's word."""

    ok: bool | None
    text: str

    def __str__(self) -> str:
        return self.text


Cell = str | Number | Mark
Row = Sequence[Cell]


@dataclass(frozen=True)
class SectionTitle:
    level: int
    number: str
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    is_strong: bool = False


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


def _letters(word: str) -> float:
    """Its width in ordinary letters."""
    return sum(1.7 if sign.isupper() or sign in "жмшщыюmw" else 1 for sign in word)


@dataclass(frozen=True)
class Table:
    number: int
    caption: str
    headings: Sequence[str]
    rows: Sequence[Row]

    @property
    def widths(self) -> list[float]:
        """Shares of the page. A column gets its longest word, and then room by its amount of text."""
        least, wanted = [], []
        for heading, cells in zip(self.headings, zip(*self.rows, strict=True), strict=True):
            texts = [str(each) for each in cells]
            longest = max((_letters(word) for text in texts for word in text.split()), default=0)
            bold = max(map(_letters, heading.split()), default=0) * _BOLD
            least.append(min(max(longest, bold), 24) + 3)
            wanted.append(
                max(np.quantile([len(each) for each in texts], 0.9) + 2.5, len(heading) / 3, least[-1])
            )
        extra = np.subtract(wanted, least) ** 0.8
        spare = _LETTERS_ACROSS - sum(least)
        widths = (
            np.array(wanted)
            if sum(wanted) < _LETTERS_ACROSS
            else least + extra * max(spare, 0) / (extra.sum() or 1)
        )
        return list((widths / widths.sum()).tolist())


@dataclass(frozen=True)
class Illustration:
    number: int
    caption: str
    png: bytes
    width_in: float


@dataclass(frozen=True)
class Calculation:
    steps: Sequence[Worked]


Block = SectionTitle | Paragraph | Bullets | Table | Illustration | Calculation


@dataclass
class Document:
    """It numbers its headings, tables and figures as they are added."""

    say: Language
    title: str
    subject: str
    front: Sequence[str]
    """The lines of the title page."""
    blocks: list[Block] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    """Whole, for the workbook."""

    @property
    def headings(self) -> list[SectionTitle]:
        return [each for each in self.blocks if isinstance(each, SectionTitle)]

    def heading(self, text: str, level: int = 1) -> None:
        last = self.headings[-1].number.split(".") if self.headings else []
        counts = [*map(int, last), 0][:level]
        counts[-1] += 1
        self.blocks.append(SectionTitle(level, ".".join(map(str, counts)), text))

    def text(self, *sentences: str, is_strong: bool = False) -> None:
        self.blocks.append(Paragraph(" ".join(filter(None, sentences)), is_strong))

    def bullets(self, items: Iterable[str]) -> None:
        if listed := list(items):
            self.blocks.append(Bullets(listed))

    def table(
        self,
        caption: str,
        headings: Sequence[str],
        rows: Iterable[Row],
        *,
        most: int = _MOST_ROWS,
        by: int | None = None,
    ) -> None:
        """A long one shows its first rows, or the largest in the column `by`. An empty one is left out."""
        whole = Table(len(self.tables) + 1, caption, headings, list(rows))
        if not whole.rows:
            return
        self.tables.append(whole)
        if len(whole.rows) <= most:
            self.blocks.append(whole)
            return
        shown, count = list(whole.rows), min(most, _ROWS_OF_A_LONG_TABLE)
        note = self.say("The table shows the first {shown} of {all} rows.", shown=count, all=len(shown))
        if by is not None:
            shown.sort(key=lambda row: -getattr(row[by], "value", 0))
            note = self.say(
                'The table shows {shown} of {all} rows, the largest under "{column}".',
                shown=count,
                all=len(shown),
                column=headings[by],
            )
        self.blocks.append(Table(whole.number, caption, headings, shown[:count]))
        self.text(
            note,
            self.say('All are in {file}, on the sheet "{sheet}".', file=WORKBOOK, sheet=self.label(whole)),
        )

    def figure(self, caption: str, figure: Figure) -> None:
        number = sum(isinstance(each, Illustration) for each in self.blocks) + 1
        self.blocks.append(Illustration(number, caption, as_png(figure), figure.get_figwidth()))

    def word_for(self, block: Table | Illustration) -> str:
        return self.say("Table") if isinstance(block, Table) else self.say("Figure")

    def label(self, block: Table | Illustration) -> str:
        return f"{self.word_for(block)} {block.number}"

    def number(self, value: float | None, digits: int = 4) -> Cell:
        return "" if value is None else Number(value, self.say.number(value, digits))

    def stated(self, value: float) -> Number:
        return Number(value, full_figure(value, self.say))

    def risk(self, per_year: float, limit: float | None = None) -> Number:
        return Number(per_year, self.say.risk(per_year, limit))

    def share(self, part: float, whole: float) -> Cell:
        """In per cent."""
        return self.number(round(100 * part / whole, 1)) if whole else ""
