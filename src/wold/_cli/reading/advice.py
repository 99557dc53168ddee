"""Trying each remedy on the file, so that a refusal names only options that work."""

import warnings
from collections.abc import Callable

import numpy as np

from wold._base.errors import Hint, HintedText, Resample
from wold._base.types import Floats
from wold._cli.library_messages import as_options
from wold._cli.messages import UserError
from wold._cli.reading.options import Options
from wold._cli.reading.refusals import ROW_ORDER, Refusal, Remedy
from wold._cli.reading.time.mentions import BACKWARDS
from wold._panel import Panel
from wold._panel.access import bad_times, explain_time

Interpreter = Callable[[Options], tuple[Panel, list[str]]]

_LONGEST_CHAIN = 3  # remedies in a row, each for a fault that the one before uncovers
_MOST_CHOICES = 3
_YEARS = (1800, 2100)


def checked(refusal: Refusal, options: Options, interpret: Interpreter) -> Refusal:
    """Keep the remedies that give sound series, each with any others that it turns out to need."""
    trial = _Trial(interpret)
    with warnings.catch_warnings(action="ignore"):
        remedies = trial.working(refusal.remedies, options, _LONGEST_CHAIN)
    otherwise = refusal.otherwise or (trial.obstacle and f"and after that, {trial.obstacle}")
    return Refusal(refusal.problem, remedies[:_MOST_CHOICES], otherwise)


class _Trial:
    def __init__(self, interpret: Interpreter) -> None:
        self._interpret = interpret
        self.obstacle = ""  # the first fault met that no option mends

    def working(self, remedies: list[Remedy], options: Options, depth: int) -> list[Remedy]:
        return [whole for one in remedies if depth for whole in self._tried(one, options, depth)]

    def _tried(self, remedy: Remedy, options: Options, depth: int) -> list[Remedy]:
        try:
            more = options.with_more(remedy.options)
            if more == options:
                return []
            _require_sound(*self._interpret(more), more)
        except Refusal as refusal:
            # Row order would make what the first remedy says of the dates pointless.
            further = [r for r in refusal.remedies if r != ROW_ORDER or not more.date_order]
            if not (found := self.working(further, more, depth - 1)):
                self.obstacle = self.obstacle or refusal.problem
            return [remedy.followed_by(other) for other in found]
        except (UserError, ValueError) as error:
            self.obstacle = self.obstacle or str(error)
            return []
        return [remedy]


def _require_sound(panel: Panel, notes: list[str], options: Options) -> None:
    """Refuse series that would have no result, or whose result would be nonsense."""
    if BACKWARDS in notes:
        raise UserError(BACKWARDS)
    if len(panel) < 100 and any(map(_are_years, panel)) and not options.by_row:
        raise UserError("a column of years would be taken for a series")
    if (bad := bad_times(panel)).all():
        text = explain_time(panel, int(bad.argmax()))
        if not isinstance(text, HintedText):
            raise UserError(text)
        raise Refusal(text.before.partition(";")[0], [_for_hint(text.hint)])


def _for_hint(hint: Hint | Resample) -> Remedy:
    if isinstance(hint, Hint):
        return ROW_ORDER
    purposes = {"sum": "to add up the rows of each step", "mean": "to average each step's rows"}
    return Remedy(as_options(hint), purposes.get(hint.aggregate or "", "to even out the steps"))


def _are_years(values: Floats) -> bool:
    values = values[~np.isnan(values)]
    if values.size < 4 or not _YEARS[0] <= values.min() < values.max() <= _YEARS[1]:
        return False
    return bool(np.isin(np.diff(values), (-1, 0, 1)).mean() > 0.9)
