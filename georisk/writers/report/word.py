"""`report.docx`, with Word's own headings, captions and table of contents."""

import io
import re
from collections.abc import Iterable
from datetime import UTC, datetime
from itertools import groupby
from pathlib import Path
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Emu, Inches, RGBColor

from georisk.method.expressions import Run
from georisk.version import __version__
from georisk.writers.report.document import (
    Block,
    Bullets,
    Calculation,
    Cell,
    Document,
    Illustration,
    Mark,
    Number,
    Paragraph,
    SectionTitle,
    Table,
)
from georisk.writers.report.word_styles import (
    TEXT_WIDTH,
    add_field,
    begin_field,
    blank_file,
    element,
    field_mark,
    for_word_alone,
)

_FAILS = RGBColor(0xC4, 0x10, 0x0F)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ROWS_KEPT_TOGETHER = 8
_LONGEST_PROPERTY = 255


def write_word(path: Path, doc: Document) -> None:
    writer = _Writer(doc)
    writer.front()
    for block in doc.blocks:
        writer.add(block)
    about = writer.file.core_properties
    about.title, about.subject = _legal(doc.title)[:_LONGEST_PROPERTY], doc.subject
    about.author, about.last_modified_by, about.comments = "", "", f"georisk {__version__}"
    about.created = about.modified = datetime.now(UTC)
    writer.file.save(str(path))


def _legal(text: str) -> str:
    return _NOT_IN_XML.sub(lambda sign: ascii(sign[0])[1:-1], text)


def _anchor(heading: SectionTitle) -> str:
    return "_Toc9" + "".join(f"{int(each):03}" for each in heading.number.split("."))


class _Writer:
    def __init__(self, doc: Document) -> None:
        self.doc, self.file = doc, blank_file(doc.say.code)
        # Finding a style by its name is what python-docx spends most on.
        self._style_ids = {style.name: style.style_id for style in self.file.styles}
        self._bookmarks = 0

    def _styled(self, paragraph: Any, style: str, text: str = "") -> Any:
        paragraph._p.style = self._style_ids[style]
        if text:
            paragraph.add_run(_legal(text))
        return paragraph

    def _paragraph(self, style: str, text: str = "") -> Any:
        return self._styled(self.file.add_paragraph(), style, text)

    def front(self) -> None:
        self._paragraph("Subtitle", self.doc.subject)
        self._paragraph("Title", self.doc.title)
        for text in self.doc.front:
            self._paragraph("Front", text)
        self._paragraph("TOC Heading", self.doc.say("Contents of the report"))
        for index, heading in enumerate(self.doc.headings):
            line = self._paragraph(f"toc {heading.level}")
            if not index:
                begin_field(line, r'TOC \o "1-3" \h \z \u')
                for_word_alone(line.runs)
            line.add_run(_legal(f"{heading.number} {heading.text}\t"))
            add_field(line, rf"PAGEREF {_anchor(heading)} \h", "")
            link = element("hyperlink", anchor=_anchor(heading))
            link.extend([run.element for run in line.runs])
            line._p.append(link)
        field_mark(line, "end")
        for_word_alone(line.runs)
        # Only the program that lays out the pages knows their numbers.
        (follower,) = self.file.settings.element.xpath("w:compat")
        follower.addprevious(element("updateFields", val="true"))

    def add(self, block: Block) -> None:
        match block:
            case SectionTitle():
                self._heading(block)
            case Paragraph(text, is_strong):
                self._paragraph("Normal").add_run(_legal(text)).bold = is_strong or None
            case Bullets(items):
                for item in items:
                    self._paragraph("List Bullet", item)
            case Table():
                self._table(block)
            case Illustration():
                width = min(Inches(block.width_in), TEXT_WIDTH)
                shape = self._paragraph("Figure").add_run().add_picture(io.BytesIO(block.png), width)
                shape._inline.docPr.set("descr", _legal(block.caption))
                self._caption(block).alignment = WD_ALIGN_PARAGRAPH.CENTER
            case Calculation():
                self._calculation(block)

    def _heading(self, heading: SectionTitle) -> None:
        paragraph = self._paragraph(f"Heading {heading.level}")
        self._bookmarks += 1
        paragraph._p.append(element("bookmarkStart", id=self._bookmarks, name=_anchor(heading)))
        paragraph.add_run(_legal(f"{heading.number} {heading.text}"))
        paragraph._p.append(element("bookmarkEnd", id=self._bookmarks))
        if heading.number == "1":
            paragraph.paragraph_format.page_break_before = True

    def _caption(self, block: Table | Illustration) -> Any:
        word = self.doc.word_for(block)
        paragraph = self._paragraph("Caption", f"{word} ")
        add_field(paragraph, rf"SEQ {word} \* ARABIC", str(block.number))
        paragraph.add_run(_legal(f" — {block.caption}"))
        return paragraph

    def _table(self, block: Table) -> None:
        self._caption(block).paragraph_format.keep_with_next = True
        table = self.file.add_table(0, len(block.headings), "Table Grid")
        table.autofit = False
        for column, share in zip(table.columns, block.widths, strict=True):
            column.width = Emu(int(share * TEXT_WIDTH))
        for index, cells in enumerate([block.headings, *block.rows]):
            row = table.add_row()
            row._tr.get_or_add_trPr().extend(
                [element("cantSplit"), *([] if index else [element("tblHeader")])]
            )
            is_kept = index < len(block.rows) <= _ROWS_KEPT_TOGETHER
            for cell, content in zip(row.cells, cells, strict=True):
                self._cell(cell, content, is_heading=not index, is_kept=is_kept)
        self._paragraph("After Table")

    def _cell(self, cell: Any, content: Cell, *, is_heading: bool, is_kept: bool) -> None:
        paragraph = self._styled(
            cell.paragraphs[0], "Table Heading" if is_heading else "Table Text", str(content)
        )
        if is_heading:
            cell._tc.get_or_add_tcPr().append(element("shd", val="clear", color="auto", fill="EDEDED"))
        if is_kept:
            paragraph.paragraph_format.keep_with_next = True
        if isinstance(content, Number):
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
        if isinstance(content, Mark) and content.ok is False:
            paragraph.runs[0].bold, paragraph.runs[0].font.color.rgb = True, _FAILS

    def _calculation(self, block: Calculation) -> None:
        for step in block.steps:
            title = self._paragraph("Step", step.title)
            title.paragraph_format.keep_with_next = bool(step.givens or step.lines or step.note)
            if step.reference:
                title.add_run(f" ({step.reference})").bold = False
            for given in step.givens:
                line = self._math(self._paragraph("Step Note", f"{given.label}: "), given.line)
                line.paragraph_format.keep_with_next = bool(step.lines)
            for each in step.lines:
                self._math(self._paragraph("Formula"), each)
            if step.note:
                self._paragraph("Step Note", step.note)

    @staticmethod
    def _math(paragraph: Any, line: Iterable[Run]) -> Any:
        for level, runs in groupby(line, key=lambda run: run.level):
            font = paragraph.add_run(_legal("".join(run.text for run in runs))).font
            if level:
                setattr(font, f"{'sub' if level == 'sub' else 'super'}script", True)
        return paragraph
