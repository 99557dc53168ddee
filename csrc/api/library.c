/* The version, the statuses and workspaces. */
#include <stdlib.h>

#include "base/workspace.h"

#define TEXT(x) #x
#define DOTTED(major, minor, patch) TEXT(major) "." TEXT(minor) "." TEXT(patch)

const char *wold_version(void) {
    return DOTTED(WOLD_VERSION_MAJOR, WOLD_VERSION_MINOR, WOLD_VERSION_PATCH);
}

int wold_has_result(wold_status status) { return status >= WOLD_OK && status < WOLD_TOO_SHORT; }

const char *wold_status_text(wold_status status) {
    switch (status) {
    case WOLD_INVALID_MODEL:
        return "a coefficient is not finite, a variance is negative, or the model is not "
               "stationary";
    case WOLD_OVER_LIMIT:
        return "an order, a period, a lag or a horizon is past its limit in wold.h";
    case WOLD_INVALID_ARGUMENT:
        return "a pointer is null, a size or a period is too small, a struct lacks its size, or "
               "an option is unknown";
    case WOLD_INTERRUPTED:
        return "the call was interrupted";
    case WOLD_NO_MEMORY:
        return "there is not enough memory";
    case WOLD_OK:
        return "all is well";
    case WOLD_BOUNDARY:
        return "a root is next to the unit circle";
    case WOLD_NOT_CONVERGED:
        return "the search did not converge, so the result is the best point found";
    case WOLD_CONSTANT:
        return "nothing varies beyond rounding";
    case WOLD_TOO_SHORT:
        return "there are too few values";
    case WOLD_NON_FINITE:
        return "a value is infinite, or too large or too small to compute with";
    case WOLD_MISSING:
        return "values are missing where they are needed";
    case WOLD_COLLINEAR:
        return "a regressor adds nothing to the mean and the others once differenced, or "
               "autocovariances are not positive semi-definite";
    case WOLD_BAD_TIME:
        return "the time stamps are repeated or irregular";
    }
    return "an unknown status";
}

wold_workspace *wold_workspace_new(void) { return calloc(1, sizeof(wold_workspace)); }

void wold_workspace_free(wold_workspace *workspace) {
    if (workspace) wold_workspace_release(workspace);
    free(workspace);
}

void wold_workspace_set_interrupt(wold_workspace *workspace, int (*should_stop)(void *context),
                                  void *context) {
    if (workspace) {
        workspace->should_stop = should_stop;
        workspace->context = context;
    }
}
