/* Spearman's rho, with each pair of genes ranked among the samples that both have. */
#include <math.h>

#include "reader.h"

static double rho(const iqr_place *x, const iqr_place *y, size_t samples, int32_t least_shared,
                  int32_t *scratch) {
    /* How many of each gene's lowest k values are in shared samples. */
    int32_t *of_x = scratch, *of_y = scratch + samples + 1;
    int32_t shared = 0, also_shared = 0;
    of_x[0] = of_y[0] = 0;
    for (size_t k = 0; k < samples; k++) {
        of_x[k + 1] = shared += x[x[k].order].present & y[x[k].order].present;
        of_y[k + 1] = also_shared += x[y[k].order].present & y[y[k].order].present;
    }
    if (shared < least_shared)
        return NAN;
    double xx = 0, yy = 0, xy = 0;
    for (size_t at = 0; at < samples; at++) {
        /* The shared values below, less those above: twice the rank, about its mean. */
        int32_t both = x[at].present & y[at].present;
        double a = both * (of_x[x[at].below] + of_x[x[at].up_to] - shared);
        double b = both * (of_y[y[at].below] + of_y[y[at].up_to] - shared);
        xx += a * a;
        yy += b * b;
        xy += a * b;
    }
    return xx * yy > 0 ? xy / sqrt(xx * yy) : NAN;
}

void iqr_spearman(const iqr_place *x, size_t x_count, const iqr_place *y, size_t y_count,
                  size_t samples, int32_t least_shared, int32_t *scratch, double *tile) {
    for (size_t i = 0; i < x_count; i++)
        for (size_t j = 0; j < y_count; j++)
            *tile++ = rho(x + i * samples, y + j * samples, samples, least_shared, scratch);
}
