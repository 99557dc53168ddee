#include <math.h>

#include "spectral.h"

wold_status wold_tapered_transform(wold_workspace *workspace, const double *values, int64_t length,
                                   double taper, wold_ordinates out) {
    wold_series series;
    wold_fourier *fourier = &workspace->fourier;
    wold_status status =
        wold_series_survey(&series, workspace, values, length, (wold_read_options){0, 1, NAN});
    if (status != WOLD_OK) return status;
    const double n = (double)series.n;
    if (!wold_need_fourier(workspace, series.n)) return wold_unless_cut_short(workspace, status);
    if (taper > 0 && !wold_fourier_prepare_taper(fourier, taper)) return WOLD_NO_MEMORY;

    wold_signal signal = {values + series.first, series.n, 1 / series.scale, -series.centre,
                          taper > 0 ? fourier->taper : NULL};
    signal.upcoming = values + length; /* the series of a batch lie end to end */
    out.scale = series.scale / sqrt(taper > 0 ? fourier->taper_squares : n);
    /* Values that are all equal would leave the transform of the mean's rounding error. */
    int64_t same = 1;
    while (same < series.n && signal.x[same] == signal.x[0]) same++;
    if (same == series.n) out.scale = 0;
    wold_fourier_transform(fourier, &signal, &out);
    if (!signal.taper) { /* all that the frequency 0 holds is the mean's rounding error */
        if (out.power) out.power[0] = 0;
        if (out.re) out.re[0] = 0;
    }
    bool may_overflow = out.power && series.scale > 1e140;
    if (may_overflow && !isfinite(wold_kernels()->survey(out.power, series.n / 2 + 1).sum)) {
        return WOLD_NON_FINITE;
    }
    return WOLD_OK;
}
