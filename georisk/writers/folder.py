"""Replaces the files of a results folder all together, or not at all."""

import os
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from georisk.errors import GeoriskError
from georisk.messages import Message
from georisk.os_errors import os_reason


@contextmanager
def replacing(folder: Path, outdated: Sequence[str] = ()) -> Iterator[Path]:
    """Gives a scratch folder. If the block ends well, its files replace those of their names in `folder`.

    The `outdated` ones go even if nothing replaces them.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix="georisk-") as scratch:
            yield Path(scratch)
            _swap_in(Path(scratch), folder, outdated)
    except OSError as error:
        raise GeoriskError(
            Message(
                'results cannot be written to "{folder}": {reason}. Close any program that has them open, '
                "or choose another folder. Earlier results are as they were.",
                folder=str(folder),
                reason=os_reason(error),
            )
        ) from error


def _swap_in(scratch: Path, folder: Path, outdated: Sequence[str]) -> None:
    names = sorted(file.name for file in scratch.iterdir())
    # A GIS keeps a raster's statistics beside it, and would colour the new raster by the old ones.
    # SQLite would play an old journal into the new GeoPackage.
    sidecars = [f"{name}{suffix}" for name in names for suffix in (".aux.xml", "-wal", "-shm")]
    sidecars += (name for name in outdated if name not in names)
    if taken := next((name for name in names + sidecars if (folder / name).is_dir()), None):
        raise OSError(Message('"{name}" is a folder', name=taken))

    # Renames are instant only within one disk, so the files first move next to their places.
    staging = Path(tempfile.mkdtemp(prefix=".georisk-", dir=folder))
    new, old = staging / "new", staging / "old"
    swapping = False
    try:
        old.mkdir()
        shutil.copytree(scratch, new)
        swapping = True
        for name in names + sidecars:
            if os.path.lexists(folder / name):
                (folder / name).replace(old / name)
        for name in names:
            (new / name).replace(folder / name)
    except BaseException:
        if swapping:
            for name in (name for name in names if not (new / name).exists()):
                (folder / name).unlink()
            for file in list(old.iterdir()):
                file.replace(folder / file.name)
        shutil.rmtree(staging)
        raise
    shutil.rmtree(staging)
