"""What became of one workbook, one case or one tunnel."""

from dataclasses import dataclass, field
from typing import Any

from riskevac_xl.core.errors import RiskEvacError, worded
from riskevac_xl.core.results import Result
from riskevac_xl.core.text import Language, Text
from riskevac_xl.methods.method import Findings

NOT_REACHED = RiskEvacError(Text("中断されたため、結果がありません。", "No result, as the job was interrupted."))


@dataclass(frozen=True)
class Outcome:
    """Results and warnings as plain data, which can cross processes. With an `error` it counts as failed."""

    name: str
    kind: str | None = None
    results: dict[str, Result] = field(default_factory=dict)
    details: dict[str, list[dict[str, Result]]] = field(default_factory=dict)
    warnings: tuple[Text, ...] = ()
    error: Text | None = None

    @classmethod
    def of(cls, name: str, kind: str | None, findings: Findings[Any]) -> "Outcome":
        error = findings.error.text if findings.error else None
        return cls(
            name, kind, findings.results, findings.details, tuple(dict.fromkeys(map(worded, findings.warnings))), error
        )

    @classmethod
    def failed(cls, name: str, error: RiskEvacError) -> "Outcome":
        return cls(name, error=error.text)

    @property
    def status(self) -> str:
        return "error" if self.error else "ok"

    def as_json(self, language: Language) -> dict[str, Any]:
        return {
            "file": self.name,
            "status": self.status,
            "error": self.error(language) if self.error else None,
            "warnings": [warning(language) for warning in self.warnings],
            "results": {**self.results, **self.details},
        }
