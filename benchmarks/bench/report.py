"""What a case returns, and its Markdown."""

import math
import os
import platform
import re
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from .process import Failure, execute

Cell = str | int | float | None
Row = list[Cell]


@dataclass(frozen=True)
class Table:
    columns: list[str]
    rows: list[Row]


@dataclass(frozen=True)
class Target:
    """A figure that the project has set itself."""

    what: str
    measured: float
    least: float | None = None
    most: float | None = None

    def line(self) -> str:
        is_met = (self.least is None or self.measured >= self.least) and (
            self.most is None or self.measured <= self.most
        )
        bounds = {"at least": self.least, "at most": self.most}
        asked = " and ".join(f"{words} {bound:g}" for words, bound in bounds.items() if bound is not None)
        verdict = "met" if is_met else "**missed**"
        return f"- {self.what}: {figure(self.measured)}. The target of {asked} is {verdict}."


@dataclass(frozen=True)
class Result:
    tables: list[Table]
    targets: list[Target] = field(default_factory=list)


@dataclass(frozen=True)
class Machine:
    processor: str
    cores: int
    version: str
    date: str
    is_quick: bool


def machine(binary: Path, is_quick: bool) -> Machine:
    model = re.search(r"^model name\s*: (.+)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    version = execute([binary, "--version"], limit=30).output.strip()
    processor = model[1] if model else platform.machine()
    return Machine(processor, len(os.sched_getaffinity(0)), version, date.today().isoformat(), is_quick)


def figure(value: Cell) -> str:
    """A measurement has three significant digits, and a count all of them."""
    if isinstance(value, float) and value != 0:
        decimals = 2 - math.floor(math.log10(abs(float(f"{value:.3g}"))))
        return f"{round(value, decimals):,.{max(decimals, 0)}f}"
    return f"{value:,.0f}" if isinstance(value, int | float) else value or ""


def markdown(result: Result, machine: Machine) -> str:
    parts = []
    for table in result.tables:
        lines = [table.columns, ["---"] * len(table.columns), *(map(figure, row) for row in table.rows)]
        parts.append("\n".join(f"| {' | '.join(cells)} |" for cells in lines))
    if machine.is_quick:
        parts.append("This was a quick run, whose figures mean nothing.")
    elif result.targets:
        parts.append("\n".join(target.line() for target in result.targets))
    parts.append(
        f"Measured on {machine.date}: {machine.version}, {machine.processor}, {machine.cores} cores."
    )
    return "\n\n".join(parts)


def filled(page: Path, sections: dict[str, str]) -> str:
    """The page with each section between its markers, in place of what was there."""
    text = page.read_text(encoding="utf-8")
    for name, section in sections.items():
        opening, closing = f"<!-- {name} -->", f"<!-- /{name} -->"
        before, _, rest = text.partition(opening)
        _, found, after = rest.partition(closing)
        if not found:
            raise Failure(f"{page} has no place for {name}: add the lines {opening} and {closing}")
        text = f"{before}{opening}\n\n{section}\n\n{closing}{after}"
    return text


def fill(page: Path, sections: dict[str, str]) -> None:
    draft = page.with_name(f".{page.name}.new")
    draft.write_text(filled(page, sections), encoding="utf-8")
    draft.replace(page)
