"""What RiskEvacButtons.bas calls for a button. Each returns a `Reply`: VBA acts on it, and calls again if need be."""

from collections.abc import Callable
from typing import Any

import xlwings

from riskevac_xl.apps.addin.steps import Request
from riskevac_xl.apps.addin.tasks import Reply, Tasks
from riskevac_xl.core.text import Language

_TASKS = Tasks()


def _exposed(function: Callable[..., Reply]) -> Callable[..., Any]:
    def call(*arguments: Any) -> list[str]:
        return list(function(*("" if each is None else each for each in arguments)))  # xlwings reads "" as None

    call.__name__, call.__annotations__ = function.__name__, {}  # xlwings would take them for converters
    exposed: Callable[..., Any] = xlwings.func(call)
    return exposed


def _language(is_japanese: bool) -> Language:
    return "ja" if is_japanese else "en"


@_exposed
def press(key: str, is_japanese: bool, chosen: str, macros: str, excel: str) -> Reply:
    return _TASKS.press(key, Request(xlwings.Book.caller(), chosen, _language(is_japanese), macros, excel))


@_exposed
def answer(task: str, text: str) -> Reply:
    return _TASKS.answer(task, text)


@_exposed
def poll(task: str, seconds: float, is_japanese: bool) -> Reply:
    return _TASKS.poll(task, seconds, _language(is_japanese))


@_exposed
def stop(task: str) -> Reply:
    return _TASKS.stop(task)
