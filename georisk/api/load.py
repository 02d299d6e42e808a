"""Loading and checking a site."""

import os
from pathlib import Path

from georisk.language import Language, problem_lines
from georisk.messages import Message
from georisk.method.editions import edition_named
from georisk.progress import Progress, silent
from georisk.readers.site_file import read_site, site_file_of
from georisk.site.model import Site as Site


def load_site(
    path: str | os.PathLike[str], *, method: str | None = None, language: str | None = None
) -> Site:
    """Reads a `site.toml`, or the folder that holds one. A `SiteError` lists every problem in it.

    `method` and `language` take the place of the file's own.
    """
    say = None if language is None else Language(language)
    site = read_site(Path(path), None if method is None else edition_named(method))
    return site.model_copy(update={"language": say}) if say else site


def default_folder(path: Path) -> Path:
    """Where a site's results go unless the user says otherwise."""
    return Path("outputs") / site_file_of(path).resolve().parent.name


def describe_site(site: Site, progress: Progress = silent) -> tuple[Message, dict[str, list[str]], list[str]]:
    """What a site holds, how it was read, and its warnings. Its scenarios are built, as that can fail."""
    from georisk.risk.findings import Findings
    from georisk.writers.contents import counts, sections

    findings = Findings(site, progress)
    return counts(findings), sections(findings), problem_lines(findings.warnings, site.language)
