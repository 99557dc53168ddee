/* What the functions of wold.h that fit one series share with those that fit a batch. */
#ifndef WOLD_API_FIT_H
#define WOLD_API_FIT_H

#include "model.h"

typedef struct {
    wold_given_model model;
    bool automatic;
    wold_criterion criterion; /* if automatic */
    wold_fit_method method;   /* if not */
} wold_fit_plan;

wold_status wold_plan_fit(const wold_model *given, const wold_fit_options *options,
                          wold_fit_plan *plan);
wold_status wold_plan_auto(const wold_model *given, const wold_auto_options *options,
                           wold_fit_plan *plan);

/* `model` has the plan's orders, and arrays for them. Scratch comes from the call's buffers. */
wold_status wold_fit_by_plan(wold_call *call, const wold_fit_plan *plan, wold_data data,
                             wold_arima *model, wold_fit_result *result);

#endif
