#include <string.h>

#include "spectral.h"

/* White noise of this share of acovf[0] must make a positive semi-definite sequence definite. */
static const double RIDGE = 1e-8;

static void recur(wold_workspace *workspace, const double *acovf, int64_t order, double *ar,
                  double *pacf, double *variances) {
    double *scratch = wold_take_doubles(&workspace->arena, order + 1);
    if (!scratch) return;

    wold_begin_flushing(workspace);
    wold_kernels()->levinson(wold_interrupt_of(workspace), acovf, order, ar, pacf, variances,
                             scratch);
    wold_end_flushing(workspace);
    wold_report_work(workspace, 300 * (double)order);
}

static wold_status classify_singular(wold_workspace *workspace, const double *acovf,
                                     int64_t order) {
    if (wold_kernels()->survey(acovf, order + 1).largest == 0) return WOLD_CONSTANT;
    const int64_t size = order + 1;
    double *noisy = wold_take_doubles(&workspace->arena, 4 * size);
    if (!noisy) return WOLD_NO_MEMORY;
    memcpy(noisy, acovf, (size_t)size * sizeof *noisy);
    noisy[0] *= 1 + RIDGE;
    recur(workspace, noisy, order, noisy + size, noisy + 2 * size, noisy + 3 * size);
    return !workspace->arena.failed && noisy[3 * size + order] > 0 ? WOLD_BOUNDARY : WOLD_COLLINEAR;
}

wold_status wold_solve_yule_walker(wold_workspace *workspace, const double *acovf, int64_t order,
                                   double *ar, double *pacf, double *variances) {
    wold_arena_reset(&workspace->arena);
    recur(workspace, acovf, order, ar, pacf, variances);
    if (wold_is_cut_short(workspace)) return wold_why_cut_short(workspace);
    if (acovf[0] > 0 && variances[order] > WOLD_NO_ERROR_VARIANCE * acovf[0]) return WOLD_OK;
    return wold_unless_cut_short(workspace, classify_singular(workspace, acovf, order));
}
