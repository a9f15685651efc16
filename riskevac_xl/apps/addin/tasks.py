"""The commands that have begun and not ended. Each call from VBA takes them a step on, and is told what to do."""

import time
from dataclasses import dataclass
from typing import Literal, NamedTuple

from riskevac_xl.apps.excel.session import for_a_box
from riskevac_xl.core.errors import expected
from riskevac_xl.core.text import Language, Text

from .commands import COMMANDS
from .steps import Answer, Question, Request, Steps

_PAUSE = 0.02  # s
_MOST_IN_THE_STATUS_BAR = 200  # characters; VBA adds how to stop it, and Excel refuses over 255
_STOP_IT = Text("まだ実行中です。中止しますか?", "It is still running. Stop it?")
_STOPPED = Text(
    "中止しました。シートやファイルにある結果は、以前の計算のものかもしれません。",
    "Stopped. Any result on a sheet or in a file may be that of an earlier run.",
)
_LOST = Text(
    "Python が終了したため、実行中だった処理の結果はありません。もう一度実行してください。",
    "Python has ended, so the work that was running has no result. Start it again.",
)


class Reply(NamedTuple):
    """RiskEvacButtons.bas reads these by their places. `status` is for the status bar: empty if no task is left."""

    action: Literal["wait", "text", "folder", "confirm_stop", "done", "failed"]
    task: str = ""
    title: str = ""
    message: str = ""
    to_open: str = ""
    status: str = ""


@dataclass
class _Task:
    """One command that has begun."""

    steps: Steps[Answer]
    title: str
    language: Language
    progress: Text | None = None  # None while it waits for the user


class Tasks:
    """The running commands, each named by its key and what it works on."""

    def __init__(self) -> None:
        self._running: dict[str, _Task] = {}

    def _with_status(self, reply: Reply) -> Reply:
        tasks = self._running.values()
        told = " | ".join(f"{task.title}: {task.progress(task.language)}" for task in tasks if task.progress)
        return reply._replace(status=told and f"riskevac  {told}"[:_MOST_IN_THE_STATUS_BAR])

    def _step(self, name: str, answer: str | None = None) -> Reply:
        task = self._running.pop(name)  # Excel may call again before this returns, and must not find it then
        try:
            step = task.steps.send(answer)
        except StopIteration as end:
            message, to_open = end.value
            return Reply(
                "done", "", task.title, for_a_box(message(task.language)) if message else "", str(to_open or "")
            )
        except Exception as error:
            return Reply("failed", "", task.title, for_a_box(expected(error).text(task.language)))
        self._running[name] = task
        if isinstance(step, Question):
            task.progress = None
            return Reply(step.kind, name, task.title, step.prompt)
        task.progress = step.progress
        return Reply("wait", name)

    def press(self, key: str, request: Request) -> Reply:
        """A second press for the same thing offers to stop it."""
        command = COMMANDS[key]
        if command.run is None:
            return self.stop("")
        subject = request.book.api.FullName if command.asks == "workbook" else request.chosen
        name, title = f"{key} {subject}", command.label(request.language)
        if name in self._running:
            return self._with_status(Reply("confirm_stop", name, title, _STOP_IT(request.language)))
        self._running[name] = _Task(command.run(request), title, request.language)
        return self._with_status(self._step(name))

    def answer(self, name: str, text: str) -> Reply:
        return self._with_status(self._step(name, text) if name in self._running else Reply("done"))

    def poll(self, name: str, seconds: float, language: Language) -> Reply:
        """One task, or with no `name` all, until one has something to say or the time is up."""
        deadline = time.monotonic() + seconds
        while names := [each for each, task in self._running.items() if task.progress and name in ("", each)]:
            replies = (self._step(each) for each in names if each in self._running)
            if reply := next((reply for reply in replies if reply.action != "wait"), None):
                return self._with_status(reply)
            if time.monotonic() >= deadline:
                return self._with_status(Reply("wait", name))
            time.sleep(_PAUSE)
        return self._with_status(Reply("failed", "", "riskevac", _LOST(language)))

    def stop(self, name: str) -> Reply:
        """With no `name`, all."""
        stopped = [self._running.pop(each) for each in list(self._running) if name in ("", each)]
        for task in stopped:
            task.steps.close()
        return self._with_status(Reply("done", "", "riskevac", _STOPPED(stopped[0].language) if stopped else ""))
