#include "algebra.h"

#include <math.h>

void wold_cholesky(double *matrix, int n, int stride, double least) {
    for (int i = 0; i < n; i++) {
        double *row = matrix + i * stride;
        wold_solve_lower(matrix, i, stride, row);
        double pivot = row[i] - wold_dot(row, row, i);
        row[i] = pivot > least ? sqrt(pivot) : 0;
    }
}

void wold_solve_lower(const double *factor, int n, int stride, double *vector) {
    for (int i = 0; i < n; i++) {
        const double *row = factor + i * stride;
        vector[i] = row[i] > 0 ? (vector[i] - wold_dot(row, vector, i)) / row[i] : 0;
    }
}

void wold_solve_upper(const double *factor, int n, int stride, double *vector) {
    for (int i = n - 1; i >= 0; i--) {
        const double *row = factor + i * stride;
        vector[i] = row[i] > 0 ? vector[i] / row[i] : 0;
        wold_add_scaled(vector, -vector[i], row, i);
    }
}
