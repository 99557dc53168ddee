"""The options that say which ARIMA model to fit, for `fit`, `forecast` and `backtest`."""

import argparse
import re
from collections.abc import Callable
from functools import partial
from typing import Any

import wold
from wold._arima.access import description_of
from wold._arima.order import read_order
from wold._arima.seasons import read_period, read_seasonal_order
from wold._base import limits
from wold._cli import choices, options, report, series
from wold._cli.library_messages import in_command_terms
from wold._cli.messages import UsageError, remark

Estimator = Callable[..., wold.ArimaFit]


def add_options(parser: argparse.ArgumentParser, *, combines: bool, saves: bool = True) -> None:
    """`combines` says that the command uses `auto_forecast` unless a single fit is asked for."""
    if combines:
        default = "those found in each series; for one model, that of the time stamps"
        description = (
            "Several models are combined for each series, unless one of these options other than "
            "--period asks for a single one."
        )
    else:
        default = "that of the time stamps, unless --order is given"
        description = "Without --order and --seasonal, a model is chosen for each series."
    group = parser.add_argument_group("model", description)
    add_period(group, default)
    add = group.add_argument
    add(
        "--criterion",
        metavar="NAME",
        choices=("aicc", "aic", "bic"),
        help="what the choice minimises: aicc (the default), aic or bic",
    )
    add(
        "--order",
        metavar="p,d,q",
        type=_order,
        help="the AR order, differences and MA order, such as 2,0,1; "
        "p and q may list the lags to estimate, as in '[1,22],0,0'",
    )
    add(
        "--seasonal",
        metavar="P,D,Q,N",
        type=_seasonal,
        action="append",
        help="the same for a season of N steps, such as 0,1,1,24; repeat it for several seasons",
    )
    add(
        "--mean",
        action=argparse.BooleanOptionalAction,
        help="with --order: whether to estimate a mean, which is a drift when d = 1 "
        "(default: if there are no differences)",
    )
    if saves:
        add("--save", metavar="FILE", help="save the fit, for a later wold forecast FILE")


def add_period(parser: "argparse._ActionsContainer", default: str) -> None:
    parser.add_argument(
        "--period",
        metavar="N",
        type=_periods,
        help="the steps in a season, such as 12 for months, or in each of several, such as 24,168; "
        f"1 is no season (default: {default})",
    )


def wants_single_fit(args: argparse.Namespace) -> bool:
    given = args.order, args.seasonal, args.criterion, args.mean, getattr(args, "save", None)
    return any(option is not None for option in given)


def seasons_to_combine(args: argparse.Namespace) -> list[float] | None:
    """Check --period for the functions that take any seasons, or find them if given None."""
    periods: list[float] | None = args.period
    if periods is not None and len(periods) > limits.SEASONS:
        raise UsageError(f"--period takes at most {limits.SEASONS} seasons, but has {len(periods)}")
    return periods


def read_for_fit(args: argparse.Namespace) -> tuple[wold.Panel, Estimator]:
    """Check the options, and return the series and the function that fits them."""
    try:
        estimate = _estimator(args)
    except ValueError as error:
        raise UsageError(in_command_terms(error)) from None
    panel = series.read(args)
    if args.order is None and args.seasonal is None and args.period is None:
        estimate = partial(estimate, period=choices.period_from_stamps(panel))
    if args.order is None and args.seasonal is not None:
        remark("--seasonal without --order takes --order 0,0,0; --period alone chooses all orders")
    return panel, estimate


def fit_input(args: argparse.Namespace) -> tuple[wold.Panel, wold.ArimaFit]:
    """Read the series, fit them, and save the fit if that is asked for."""
    panel, estimate = read_for_fit(args)
    fit = estimate(panel, **series.batch_settings(args, len(panel)))
    if args.order is None and args.seasonal is None:
        choices.tell_orders(fit)
    if args.save is not None and series.any_result(fit):
        fit.save(args.save)
        report.confirm(args.save)
    return panel, fit


def name_of(fit: wold.ArimaFit) -> str:
    """Name the model, with the orders chosen if there is one series."""
    return description_of(fit[0] if len(fit) == 1 else fit)


def _estimator(args: argparse.Namespace) -> Estimator:
    if fractions := [period for period in args.period or () if period % 1]:
        raise UsageError(f"--period must be whole for a single model, but has {fractions[0]:g}")
    if args.order is None and args.seasonal is None:
        if args.mean is not None:
            raise UsageError("--mean and --no-mean need --order; an automatic model decides itself")
        period = read_period(_one_or_list(args.period or [1]))
        return partial(wold.auto_arima, period=period, criterion=args.criterion or "aicc")
    if args.criterion is not None:
        raise UsageError(
            "--criterion chooses the orders, so leave out it, or --order and --seasonal"
        )
    seasonal_order = read_seasonal_order(_seasonal_order(args.seasonal, args.period))
    order = read_order(args.order or (0, 0, 0))
    return partial(
        wold.fit_arima, order=order, seasonal_order=seasonal_order, include_mean=args.mean
    )


def _seasonal_order(seasons: list[list[int]] | None, periods: list[int] | None) -> Any:
    """Join each --seasonal to its period: its own fourth number, or one of --period."""
    if seasons is None:
        if periods not in (None, [1]):
            raise UsageError(
                f"--period does nothing with --order alone; add --seasonal, such as "
                f"0,1,1,{periods[-1]}, or leave out --order to have the orders chosen"
            )
        return None
    if len(periods or []) < 2 or all(len(season) == 4 for season in seasons):
        # As with any option, a later --seasonal for the same period overrides an earlier one.
        seasons = list({tuple(season[3:] or periods or []): season for season in seasons}.values())
    own = [season[3] for season in seasons if len(season) == 4]
    if len(own) == len(seasons):
        if periods is not None and sorted(periods) != sorted(own):
            raise UsageError(
                f"--seasonal has the period {_joined(own)}, but --period is {_joined(periods)}"
            )
        return _one_or_list(seasons)
    if periods is None or own:
        raise UsageError("--seasonal needs the period as a fourth number, as in 0,1,1,24")
    if len(periods) != len(seasons):
        raise UsageError(
            f"--period {_joined(periods)} needs one --seasonal for each period, in the same order, "
            f"but there {'is 1' if len(seasons) == 1 else f'are {len(seasons)}'}"
        )
    return _one_or_list([[*season, n] for season, n in zip(seasons, periods, strict=True)])


def _one_or_list(values: list[Any]) -> Any:
    return values[0] if len(values) == 1 else values


def _joined(periods: list[int]) -> str:
    return ",".join(map(str, periods))


def _periods(text: str) -> list[float]:
    """Read whole periods as integers. Those with a fraction, such as 365.25, begin at 2."""
    periods: list[float] = []
    for part in text.split(","):
        if re.fullmatch(r"\s*\d{1,15}\.\d+\s*", part) and (period := float(part)) >= 2:
            periods.append(period if period % 1 else int(period))
        else:
            periods.append(options.whole_number(1)(part))
    return periods


def _order(text: str) -> list[Any]:
    order = options.numbers_and_lists(text)
    if len(order) != 3 or isinstance(order[1], list):
        raise options.refuse(text, "p,d,q, such as 2,0,1")
    return order


def _seasonal(text: str) -> list[int]:
    order = options.numbers_and_lists(text)
    if len(order) not in (3, 4) or "[" in text:
        raise options.refuse(text, "P,D,Q and the period, such as 0,1,1,24")
    return order
