/* Everything that one thread keeps between series. Two threads never share one. */
#ifndef WOLD_WORKSPACE_H
#define WOLD_WORKSPACE_H

#include "arena.h"
#include "fourier.h"
#include "subnormals.h"
#include "wold.h"

/* Starts as all zeros. */
struct wold_workspace {
    wold_arena arena; /* reset at the start of each series */
    wold_arena kept;  /* for what must outlast that; whoever uses it resets it first */
    wold_arena brief; /* reset for each evaluation of a likelihood whose needs vary */
    wold_fourier fourier;
    /* If set, asked every few hundredths of a second; nonzero ends the call
     * with WOLD_INTERRUPTED. */
    int (*should_stop)(void *context);
    void *context;
    double unpolled_work;
    bool stopped;
    bool flushing; /* subnormals, and so not in the caller's floating-point mode */
    unsigned callers_mode;
};

enum { WOLD_WORK_BETWEEN_POLLS = 50000000 };

/* These two go round a recursion that may decay into subnormals, and do not nest. */
static inline void wold_begin_flushing(wold_workspace *workspace) {
    workspace->callers_mode = wold_flush_subnormals();
    workspace->flushing = true;
}

static inline void wold_end_flushing(wold_workspace *workspace) {
    wold_restore_subnormals(workspace->callers_mode);
    workspace->flushing = false;
}

/* Records about `operations` multiply-adds of work. Returns whether to give up. */
static inline bool wold_report_work(wold_workspace *workspace, double operations) {
    workspace->unpolled_work += operations;
    if (workspace->unpolled_work > WOLD_WORK_BETWEEN_POLLS && workspace->should_stop &&
        !workspace->stopped) {
        const bool flushing = workspace->flushing;
        if (flushing)
            wold_end_flushing(workspace); /* the caller's code runs in the caller's mode */
        workspace->unpolled_work = 0;
        workspace->stopped = workspace->should_stop(workspace->context);
        if (flushing) wold_begin_flushing(workspace);
    }
    return workspace->stopped;
}

static inline bool wold_report_lane_work(void *workspace, double operations) {
    return wold_report_work(workspace, WOLD_MAX_LANES * operations);
}

/* The same for a kernel. */
static inline wold_interrupt wold_interrupt_of(wold_workspace *workspace) {
    return (wold_interrupt){wold_report_lane_work, workspace};
}

/* From the brief arena. Failure shows in the main arena. */
static inline void *wold_take_briefly(wold_workspace *workspace, int64_t count, size_t size) {
    void *memory = wold_take(&workspace->brief, count, size);
    if (!memory) workspace->arena.failed = true;
    return memory;
}

/* Plans a transform that is about to be made. False if that was cut short. */
static inline bool wold_need_fourier(wold_workspace *workspace, int64_t length) {
    if (!wold_fourier_prepare(&workspace->fourier, length)) workspace->arena.failed = true;
    return !workspace->arena.failed && !wold_report_work(workspace, 50 * (double)length);
}

/* A call is "cut short" by an interrupt, or when memory runs out. */
static inline bool wold_is_cut_short(const wold_workspace *workspace) {
    return workspace->stopped || workspace->arena.failed;
}

static inline wold_status wold_why_cut_short(const wold_workspace *workspace) {
    return workspace->stopped ? WOLD_INTERRUPTED : WOLD_NO_MEMORY;
}

static inline wold_status wold_unless_cut_short(const wold_workspace *workspace,
                                                wold_status status) {
    return wold_is_cut_short(workspace) ? wold_why_cut_short(workspace) : status;
}

static inline void wold_workspace_release(wold_workspace *workspace) {
    wold_arena_free(&workspace->arena);
    wold_arena_free(&workspace->kept);
    wold_arena_free(&workspace->brief);
    wold_arena_free(&workspace->fourier.memory);
}

#endif
