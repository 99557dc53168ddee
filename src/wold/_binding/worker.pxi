# Tasks, and the threads that run them.

cdef class Task:
    """Work for each series. One whose status already says "no result" is skipped."""

    cdef int32_t[::1] status

    def __len__(self):
        return self.status.shape[0]

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        return wold.WOLD_OK


cdef class Worker:
    """One thread's scratch memory."""

    cdef c.wold_workspace workspace
    cdef bint cancelled
    cdef object interruption

    def __cinit__(self):
        self.workspace.should_stop = should_stop
        self.workspace.context = <void *>self

    def __dealloc__(self):
        c.wold_workspace_release(&self.workspace)

    def cancel(self):
        """Make `run`, on whichever thread it is, return soon with its work unfinished."""
        self.cancelled = True

    def run(self, Task task not None, Py_ssize_t start, Py_ssize_t stop):
        cdef Py_ssize_t i
        cdef wold.wold_status status = wold.WOLD_OK
        with nogil:
            for i in range(start, stop):
                if task.status[i] < wold.WOLD_TOO_SHORT:
                    status = task.run(&self.workspace, i)
                    if status < 0 or c.wold_report_work(&self.workspace, 100):
                        break
                    if status != wold.WOLD_OK:
                        task.status[i] = status
        if self.interruption is not None:
            raise self.interruption
        if status == wold.WOLD_NO_MEMORY:
            raise MemoryError(f"not enough memory to work on the series at position {i}")


cdef int should_stop(void *context) noexcept with gil:
    cdef Worker worker = <Worker>context
    try:
        PyErr_CheckSignals()
    except BaseException as error:
        worker.interruption = error
        return True
    return worker.cancelled


cdef inline double *optional(double[::1] array, int64_t at) noexcept nogil:
    return NULL if array is None else &array[at]


cdef class Series:
    """A panel's buffer."""

    cdef const double[::1] values
    cdef const int64_t[::1] offsets

    def __init__(self, values, offsets):
        self.values, self.offsets = values, offsets

    def trim(self, int64_t[::1] first, int64_t[::1] end):
        """Find where each series begins and ends within its padding."""
        cdef Py_ssize_t i
        with nogil:
            for i in range(first.shape[0]):
                c.wold_trim(self.start(i), self.length(i), &first[i], &end[i])

    def most_missing(self, bint padding):
        """Return the most NaN in one series, with or without those at its ends."""
        cdef Py_ssize_t i
        cdef int64_t first, end, most = 0
        with nogil:
            for i in range(self.offsets.shape[0] - 1):
                first, end = 0, self.length(i)
                if not padding:
                    c.wold_trim(self.start(i), self.length(i), &first, &end)
                most = max(most, c.wold_count_nan(self.start(i) + first, end - first))
        return most

    cdef inline const double *start(self, Py_ssize_t i) noexcept nogil:
        return &self.values[self.offsets[i]]

    cdef inline int64_t length(self, Py_ssize_t i) noexcept nogil:
        return self.offsets[i + 1] - self.offsets[i]
