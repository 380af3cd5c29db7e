#include "station/vision/view/numeric.h"
#include "base/opencv_c/solve.h"

#define SIGMA_PER_MEDIAN_SIZE 1.4826f
#define SINGULAR_SHARE 1e-13

/* Hoare's selection. */
static float select_rank(float *values, ptrdiff_t count, ptrdiff_t rank)
{
    ptrdiff_t low = 0, high = count - 1;
    while (low < high) {
        float pivot = values[rank];
        ptrdiff_t i = low, j = high;
        while (i <= j) {
            while (values[i] < pivot)
                i++;
            while (pivot < values[j])
                j--;
            if (i <= j) {
                float held = values[i];
                values[i++] = values[j];
                values[j--] = held;
            }
        }
        if (j < rank)
            low = i;
        if (rank < i)
            high = j;
    }
    return values[rank];
}

float quantile_of(float *values, size_t count, double share)
{
    if (!count)
        return 0;
    return select_rank(values, (ptrdiff_t)count, lround(share * (double)(count - 1)));
}

float median_of(float *values, size_t count)
{
    return quantile_of(values, count, 0.5);
}

float known_quantile_of(float *values, size_t count, double share)
{
    size_t known = 0;
    for (size_t i = 0; i < count; i++)
        if (!isnan(values[i]))
            values[known++] = values[i];
    return known ? quantile_of(values, known, share) : NAN;
}

float robust_sigma_of(float *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        values[i] = fabsf(values[i]);
    return SIGMA_PER_MEDIAN_SIZE * median_of(values, count);
}

void least_squares_add(struct least_squares *fit, const double *row, double value, double weight)
{
    for (int i = 0; i < fit->terms; i++) {
        double weighted = row[i] * weight;
        for (int j = 0; j <= i; j++)
            fit->normal[i][j] += weighted * row[j];
        fit->right[i] += weighted * value;
    }
}

void least_squares_hold(struct least_squares *fit, int term, double value, double weight)
{
    fit->normal[term][term] += weight;
    fit->right[term] += weight * value;
}

bool least_squares_solve(const struct least_squares *fit, double *solution)
{
    /* With each term scaled to 1, what rounding alone keeps from being singular is refused. */
    int count = fit->terms;
    double matrix[LEAST_SQUARES_MAX_TERMS * LEAST_SQUARES_MAX_TERMS];
    double scales[LEAST_SQUARES_MAX_TERMS], right[COUNT_OF(scales)], x[COUNT_OF(scales)];
    for (int i = 0; i < count; i++) {
        scales[i] = 1 / sqrt(fit->normal[i][i]);
        right[i] = fit->right[i] * scales[i];
        if (!isfinite(scales[i] + right[i]))
            return false;
        for (int j = 0; j < i; j++)
            matrix[i * count + j] = matrix[j * count + i] =
                fit->normal[i][j] * scales[i] * scales[j];
        matrix[i * count + i] = 1 - SINGULAR_SHARE;
    }
    if (!ocv_solve(ocv_view(matrix, count, count, 1, OCV_F64),
                   ocv_view(right, 1, count, 1, OCV_F64), ocv_view(x, 1, count, 1, OCV_F64)))
        return false;
    for (int i = 0; i < count; i++)
        solution[i] = x[i] * scales[i];
    return true;
}
