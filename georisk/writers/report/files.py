"""`report.docx`, `report.html` and `tables.xlsx`, all from one document."""

from pathlib import Path

from shapely.geometry.base import BaseGeometry

from georisk.messages import Message
from georisk.progress import tracked
from georisk.risk.findings import Findings
from georisk.version import __version__
from georisk.writers.conclusion import conclusion
from georisk.writers.folder import replacing
from georisk.writers.report import accidents, basis, buildings, fields, inputs, people
from georisk.writers.report.document import WORKBOOK, Document
from georisk.writers.report.sheets import write_sheets
from georisk.writers.report.study import ReportStudy
from georisk.writers.report.word import write_word
from georisk.writers.templating import data_address, template

_ACCIDENTS = (accidents.hazard_analysis, accidents.frequencies, fields.hazard_fields, people.risk_maps)


def document_of(study: ReportStudy) -> Document:
    site, say = study.site, study.site.language
    front = (
        say.message(site.edition.title),
        conclusion(study.findings.verdicts, say),
        say("georisk {version}. The program is not certified.", version=__version__),
    )
    doc = Document(say, site.name, say("Report on the assessment of fire risk"), front)
    sections = (
        *(inputs.the_site, inputs.the_method, inputs.input_data),
        *(_ACCIDENTS if study.findings.scenarios else ()),
        *[buildings.burning_objects] * bool(site.burning_objects),
        *[buildings.risk_in_buildings] * bool(site.buildings),
        *(people.workers, people.residents, people.social_risk, people.conclusion, basis.basis),
    )
    for section in tracked(sections, Message("Writing the report"), study.findings.progress):
        section(doc, study)
    return doc


def write_report(folder: Path, findings: Findings, contours: dict[float, BaseGeometry]) -> list[Path]:
    with replacing(folder) as scratch:
        doc = document_of(ReportStudy(findings, contours))
        write_word(scratch / "report.docx", doc)
        page = template("report.html", doc.say).render(doc=doc, data_address=data_address)
        (scratch / "report.html").write_text(page, "utf-8")
        write_sheets(scratch / WORKBOOK, doc)
        return sorted(folder / file.name for file in scratch.iterdir())
