/* Everything that one thread keeps between series. Two threads never share one. */
#ifndef WOLD_WORKSPACE_H
#define WOLD_WORKSPACE_H

#include "arena.h"
#include "fourier.h"
#include "wold.h"

/* Starts as all zeros. */
struct wold_workspace {
    wold_arena arena; /* reset at the start of each series */
    wold_arena kept;  /* for what must outlast that; whoever uses it resets it first */
    wold_fourier fourier;
    /* If set, asked every few hundredths of a second; nonzero ends the call with WOLD_INTERRUPTED.
     */
    int (*should_stop)(void *context);
    void *context;
    double unpolled_work;
    bool stopped;
};

/* Records about `operations` multiply-adds of work. Returns whether to give up. */
static inline bool wold_spend(wold_workspace *workspace, double operations) {
    workspace->unpolled_work += operations;
    if (workspace->unpolled_work > 5e7 && workspace->should_stop && !workspace->stopped) {
        workspace->unpolled_work = 0;
        workspace->stopped = workspace->should_stop(workspace->context);
    }
    return workspace->stopped;
}

/* Plans a transform that is about to be made. False if that was cut short. */
static inline bool wold_need_fourier(wold_workspace *workspace, int64_t length) {
    if (!wold_fourier_prepare(&workspace->fourier, length)) workspace->arena.failed = true;
    return !workspace->arena.failed && !wold_spend(workspace, 50 * (double)length);
}

/* WOLD_INTERRUPTED or WOLD_NO_MEMORY if either has happened, or else `status`. */
static inline wold_status wold_unless_cut_short(const wold_workspace *workspace,
                                                wold_status status) {
    return workspace->stopped        ? WOLD_INTERRUPTED
           : workspace->arena.failed ? WOLD_NO_MEMORY
                                     : status;
}

static inline void wold_workspace_release(wold_workspace *workspace) {
    wold_arena_free(&workspace->arena);
    wold_arena_free(&workspace->kept);
    wold_arena_free(&workspace->fourier.memory);
}

#endif
