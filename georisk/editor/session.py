"""The draft, its current study, and the pages that show them. Only the event loop changes this."""

import asyncio
import hashlib
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Literal, TypeVar

from nicegui import background_tasks

from georisk.api.editing.chart import Chart, system_of
from georisk.api.editing.draft import Draft
from georisk.api.editing.plans import Scan
from georisk.api.editing.study import Study, SupersededError
from georisk.errors import Problem
from georisk.language import Language
from georisk.messages import Message

T = TypeVar("T")
News = Literal["draft", "study", "disk"]

_WATCH_S = 1.0
_OUR_FAULT = Message("This is a fault in georisk, not in your site. Please report the lines in the terminal.")


class Session:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.study = Study(draft)
        self.scan: Scan | None = None
        self.is_overtaken = False
        self.written: dict[str, Path] = {}
        self.listeners: list[Callable[[News], None]] = []
        self._worker = ThreadPoolExecutor(1, "georisk-study")
        self._helper = ThreadPoolExecutor(1, "georisk-long-work")

    @property
    def say(self) -> Language:
        return self.draft.say

    @property
    def chart(self) -> Chart | None:
        """None until the draft's own coordinate system has been read."""
        chart = self.study.chart
        return chart if chart and chart.system == system_of(self.draft.tables) else None

    @property
    def pictures(self) -> dict[str, bytes]:
        found = (each.image for each in (self.study.underlay, self.scan) if each)
        return {key_of(image): image for image in found if image}

    def start(self) -> None:
        background_tasks.create(self._work(self.study))
        background_tasks.create(self._watch())

    def stop(self) -> None:
        self.study.cancel()

    @contextmanager
    def editing(self) -> Iterator[Draft]:
        before = self.draft.text
        yield self.draft
        if self.draft.text != before:
            self.restart()

    def restart(self) -> None:
        """All that was known of the last draft goes at once, and its work ends at the next step."""
        self.study.cancel()
        self.study = Study(self.draft, self.study)
        self.tell("draft")
        background_tasks.create(self._work(self.study))

    def tell(self, news: News) -> None:
        if news == "disk":
            self.is_overtaken = self.draft.is_overtaken
        for listener in list(self.listeners):
            listener(news)

    async def in_study(self, work: Callable[[], T]) -> T:
        return await asyncio.get_running_loop().run_in_executor(self._worker, work)

    async def apart(self, work: Callable[[], T]) -> T:
        """For long work that shares nothing with the study."""
        return await asyncio.get_running_loop().run_in_executor(self._helper, work)

    async def _work(self, study: Study) -> None:
        for stage in study.stages:
            try:
                await self.in_study(lambda stage=stage: study.run(stage))  # type: ignore[misc]
            except SupersededError:
                return
            except Exception as error:
                traceback.print_exception(error)
                study.fail(Problem("", "", _OUR_FAULT))
            if study is not self.study:
                return
            self.tell("study")
            if study.faults:
                return

    async def _watch(self) -> None:
        while True:
            await asyncio.sleep(_WATCH_S)
            if self.draft.is_overtaken != self.is_overtaken:
                self.tell("disk")
            if self.study.is_outdated:
                self.restart()


def key_of(image: bytes) -> str:
    return hashlib.sha1(image, usedforsecurity=False).hexdigest()
