import numpy as np

cimport wold


def rolling_forecasts(const double[::1] x, Py_ssize_t window):
    """Fit ARMA(1,1) to each window of x, and forecast the value after it. NaN if that fails."""
    if window < 1:
        raise ValueError(f"window must be at least 1, but is {window}")
    cdef double[::1] out = np.full(max(len(x) - window + 1, 0), np.nan)
    cdef double ar, ma
    cdef wold.wold_model model = wold.wold_default_model()
    model.p, model.q, model.ar, model.ma = 1, 1, &ar, &ma
    cdef wold.wold_workspace *workspace = wold.wold_workspace_new()
    cdef wold.wold_status status
    cdef Py_ssize_t t
    with nogil:
        for t in range(out.shape[0]):
            status = wold.wold_fit_arima(workspace, &model, &x[t], NULL, window, NULL, NULL)
            if wold.wold_has_result(status):
                wold.wold_forecast(workspace, &model, &x[t], NULL, window, NULL, 1, &out[t], NULL)
    wold.wold_workspace_free(workspace)
    return np.asarray(out)
