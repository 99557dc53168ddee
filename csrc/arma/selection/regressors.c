#include "regressors.h"

bool wold_drop_regressor(wold_kept_regressors *regressors, int column, wold_workspace *workspace) {
    const int64_t rows = regressors->data.length;
    const int before = regressors->kept;
    if (!regressors->places) {
        wold_arena_reset(&workspace->kept);
        regressors->places = wold_take(&workspace->kept, before, sizeof *regressors->places);
        regressors->matrix = wold_take_doubles(&workspace->kept, rows * before);
        if (workspace->kept.failed) return false;
        for (int c = 0; c < before; c++) regressors->places[c] = c;
    }
    const double *from = regressors->data.exog;
    double *to = regressors->matrix;
    for (int64_t t = 0; t < rows; t++) {
        for (int c = 0; c < before; c++) {
            if (c != column) *to++ = from[t * before + c];
        }
    }
    regressors->data.exog = regressors->matrix;
    regressors->kept--;
    for (int c = column; c < regressors->kept; c++)
        regressors->places[c] = regressors->places[c + 1];
    return true;
}

/* Each entry moves towards the end of its array, so the last goes first. */
static void move(double *array, int64_t from, int64_t to) {
    const double value = array[from];
    array[from] = 0;
    array[to] = value;
}

/* Among the errors and correlations, the mean comes before the regressors. */
static int place_after_mean(const wold_kept_regressors *regressors, int index) {
    return index == 0 ? 0 : 1 + regressors->places[index - 1];
}

void wold_restore_regressors(const wold_kept_regressors *regressors, wold_arima *model,
                             wold_fit *fit) {
    const int64_t narrow = 1 + regressors->kept, wide = 1 + regressors->given;
    model->regressors = regressors->given;
    if (narrow == wide) return;
    for (int c = regressors->kept; c < regressors->given; c++)
        model->beta[c] = fit->errors[1 + c] = 0;
    for (int64_t i = narrow * narrow; i < wide * wide; i++) fit->correlations[i] = 0;
    for (int i = regressors->kept; i >= 0; i--) {
        const int row = place_after_mean(regressors, i);
        if (i > 0) move(model->beta, i - 1, row - 1);
        move(fit->errors, i, row);
        for (int j = regressors->kept; j >= 0; j--)
            move(fit->correlations, i * narrow + j, row * wide + place_after_mean(regressors, j));
    }
}

wold_status wold_arima_fit_dropping(wold_workspace *workspace, wold_data data,
                                    wold_fit_method method, wold_arima *model, wold_fit *fit) {
    wold_kept_regressors regressors = {data, model->regressors, model->regressors};
    wold_status status = wold_arima_fit(workspace, data, method, model, fit);
    while (status == WOLD_COLLINEAR) {
        const bool dropped = wold_drop_regressor(&regressors, fit->culprit, workspace);
        model->regressors = regressors.kept;
        status = dropped ? wold_arima_fit(workspace, regressors.data, method, model, fit)
                         : WOLD_NO_MEMORY;
    }
    wold_restore_regressors(&regressors, model, fit);
    return status;
}
