"""Numbers as people type them: `1 200,5`, `1,2·10⁻⁵`, `85 %`, `55°30′N`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from georisk.errors import GeoriskError
from georisk.messages import Message, Numeral
from georisk.vocabulary import Unit, unit_in

_LARGEST = 1e100
_SIGNS = str.maketrans(
    dict.fromkeys("−–—‑⁻", "-") | dict.fromkeys("\xa0\u202f\u2009\u2007", " ") | {"⁺": "+"}
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?P<digits>[.,]?[0-9](?:[0-9.,'’ ]*[0-9])?[.,]?)"
    r"(?: ?(?:[eEеЕ]| ?[·⋅∙•*×xх] ?10 ?(?:\^|\*\*|(?=[-+⁰¹²³⁴-⁹])))\(?(?P<power>[-+]?[0-9⁰¹²³⁴-⁹]{1,3})\)?)?"
    r" *(?P<unit>[^\W\d_].*|[%°].*)?"
)
_POWER_OF_TEN = re.compile(r"10(?:\^|(?=⁻|[⁰¹²³⁴-⁹]))")
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(
    r"[1-9][0-9]{0,2}(?P<group>[ '’.,])[0-9]{3}(?:(?P=group)[0-9]{3})*(?:(?!(?P=group))[.,][0-9]*)?"
)
_UNGROUPED = re.compile(r"[0-9]*[.,]?[0-9]*")
_PART = r"(\d+(?:[.,]\d+)?) *"
_ANGLE = re.compile(
    rf"(?i)([NSEW-]?) *{_PART}(?:[°º] *(?:{_PART}['′’] *(?:{_PART}(?:[\"″”]|''|′′))?)?)? *"
    r"([NSEW]|[сю]\.? ?ш\.?|[вз]\.? ?д\.?)?"
)


class ShownAsPerCent(float):
    """A share, which its workbook shows as per cent."""


def has_a_unit(cell: Any) -> bool:
    found = _NUMBER.fullmatch(cell.translate(_SIGNS)) if isinstance(cell, str) else None
    return bool(found and found["unit"]) or isinstance(cell, ShownAsPerCent)


@dataclass(frozen=True)
class Spelling:
    """What a table's other numbers say of one such as `1,200`."""

    decimal_marks: frozenset[str] = frozenset()

    @classmethod
    def of(cls, cells: Iterable[Any], usual: str | None = None) -> "Spelling":
        """`usual` counts where no number shows its mark."""
        marks = set()
        for text in {cell for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell)}:
            found = _NUMBER.fullmatch(text.translate(_SIGNS))
            digits = found["digits"] if found else ""
            if not _EITHER.fullmatch(digits) and (last := re.search(r"([.,])[0-9]+$", digits)):
                marks |= {last[1]} if digits.count(last[1]) == 1 else set()
        return cls(frozenset(marks or usual or ""))

    def number(self, cell: Any, unit: Unit | None = None, written_in: Unit | None = None) -> float:
        """In `unit`. A cell's own unit comes before that of its column, `written_in`."""
        if isinstance(cell, bool) or not isinstance(cell, int | float | str):
            raise GeoriskError(
                Message(
                    "must be a number, and this is true or false. Check the cell's format."
                    if isinstance(cell, bool)
                    else "must be a number, and this is a date, a time or a list. Check the cell's format."
                )
            )
        if isinstance(cell, ShownAsPerCent):
            return float(cell)
        if isinstance(cell, str):
            if unit and unit.measures == "count" and _EITHER.fullmatch(cell):
                raise GeoriskError(Message("could be thousands or a fraction. Write it with no mark."))
            cell, own = self._parsed(cell)
            if own and not (written_in := unit and unit_in(own, unit)):
                raise GeoriskError(
                    Message("must be one number, such as 12.5 or 1,2·10⁻⁵, in a known unit or none.")
                )
        if not abs(cell) < _LARGEST:
            raise GeoriskError(Message("must be a finite number."))
        return written_in.into(unit, cell) if unit and written_in else cell

    def _parsed(self, text: str) -> tuple[float, str]:
        text = f"1·{text}" if _POWER_OF_TEN.match(text) else text
        found = _NUMBER.fullmatch(text.translate(_SIGNS))
        if not found or (digits := self._digits(found["digits"], bool(found["power"]))) is None:
            raise GeoriskError(Message("must be one number, such as 12.5 or 1,2·10⁻⁵."))
        power = (found["power"] or "0").translate(_RAISED)
        return float(f"{found['sign']}{digits}e{power}"), (found["unit"] or "").strip("° ")

    def _digits(self, digits: str, has_power: bool) -> str | None:
        if _EITHER.fullmatch(digits) and not has_power:
            mark = digits[-4]
            if self.decimal_marks != {mark} and (mark == "," or self.decimal_marks == {","}):
                whole = digits.replace(mark, "")
                raise GeoriskError(
                    Message(
                        "could be {whole} or {fraction}. Write it as {whole} or as {typed}.",
                        whole=whole,
                        fraction=Numeral(digits.replace(",", ".")),
                        typed=f"{digits}0",
                    )
                )
        elif not _UNGROUPED.fullmatch(digits):
            if not (grouped := _GROUPED.fullmatch(digits)):
                return None
            digits = digits.replace(grouped["group"], "")
        return digits.replace(",", ".")


def degrees(cell: Any, hemispheres: str) -> float:
    """`hemispheres` is "NS" for a latitude, and "EW" for a longitude."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return cell
    if not (found := _ANGLE.fullmatch(str(cell).translate(_SIGNS).removeprefix("+"))):
        raise GeoriskError(Message("must be degrees, such as 55.5012 or 55°30′04″."))
    whole, minutes, seconds = (float((each or "0").replace(",", ".")) for each in found.groups()[1:4])
    side = (found[5] or found[1].strip("-"))[:1].upper().translate(str.maketrans("СЮВЗ", "NSEW"))
    if side not in hemispheres:
        raise GeoriskError(
            Message(
                "is no latitude. Swap the two." if hemispheres == "NS" else "is no longitude. Swap the two."
            )
        )
    if max(minutes, seconds) >= 60:
        raise GeoriskError(Message("must have under 60 minutes and seconds."))
    return (whole + minutes / 60 + seconds / 3600) * (-1 if found[1] == "-" or side in ("S", "W") else 1)


def pair(text: str) -> tuple[str, str]:
    """The two halves of a cell such as `55,5012; 38,2004`."""
    text = " ".join(text.strip("()[] ").split())
    for separator in (r" ?; ?", r",? (?=[NSEW]\d)|(?<=[NS]),? (?!\d*$)|(?<=ш\.),? ", r", ", r" ", r","):
        if len(halves := re.split(separator, text)) == 2 and (separator != "," or "." in text):
            return halves[0], halves[1]
    raise GeoriskError(Message('must be two numbers, such as "55.5012, 38.2004".'))
