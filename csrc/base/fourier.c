#include "fourier.h"

#include <math.h>
#include <string.h>

/* Bluestein's method costs two complex transforms, and the passes before and after them. */
static const double CHIRP_TRANSFORMS = 2.2;

static void take_zeros(wold_arena *arena, int64_t count, double *parts[2]) {
    for (int part = 0; part < 2; part++) {
        parts[part] = wold_take_doubles(arena, count + WOLD_MAX_LANES);
        if (parts[part]) memset(parts[part], 0, (size_t)(count + WOLD_MAX_LANES) * sizeof(double));
    }
}

/* How many outputs of the complex transform are needed. */
static int64_t chirp_outputs(const wold_fourier *fourier) {
    return fourier->size < fourier->length ? fourier->size : fourier->size / 2 + 1;
}

/* Bluestein's method. With chirp[t] = exp(-pi i t^2 / size), k t = (k^2 + t^2 - (k - t)^2) / 2
 * gives
 *
 *     X[k] = chirp[k] sum over t of (z[t] chirp[t]) conj(chirp[k - t]).
 *
 * That is a convolution, which can be done at the smooth length `padded`. */
static void plan_chirp(wold_fourier *fourier, const wold_root_table *table, int64_t padded) {
    wold_arena *arena = &fourier->memory;
    const int64_t size = fourier->size, outputs = chirp_outputs(fourier);
    const wold_root_table padded_table = wold_make_roots(arena, padded);
    wold_plan_fft(&fourier->plan, arena, &padded_table);
    take_zeros(arena, padded, fourier->response);
    take_zeros(arena, size, fourier->chirp);
    for (int part = 0; part < 2; part++) fourier->data[part] = wold_take_doubles(arena, padded);
    if (arena->failed) return;

    double **chirp = fourier->chirp, **response = fourier->response;
    const double inverse = 1 / (double)padded;
    int64_t square = 0; /* t^2 modulo 2 size */
    for (int64_t t = 0; t < size; t++) {
        double re, im;
        wold_get_root(table, square, &re, &im);
        chirp[0][t] = re;
        chirp[1][t] = im;
        if (t < outputs) {
            response[0][t] = re * inverse;
            response[1][t] = -im * inverse;
        }
        if (t > 0) {
            response[0][padded - t] = re * inverse;
            response[1][padded - t] = -im * inverse;
        }
        square += 2 * t + 1;
        if (square >= 2 * size) square -= 2 * size;
    }
    wold_kernels()->fft(&fourier->plan, response, NULL, padded);
    for (int64_t k = 0; k < padded; k++) response[1][k] = -response[1][k];
}

bool wold_fourier_prepare(wold_fourier *fourier, int64_t length) {
    if (fourier->length == length) return true;
    wold_arena *arena = &fourier->memory;
    wold_arena_reset(arena);
    const bool halved = length % 2 == 0 && length >= 4 * WOLD_MAX_LANES;
    const int64_t size = halved ? length / 2 : length;
    *fourier = (wold_fourier){*arena, length, size};
    const int64_t padded = wold_fast_length(2 * (size + chirp_outputs(fourier))) / 2;
    const wold_rectangle rectangle = wold_choose_rectangle(length);
    const bool by_chirp = rectangle.cost > CHIRP_TRANSFORMS * wold_cost_of_fft(padded);
    const wold_root_table table = wold_make_roots(arena, by_chirp ? 2 * size : length);
    if (halved) wold_plan_roots(&fourier->roots, arena, &table, size / 2);
    if (by_chirp) plan_chirp(fourier, &table, padded);
    else wold_plan_real_fft(&fourier->plan, arena, &table, rectangle.columns);
    if (arena->failed) fourier->length = 0;
    return !arena->failed;
}

bool wold_fourier_prepare_taper(wold_fourier *fourier, double share) {
    const int64_t n = fourier->length;
    const int64_t rise = (int64_t)(share * (double)n);
    if (fourier->taper && fourier->taper_share == share) return true;
    if (!fourier->taper) fourier->taper = wold_take_doubles(&fourier->memory, n);
    if (!fourier->taper) return false;
    fourier->taper_share = share;
    fourier->taper_squares = (double)(n - 2 * rise);
    for (int64_t t = rise; t < n - rise; t++) fourier->taper[t] = 1;
    for (int64_t t = 0; t < rise; t++) {
        double root = sin(WOLD_PI / 2 * ((double)t + 0.5) / (double)rise);
        double weight = root * root;
        fourier->taper[t] = fourier->taper[n - 1 - t] = weight;
        fourier->taper_squares += 2 * weight * weight;
    }
    return true;
}

/* The transform of the first `size` values of `data`, in place. */
static void convolve_with_chirp(wold_fourier *fourier) {
    const wold_kernel_table *kernels = wold_kernels();
    double *const *data = fourier->data;
    /* Swapping real and imaginary parts inverts a transform, and conjugates its multiplier. */
    double *const swapped[2] = {data[1], data[0]};
    kernels->fft(&fourier->plan, data, fourier->chirp, fourier->size);
    kernels->fft(&fourier->plan, swapped, fourier->response, fourier->plan.length);
    kernels->multiply_complex(data, fourier->chirp, chirp_outputs(fourier));
}

void wold_fourier_transform(wold_fourier *fourier, const wold_signal *signal, wold_ordinates *out) {
    const wold_kernel_table *kernels = wold_kernels();
    const int64_t length = fourier->length, size = fourier->size;
    if (!fourier->chirp[0]) {
        kernels->real_fft(&fourier->plan, signal, out);
    } else if (size < length) {
        kernels->split_pairs(signal, size, fourier->data);
        convolve_with_chirp(fourier);
        kernels->unfold_real(fourier->data, size, &fourier->roots, out);
    } else {
        kernels->read_real(signal, size, fourier->data);
        convolve_with_chirp(fourier);
        kernels->write_ordinates(fourier->data, length / 2 + 1, out);
    }
    if (out->im) { /* these two are real, but for rounding */
        out->im[0] = 0;
        if (length % 2 == 0) out->im[length / 2] = 0;
    }
}

void wold_fourier_lags(wold_fourier *fourier, const double *power, double *lags) {
    wold_kernels()->cosine_fft(&fourier->plan, power, lags);
}
