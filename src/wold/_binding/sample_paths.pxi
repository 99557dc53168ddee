# The task for csrc/arma/sample_paths.h.

cdef class ForecastErrors(Task):
    """Fills errors[i], shaped (paths, steps), from draws[i], shaped (paths, rank + steps)."""

    cdef Models models
    cdef const double[:, :, ::1] state, draws
    cdef double[:, :, ::1] errors

    def __init__(self, status, models, state, draws, errors):
        self.status, self.models, self.state = status, models, state
        self.draws, self.errors = draws, errors

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model = self.models.at(i)
        cdef c.wold_state state = state_of(self.state, i)
        return c.wold_arima_forecast_errors(
            workspace, &model, &state, &self.draws[i, 0, 0], self.errors.shape[1],
            self.errors.shape[2], &self.errors[i, 0, 0])
