#include "station/vision/numeric.h"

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

/* By Cholesky's factors of the normal equations, of which only the lower half is kept. */
bool least_squares_solve(const struct least_squares *fit, double *solution)
{
    double lower[LEAST_SQUARES_MAX_TERMS][LEAST_SQUARES_MAX_TERMS] = {{0}};
    double x[LEAST_SQUARES_MAX_TERMS] = {0};
    for (int i = 0; i < fit->terms; i++) {
        x[i] = fit->right[i];
        for (int j = 0; j <= i; j++) {
            double sum = fit->normal[i][j];
            for (int k = 0; k < j; k++)
                sum -= lower[i][k] * lower[j][k];
            if (j == i && !(sum > SINGULAR_SHARE * fit->normal[i][i]))
                return false;
            lower[i][j] = j < i ? sum / lower[j][j] : sqrt(sum);
            x[i] = j < i ? x[i] - lower[i][j] * x[j] : x[i] / lower[i][i];
        }
    }
    for (int i = fit->terms - 1; i >= 0; i--) {
        for (int j = i + 1; j < fit->terms; j++)
            x[i] -= lower[j][i] * x[j];
        solution[i] = x[i] /= lower[i][i];
    }
    return true;
}
