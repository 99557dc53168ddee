"""The correlogram: autocorrelations and partial autocorrelations with their bands."""

from typing import TYPE_CHECKING, Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wold._plots import marks
from wold._plots.sheet import Sheet, explain

if TYPE_CHECKING:
    from wold._second_order.bands import Correlogram


def correlogram(result: "Correlogram") -> Figure:
    if len(result.lags) == 1:
        raise ValueError("there is nothing to plot with nlags=0; ask for more lags")
    sheet = Sheet("Correlogram", result, most=4)
    for i, (left, right) in enumerate(sheet.grid(sheet.count, 2, sharey="row")):
        one = result[i]
        sheet.name(left, i)
        if one.status:
            explain(left, one.status)
            right.set_axis_off()
            continue
        for ax, values in (left, one.acf), (right, one.pacf):
            marks.bars_by_lag(ax, values)
        white_noise_band(left, one)
        band = one.pacf_band
        if (band == one.white_noise_band).all():
            white_noise_band(right, one)
        else:
            label = f"{marks.percent(one.level)} band for an AR(lag - 1)"
            marks.band_by_lag(right, band, color=marks.GREY, alpha=0.3, label=label)
        _bands_of_acf(left, one)
        left.set(xlabel="lag", ylabel="autocorrelation")
        right.set(xlabel="lag", ylabel="partial autocorrelation")
        right.tick_params(labelleft=True)
    return sheet.finish()


def white_noise_band(ax: Axes, one: "Correlogram") -> None:
    label = f"{marks.percent(one.level)} band for white noise"
    marks.band_by_lag(ax, one.white_noise_band, alpha=0.3, label=label)


def _bands_of_acf(ax: Axes, one: "Correlogram") -> None:
    lags, level = one.lags[1:], marks.percent(one.level)
    if one.model_acf is None:
        style: dict[str, Any] = {"color": marks.BLUE, "linestyle": "--", "linewidth": 1}
        marks.line(ax, lags, one.ma_band[1:], label=f"{level} band for an MA(lag - 1)", **style)
        marks.line(ax, lags, -one.ma_band[1:], **style)
    else:
        marks.line(ax, lags, one.model_acf[1:], color=marks.VERMILION, label="model")
        label = f"{level} band for the model"
        marks.band_by_lag(ax, one.model_band, one.model_acf, color=marks.VERMILION, label=label)
