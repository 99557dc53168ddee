#include "fourier.h"

#include <math.h>
#include <string.h>

static void take_zeros(wold_arena *arena, int64_t count, double *parts[2]) {
    for (int part = 0; part < 2; part++) {
        parts[part] = wold_take_doubles(arena, count + WOLD_MAX_LANES);
        if (parts[part]) memset(parts[part], 0, (size_t)(count + WOLD_MAX_LANES) * sizeof(double));
    }
}

/* Since k t = (k^2 + t^2 - (k - t)^2) / 2, the transform is a convolution with a chirp, and that
 * can be done at a smooth length. */
static void plan_chirp(wold_fourier *fourier) {
    wold_arena *arena = &fourier->memory;
    const int64_t size = fourier->size, outputs = size < fourier->length ? size : size / 2 + 1;
    const int64_t padded = wold_fast_length(2 * (size + outputs)) / 2;
    wold_root_table table = wold_make_roots(arena, padded);
    wold_root_table half_turns = wold_make_roots(arena, 2 * size);
    wold_plan_fft(&fourier->plan, arena, padded, &table, padded);
    take_zeros(arena, padded, fourier->data);
    take_zeros(arena, padded, fourier->response);
    take_zeros(arena, size, fourier->chirp);
    if (arena->failed) return;
    for (int64_t t = 0, square = 0; t < size; square = (square + 2 * t++ + 1) % (2 * size)) {
        wold_get_root(&half_turns, square, fourier->chirp[0] + t, fourier->chirp[1] + t);
        for (int part = 0; part < 2; part++) {
            double value = (part ? -1 : 1) * fourier->chirp[part][t] / (double)padded;
            if (t < outputs) fourier->response[part][t] = value;
            if (t > 0) fourier->response[part][padded - t] = value;
        }
    }
    wold_kernels()->fft(&fourier->plan, fourier->response);
}

bool wold_fourier_prepare(wold_fourier *fourier, int64_t length) {
    if (fourier->length == length) return true;
    wold_arena *arena = &fourier->memory;
    wold_arena_reset(arena);
    bool halved = length % 2 == 0 && length >= 4 * WOLD_MAX_LANES;
    *fourier = (wold_fourier){*arena, length, halved ? length / 2 : length};
    wold_root_table table = wold_make_roots(arena, length);
    if (halved) wold_plan_roots(&fourier->roots, arena, &table, fourier->size / 2);
    if (wold_is_smooth(fourier->size)) {
        wold_plan_fft(&fourier->plan, arena, fourier->size, &table, length);
        for (int part = 0; part < 2; part++) {
            fourier->data[part] = wold_take_doubles(arena, fourier->size + WOLD_MAX_LANES);
        }
    } else {
        plan_chirp(fourier);
    }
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

static void transform_data(wold_fourier *fourier) {
    const wold_kernel_table *kernels = wold_kernels();
    double *const *data = fourier->data;
    const int64_t size = fourier->size, padded = fourier->plan.length;
    if (!fourier->chirp[0]) {
        kernels->fft(&fourier->plan, data);
        return;
    }
    for (int part = 0; part < 2; part++) {
        memset(data[part] + size, 0, (size_t)(padded - size) * sizeof(double));
    }
    kernels->multiply_complex(data, fourier->chirp, size);
    kernels->fft(&fourier->plan, data);
    kernels->multiply_complex(data, fourier->response, padded);
    kernels->fft(&fourier->plan, (double *[]){data[1], data[0]}); /* swapped parts invert it */
    kernels->multiply_complex(data, fourier->chirp, size < fourier->length ? size : size / 2 + 1);
}

void wold_fourier_transform(wold_fourier *fourier, const wold_signal *signal, wold_ordinates *out) {
    const wold_kernel_table *kernels = wold_kernels();
    const int64_t size = fourier->size;
    if (size < fourier->length) {
        kernels->split_pairs(signal, size, fourier->data);
        transform_data(fourier);
        kernels->unfold_real(fourier->data, size, &fourier->roots, out);
        return;
    }
    double *re = fourier->data[0], *im = fourier->data[1];
    for (int64_t t = 0; t < size; t++) {
        re[t] = wold_signal_at(signal, t);
        im[t] = 0;
    }
    transform_data(fourier);
    for (int64_t k = 0; k <= size / 2; k++) {
        double real = out->scale * re[k], imaginary = out->scale * im[k];
        if (out->power) out->power[k] = real * real + imaginary * imaginary;
        if (out->re) out->re[k] = real;
        if (out->im) out->im[k] = imaginary;
    }
}

void wold_fourier_lags(wold_fourier *fourier, const double *power, double *lags) {
    /* The power is even, so its transform is twice the real part of that of its first half, less
     * the two ends that this counts twice. */
    const wold_kernel_table *kernels = wold_kernels();
    const int64_t pairs = fourier->size;
    kernels->split_pairs(&(wold_signal){power, pairs + 1, 1}, pairs, fourier->data);
    fourier->data[0][0] /= 2;
    fourier->data[pairs % 2][pairs / 2] /= 2;
    transform_data(fourier);
    kernels->unfold_real(fourier->data, pairs, &fourier->roots,
                         &(wold_ordinates){1 / (double)pairs, .re = lags});
}
