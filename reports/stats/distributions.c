#include "reports/stats/distributions.h"

#include <math.h>

#define FRACTION_MAX_TERMS 100000
#define FRACTION_PRECISION 1e-15
#define FRACTION_FLOOR 1e-300
#define BISECTIONS 64

/* d2 keeps the three places of the standard tables, so that figures equal other tools'. */
static const struct {
    double d2;
    double d3;
} ranges[RANGE_MAX_SIZE - 1] = {
    {1.128, 0.8525033}, {1.693, 0.8883697}, {2.059, 0.8798108}, {2.326, 0.8640855},
    {2.534, 0.8480442}, {2.704, 0.8332108}, {2.847, 0.8198378}, {2.970, 0.8078413},
    {3.078, 0.7970584}, {3.173, 0.7873230}, {3.258, 0.7784873}, {3.336, 0.7704257},
    {3.407, 0.7630330}, {3.472, 0.7562217}, {3.532, 0.7499188}, {3.588, 0.7440627},
    {3.640, 0.7386021}, {3.689, 0.7334929}, {3.735, 0.7286980}, {3.778, 0.7241851},
    {3.819, 0.7199267}, {3.858, 0.7158987}, {3.895, 0.7120802}, {3.931, 0.7084528},
};

double constant_d2(size_t size)
{
    return size >= 2 && size <= RANGE_MAX_SIZE ? ranges[size - 2].d2 : NAN;
}

double constant_d3(size_t size)
{
    return size >= 2 && size <= RANGE_MAX_SIZE ? ranges[size - 2].d3 : NAN;
}

/* lgamma itself writes to a global, and dashboards run on several threads. */
static double log_gamma(double x)
{
    int sign;
    return lgamma_r(x, &sign);
}

double constant_c4(size_t size)
{
    double n = (double)size;
    return size < 2 ? NAN : sqrt(2 / (n - 1)) * exp(log_gamma(n / 2) - log_gamma((n - 1) / 2));
}

static double off_zero(double value)
{
    return fabs(value) < FRACTION_FLOOR ? FRACTION_FLOOR : value;
}

/* The continued fraction of DLMF 8.17.22 by Lentz's method; it converges fast below the mean. */
static double beta_lower_side(double x, double a, double b)
{
    double fraction = 1, c = 1, d = 0;
    for (int i = 1; i < FRACTION_MAX_TERMS; i++) {
        double m = floor(i / 2.0);
        double term = i % 2 ? -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
                            : m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m));
        d = 1 / off_zero(1 + term * d);
        c = off_zero(1 + term / c);
        fraction *= c * d;
        if (fabs(c * d - 1) < FRACTION_PRECISION)
            break;
    }
    double log_beta = log_gamma(a) + log_gamma(b) - log_gamma(a + b);
    return exp(a * log(x) + b * log1p(-x) - log_beta) / (a * fraction);
}

double beta_cdf(double x, double a, double b)
{
    if (isnan(x))
        return NAN;
    if (x <= 0 || x >= 1)
        return x <= 0 ? 0 : 1;
    if (x < (a + 1) / (a + b + 2))
        return beta_lower_side(x, a, b);
    return 1 - beta_lower_side(1 - x, b, a);
}

double beta_quantile(double probability, double a, double b)
{
    double low = 0, high = 1;
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (low + high) / 2;
        if (beta_cdf(middle, a, b) < probability)
            low = middle;
        else
            high = middle;
    }
    return (low + high) / 2;
}

double f_upper_tail(double f, double df_top, double df_bottom)
{
    return beta_cdf(df_bottom / (df_bottom + df_top * f), df_bottom / 2, df_top / 2);
}
