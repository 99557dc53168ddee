#include "matrix.h"

#include <math.h>
#include <string.h>

#include "algebra.h"

/* Enough for an eigenvalue of modulus 1 - 1e-9. */
enum { MOST_DOUBLINGS = 35 };
/* The terms that are left out are of the order of its square. */
#define NEGLIGIBLE_POWER 1e-9

void wold_multiply_shaped(wold_workspace *workspace, int rows, int inner, int columns,
                          const double *a, const double *b, double *product) {
    memset(product, 0, (size_t)rows * (size_t)columns * sizeof *product);
    for (int i = 0; i < rows && !wold_report_work(workspace, (double)inner * columns); i++) {
        for (int k = 0; k < inner; k++) {
            const double entry = a[i * inner + k];
            if (entry != 0) wold_add_scaled(product + i * columns, entry, b + k * columns, columns);
        }
    }
}

void wold_transpose(int r, const double *matrix, double *transposed) {
    for (int i = 0; i < r; i++) {
        for (int j = 0; j < r; j++) transposed[j * r + i] = matrix[i * r + j];
    }
}

void wold_set_identity(int r, double *matrix) {
    memset(matrix, 0, (size_t)r * (size_t)r * sizeof *matrix);
    for (int i = 0; i < r; i++) matrix[i * r + i] = 1;
}

static void swap_rows(int r, double *matrix, int a, int b) {
    for (int j = 0; j < r; j++) {
        const double held = matrix[a * r + j];
        matrix[a * r + j] = matrix[b * r + j];
        matrix[b * r + j] = held;
    }
}

double wold_invert(wold_workspace *workspace, int r, double *matrix, double *inverse) {
    double log_det = 0;
    wold_set_identity(r, inverse);
    for (int k = 0; k < r && !wold_report_work(workspace, 2.0 * r * r); k++) {
        int largest = k;
        for (int i = k + 1; i < r; i++) {
            if (fabs(matrix[i * r + k]) > fabs(matrix[largest * r + k])) largest = i;
        }
        swap_rows(r, matrix, k, largest);
        swap_rows(r, inverse, k, largest);
        const double pivot = matrix[k * r + k];
        log_det += log(fabs(pivot));
        for (int j = 0; j < r; j++) {
            matrix[k * r + j] /= pivot;
            inverse[k * r + j] /= pivot;
        }
        for (int i = 0; i < r; i++) {
            const double factor = -matrix[i * r + k];
            if (i == k || factor == 0) continue;
            wold_add_scaled(matrix + i * r + k, factor, matrix + k * r + k, r - k);
            wold_add_scaled(inverse + i * r, factor, inverse + k * r, r);
        }
    }
    return log_det;
}

int64_t wold_solve_lyapunov(wold_workspace *workspace, int r, const double *transition, double *sum,
                            double *scratch) {
    const int size = r * r;
    double *power = scratch, *product = power + size, *turned = product + size;
    memcpy(power, transition, (size_t)size * sizeof *power);
    for (int doublings = 0; doublings <= MOST_DOUBLINGS && !workspace->stopped; doublings++) {
        const double norm = sqrt(wold_dot(power, power, size));
        if (norm < NEGLIGIBLE_POWER) return INT64_C(1) << doublings;
        if (!isfinite(norm)) break;
        wold_multiply(workspace, r, power, sum, product);
        wold_transpose(r, product, turned);
        wold_multiply(workspace, r, power, turned, product);
        wold_add_scaled(sum, 1, product, size);
        wold_multiply(workspace, r, power, power, product);
        memcpy(power, product, (size_t)size * sizeof *power);
    }
    return 0;
}
