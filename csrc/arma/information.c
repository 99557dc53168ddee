/* The scores of a factor's AR and MA coefficients are lags of e / phi(B) and e / theta(B). Both are
 * filters of z = e / (phi(B) theta(B)), so the factor's information is S G S', where G is the
 * covariance matrix of p + q values of z and S is the Sylvester matrix of theta and phi. */
#include "information.h"

#include <math.h>
#include <string.h>

#include "arima.h"
#include "base/algebra.h"
#include "base/matrix.h"

/* An inverse of a matrix with entries near 1 is all rounding if it reaches this. */
static const double LARGEST_INVERSE = 1e13;
/* A sum over two factors' impulse responses ends when the next terms are this share of the first,
 * which takes this many doublings only for roots on the unit circle. */
static const double NEGLIGIBLE_TERMS = 1e-17;
enum { MOST_DOUBLINGS = 50 };

/* Scratch matrices, each with room for a square of all the coefficients and one value more. */
enum { SCRATCH_MATRICES = 6 };
typedef double *scratch[SCRATCH_MATRICES];

static bool take_scratch(wold_workspace *workspace, int side, scratch matrices) {
    for (int i = 0; i < SCRATCH_MATRICES; i++)
        matrices[i] = wold_take_doubles(&workspace->brief, side * side + 1);
    return !workspace->brief.failed;
}

static int size_of(wold_arma arma) { return arma.p + arma.q; }

static double largest_entry(const double *values, int count) {
    double largest = 0;
    for (int i = 0; i < count; i++) {
        if (isnan(values[i])) return NAN;
        largest = fmax(largest, fabs(values[i]));
    }
    return largest;
}

/* Destroys `matrix`. False if it is singular to rounding. */
static bool invert(wold_workspace *workspace, int side, double *matrix, double *inverse) {
    wold_invert(workspace, side, matrix, inverse);
    return largest_entry(inverse, side * side) < LARGEST_INVERSE;
}

/* The rows are p shifts of theta, and then q shifts of phi. */
static void make_sylvester(wold_arma arma, double *matrix) {
    const int r = size_of(arma);
    memset(matrix, 0, (size_t)(r * r) * sizeof *matrix);
    for (int i = 0; i < r; i++) {
        const bool of_ar = i < arma.p;
        double *row = matrix + i * r + (of_ar ? i : i - arma.p);
        row[0] = 1;
        for (int k = 0; k < (of_ar ? arma.q : arma.p); k++)
            row[k + 1] = of_ar ? arma.ma[k] : -arma.ar[k];
    }
}

/* The coefficients of phi theta, from lag 0. */
static void multiply_sides(wold_arma arma, double *both) {
    both[0] = 1;
    for (int k = 0; k < arma.p; k++) both[k + 1] = -arma.ar[k];
    wold_multiply_polynomial(both + 1, arma.p, arma.ma, arma.q, WOLD_MA);
}

/* Leaves a factor's own block in s[0]. */
static wold_status find_own_block(wold_workspace *workspace, wold_arma arma, scratch s) {
    const int r = size_of(arma);
    double *both = s[1], *acovf = s[2], *sylvester = s[3], *toeplitz = s[4], *half = s[5];
    multiply_sides(arma, both);
    for (int k = 1; k <= r; k++) both[k] = -both[k];
    const wold_status status =
        wold_arima_acovf(workspace, &(wold_arima){.regular = {r, 0, both + 1}}, r, acovf);
    if (status != WOLD_OK) return status;
    for (int i = 0; i < r; i++) {
        for (int j = 0; j < r; j++) toeplitz[i * r + j] = acovf[i > j ? i - j : j - i];
    }
    make_sylvester(arma, sylvester);
    wold_multiply(workspace, r, sylvester, toeplitz, half);
    wold_transpose(r, half, toeplitz);
    wold_multiply(workspace, r, sylvester, toeplitz, s[0]);
    return WOLD_OK;
}

/* The matrix A that moves the impulse responses of a factor's scores on by one of its periods. */
static void make_companion(wold_arma arma, double *matrix) {
    const int r = size_of(arma);
    memset(matrix, 0, (size_t)(r * r) * sizeof *matrix);
    for (int i = 1; i < r; i++) matrix[i * r + i - 1] = i != arma.p;
    for (int k = 0; k < arma.p; k++) matrix[k] = arma.ar[k];
    for (int k = 0; k < arma.q; k++) matrix[arma.p * r + arma.p + k] = -arma.ma[k];
}

/* Sets `power` to A^steps, and `response` to the scores' response after that many periods. */
static void advance(wold_workspace *workspace, wold_arma arma, int64_t steps, double *power,
                    double *response, double *square, double *product) {
    const int r = size_of(arma);
    const size_t bytes = (size_t)(r * r) * sizeof *power;
    wold_set_identity(r, power);
    make_companion(arma, square);
    for (int64_t left = steps - 1; left > 0; left /= 2) {
        if (left % 2) {
            wold_multiply(workspace, r, square, power, product);
            memcpy(power, product, bytes);
        }
        wold_multiply(workspace, r, square, square, product);
        memcpy(square, product, bytes);
    }
    for (int i = 0; i < r; i++)
        response[i] = (arma.p ? power[i * r] : 0) + (arma.q ? power[i * r + arma.p] : 0);
    make_companion(arma, square);
    wold_multiply(workspace, r, square, power, product);
    memcpy(power, product, bytes);
}

/* Leaves in s[0] the covariances of the scores of factor f with those of factor g. Both respond to
 * an impulse only at multiples of their periods' least common multiple, so this is the sum of the
 * outer products of their responses there. Each pass doubles the number of terms. */
static void find_cross_block(wold_workspace *workspace, const wold_arima *model, int f, int g,
                             scratch s) {
    const wold_arma first = wold_factor(model, f), second = wold_factor(model, g);
    const int m = size_of(first), n = size_of(second);
    const int of_first = wold_factor_period(model, f), of_second = wold_factor_period(model, g);
    const int common = wold_common_divisor(of_first, of_second);
    double *sum = s[0], *left = s[1], *right = s[2], *responses = s[3], *half = s[4], *next = s[5];
    advance(workspace, second, of_first / common, left, responses + m, half, next);
    wold_transpose(n, left, right);
    advance(workspace, first, of_second / common, left, responses, half, next);
    wold_multiply_shaped(workspace, m, 1, n, responses, responses + m, sum);
    for (int pass = 0; pass < MOST_DOUBLINGS && !workspace->stopped; pass++) {
        wold_multiply_shaped(workspace, m, m, n, left, sum, half);
        wold_multiply_shaped(workspace, m, n, n, half, right, next);
        wold_add_scaled(sum, 1, next, m * n);
        if (!(largest_entry(left, m * m) * largest_entry(right, n * n) > NEGLIGIBLE_TERMS)) break;
        wold_multiply(workspace, m, left, left, next);
        memcpy(left, next, (size_t)(m * m) * sizeof *next);
        wold_multiply(workspace, n, right, right, next);
        memcpy(right, next, (size_t)(n * n) * sizeof *next);
    }
}

static wold_status fill_information(wold_workspace *workspace, const wold_arima *model, scratch s,
                                    double *matrix) {
    const int side = wold_lag_count(model);
    for (int f = 0, top = 0; f < wold_factor_count(model); f++) {
        const int rows = size_of(wold_factor(model, f));
        for (int g = f, left = top; rows > 0 && g < wold_factor_count(model); g++) {
            const int columns = size_of(wold_factor(model, g));
            if (g == f) {
                const wold_status status = find_own_block(workspace, wold_factor(model, f), s);
                if (status != WOLD_OK) return status;
            } else if (columns > 0) {
                find_cross_block(workspace, model, f, g, s);
            }
            if (workspace->stopped) return WOLD_INTERRUPTED;
            for (int i = 0; i < rows; i++) {
                for (int j = 0; j < columns; j++)
                    matrix[(top + i) * side + left + j] = matrix[(left + j) * side + top + i] =
                        s[0][i * columns + j];
            }
            left += columns;
        }
        top += rows;
    }
    return WOLD_OK;
}

wold_status wold_information(wold_workspace *workspace, const wold_arima *model, double *matrix) {
    scratch s;
    wold_arena_reset(&workspace->brief);
    if (!take_scratch(workspace, wold_lag_count(model), s)) return WOLD_NO_MEMORY;
    return fill_information(workspace, model, s, matrix);
}

/* The inverse of G is a polynomial in the coefficients (Gohberg and Semencul), so for one factor
 * only S is inverted, and the result stays accurate up to the unit circle. False if phi and theta
 * share a root. */
static bool invert_one_factor(wold_workspace *workspace, wold_arma arma, scratch s,
                              double *covariance) {
    const int r = size_of(arma);
    double *inverse = s[0], *both = s[1], *shifts = s[2], *root = s[3], *turned = s[4];
    make_sylvester(arma, shifts);
    if (!invert(workspace, r, shifts, inverse)) return false;
    multiply_sides(arma, both);
    for (int backwards = 0; backwards < 2; backwards++) {
        for (int i = 0; i < r; i++) {
            for (int j = 0; j < r; j++)
                shifts[i * r + j] = j < i ? 0 : both[backwards ? r - (j - i) : j - i];
        }
        wold_multiply(workspace, r, shifts, inverse, root);
        wold_transpose(r, root, turned);
        wold_multiply(workspace, r, turned, root, backwards ? s[5] : covariance);
    }
    wold_add_scaled(covariance, -1, s[5], r * r);
    return true;
}

typedef enum { FIXED, FREE, ON_CIRCLE } role;

/* Inverts the free rows and columns of `matrix` in place; the others become 0. */
static bool invert_where_free(wold_workspace *workspace, int side, const role *roles, scratch s,
                              double *matrix) {
    double *scales = s[0], *scaled = s[1];
    for (int i = 0; i < side; i++)
        scales[i] = roles[i] == FREE ? 1 / sqrt(matrix[i * side + i]) : 0;
    for (int i = 0; i < side; i++) {
        for (int j = 0; j < side; j++) {
            const bool free = roles[i] == FREE && roles[j] == FREE;
            scaled[i * side + j] = free ? matrix[i * side + j] * scales[i] * scales[j] : i == j;
        }
    }
    if (!invert(workspace, side, scaled, matrix)) return false;
    for (int i = 0; i < side * side; i++) matrix[i] *= scales[i / side] * scales[i % side];
    return true;
}

/* Gives each coefficient its role. A polynomial with a root on the unit circle counts as known, and
 * is set to 0 in `model`. */
static void assign_roles(wold_arima *model, const unsigned char *estimated, role *roles) {
    for (int which = 0, at = 0; which < 2 * wold_factor_count(model); which++) {
        const wold_arma arma = wold_factor(model, which / 2);
        const bool is_ar = which % 2 == 0;
        double *coefficients = is_ar ? arma.ar : arma.ma;
        const int order = is_ar ? arma.p : arma.q;
        const bool off_circle =
            wold_roots_beyond(coefficients, order, is_ar ? WOLD_AR : WOLD_MA, WOLD_BOUNDARY_RADIUS);
        for (int k = 0; k < order; k++, at++) {
            roles[at] = estimated && !estimated[at] ? FIXED : off_circle ? FREE : ON_CIRCLE;
            if (!off_circle) coefficients[k] = 0;
        }
    }
}

wold_status wold_lag_covariance(wold_workspace *workspace, const wold_arima *model,
                                const unsigned char *estimated, double *covariance) {
    const int side = wold_lag_count(model);
    scratch s;
    wold_arena_reset(&workspace->brief);
    wold_arima off_circle = wold_arima_like(model, &workspace->brief);
    role *roles = wold_take(&workspace->brief, side, sizeof *roles);
    if (!take_scratch(workspace, side, s)) return WOLD_NO_MEMORY;
    wold_copy_lags(&off_circle, model);
    assign_roles(&off_circle, estimated, roles);

    bool all_estimated = true, regular;
    for (int i = 0; i < side; i++) all_estimated = all_estimated && roles[i] != FIXED;
    if (all_estimated && !wold_has_seasonal_lags(model)) {
        regular = invert_one_factor(workspace, model->regular, s, covariance);
    } else {
        const wold_status status = fill_information(workspace, &off_circle, s, covariance);
        if (status != WOLD_OK) return status;
        regular = invert_where_free(workspace, side, roles, s, covariance);
    }
    if (workspace->stopped) return WOLD_INTERRUPTED;

    /* A variance that is not positive also means that the information is singular to rounding. */
    for (int i = 0; i < side; i++)
        regular = regular && (roles[i] != FREE || covariance[i * side + i] > 0);
    for (int i = 0; i < side * side; i++) {
        const role row = roles[i / side], column = roles[i % side];
        if (row == ON_CIRCLE || column == ON_CIRCLE) covariance[i] = NAN;
        else if (row == FIXED || column == FIXED) covariance[i] = 0;
        else if (!regular) covariance[i] = INFINITY;
    }
    return WOLD_OK;
}
