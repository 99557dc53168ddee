/* The value and gradient of minus twice the log-likelihood in varma.h, less n q log(2 pi). */
#ifndef WOLD_VARMA_LIKELIHOOD_H
#define WOLD_VARMA_LIKELIHOOD_H

#include "varma.h"

/* What an evaluation leaves for the gradient. varma_likelihood.c defines the letters. */
typedef struct {
    wold_workspace *workspace;
    wold_varma_sample sample;
    int blocks;   /* the highest lag, or 1 */
    int r;        /* q blocks, the size of the state */
    int width;    /* of a row of coefficients */
    int64_t span; /* the steps after which the start is forgotten, or n */
    const double *point;

    double *sigma, *precision; /* q by q */
    double *mean;              /* q */
    double *u, *start;         /* r */
    /* r by r */
    double *transition, *feedback, *gain; /* T, F, and K beside columns of zeros */
    double *prior, *gram;                 /* P and G */
    double *shrinkage, *posterior;        /* N and V */
    double *memory;                       /* X = F X F' + I */
    /* Paths: each is q rows, which are n apart. */
    double *centred, *errors;
    double *impulses, *levels; /* q paths each: h and C */

    double *paths[2], *squares[3], *lyapunov, *cross, *normal, *sigma_slope; /* scratch */
} wold_varma_likelihood;

/* False if memory ran out. */
bool wold_varma_init(wold_varma_likelihood *likelihood, wold_workspace *workspace,
                     const wold_varma_sample *sample);

/* Infinite unless the model is stationary and invertible, and L has a positive diagonal. */
double wold_varma_deviance(wold_varma_likelihood *likelihood, const double *point);

/* The rest are for the point that wold_varma_deviance saw last, if that was finite. */

/* log trace X, which grows like -log(1 - modulus) as an inverse MA root nears the unit circle. */
double wold_varma_barrier(const wold_varma_likelihood *likelihood);

/* Sets `gradient` to that of the deviance plus `weight` times the barrier. */
void wold_varma_gradient(wold_varma_likelihood *likelihood, double weight, double *gradient);

#endif
