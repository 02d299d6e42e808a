"""Starting a site from an example."""

import re
from pathlib import Path

from georisk.errors import GeoriskError, suggestion
from georisk.language import Language
from georisk.messages import Message, joined
from georisk.os_errors import os_reason
from georisk.resources import DATA, SITES

STARTER = "starter"


def example_names() -> list[str]:
    return sorted(file.parent.name for file in SITES.glob("*/site.toml"))


def init_site(
    folder: Path, example: str = STARTER, workbook: bool = False, language: str | None = None
) -> list[Path]:
    """Copies an example's files into a folder, as a site in that language. It overwrites nothing."""
    if example not in example_names():
        unknown = Message('there is no example "{name}".', name=example)
        raise GeoriskError(joined([unknown, suggestion(example, example_names())]))
    code = Language(language or "en").code
    files = {file.name: file.read_bytes() for file in sorted((SITES / example).iterdir()) if file.is_file()}
    text = (SITES / example / "site.toml").read_text("utf-8")
    if (translated := DATA / "locale" / code / f"{example}.toml").is_file():
        text = translated.read_text("utf-8")
    elif code != "en":
        text = re.sub(r"(?m)^format = .*\n", rf'\g<0>language = "{code}"\n', text, count=1)
    if workbook:
        from georisk.writers.workbook import WORKBOOK, as_workbook

        text, files[WORKBOOK] = as_workbook(text, code)
    files["site.toml"] = text.encode()
    try:
        if taken := [name for name in files if (folder / name).exists()]:
            raise GeoriskError(
                Message(
                    '"{folder}" already has {files}. Choose a new folder.',
                    folder=str(folder),
                    files=", ".join(taken),
                )
            )
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            (folder / name).write_bytes(content)
        return [folder / name for name in files]
    except OSError as error:
        raise GeoriskError(
            Message(
                '"{folder}" cannot be written: {reason}. Choose another folder.',
                folder=str(folder),
                reason=os_reason(error),
            )
        ) from error
