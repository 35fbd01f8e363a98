/* Pearson's r over the samples that two genes share.
 *
 * The sums over the shared samples are those over all, less the few that the partner lacks. That
 * takes a step for each missing value, where products of matrices would take one for each sample.
 */
#include <math.h>

#include "reader.h"

/* A gene's squares add up to 1. With less left than this, subtracting has cost too many digits. */
#define LEAST_SPREAD 1e-3

/* Of a block of genes, over the samples that one partner lacks. */
typedef struct {
    double sum[IQR_BLOCK], squares[IQR_BLOCK];
    int32_t count[IQR_BLOCK];
} sums;

static size_t cell(const iqr_genes *genes, int32_t gene, int32_t sample) {
    size_t block = (size_t)(gene / IQR_BLOCK);
    return (block * (size_t)genes->samples + (size_t)sample) * IQR_BLOCK +
           (size_t)(gene % IQR_BLOCK);
}

/* Four samples at a time, since storing the sums costs more than adding. */
static void lose(sums *restrict lost, const iqr_genes *genes, int32_t block,
                 const iqr_genes *partners, int32_t partner) {
    static const double no_values[IQR_BLOCK] = {0};
    static const int32_t absent[IQR_BLOCK] = {0};
    int32_t end = partners->starts[partner + 1];
    *lost = (sums){0};
    for (int32_t gap = partners->starts[partner]; gap < end;) {
        const double *v[4];
        const int32_t *p[4];
        for (int k = 0; k < 4; k++, gap++) {
            size_t first = gap < end ? cell(genes, block, partners->gaps[gap]) : 0;
            v[k] = gap < end ? genes->values + first : no_values;
            p[k] = gap < end ? genes->present + first : absent;
        }
        for (size_t at = 0; at < IQR_BLOCK; at++) {
            double a = v[0][at], b = v[1][at], c = v[2][at], d = v[3][at];
            lost->sum[at] += (a + b) + (c + d);
            lost->squares[at] += (a * a + b * b) + (c * c + d * d);
            lost->count[at] += p[0][at] + p[1][at] + p[2][at] + p[3][at];
        }
    }
}

/* From the values themselves, about the means of the shared samples. */
static double directly(const iqr_genes *x, int32_t i, const iqr_genes *y, int32_t j) {
    double count = 0, mean_x = 0, mean_y = 0, xx = 0, yy = 0, xy = 0;
    for (int32_t sample = 0; sample < x->samples; sample++) {
        size_t a = cell(x, i, sample), b = cell(y, j, sample);
        if (!x->present[a] || !y->present[b])
            continue;
        /* Welford's update leaves exactly 0 for a constant. */
        double dx = x->values[a] - mean_x, dy = y->values[b] - mean_y;
        count += 1;
        mean_x += dx / count;
        mean_y += dy / count;
        xx += dx * (x->values[a] - mean_x);
        yy += dy * (y->values[b] - mean_y);
        xy += dx * (y->values[b] - mean_y);
    }
    return xx * yy > 0 ? xy / sqrt(xx * yy) : NAN;
}

void iqr_pearson(const iqr_genes *x, const iqr_genes *y, int32_t least_shared, double *tile) {
    sums of_x[IQR_BLOCK], of_y;
    for (int32_t top = 0; top < x->count; top += IQR_BLOCK) {
        for (int32_t left = 0; left < y->count; left += IQR_BLOCK) {
            for (int32_t j = left; j < left + IQR_BLOCK; j++)
                lose(&of_x[j - left], x, top, y, j);
            for (int32_t i = top, a = 0; a < IQR_BLOCK && i < x->count; i++, a++) {
                lose(&of_y, y, left, x, i);
                double *row = tile + (size_t)i * (size_t)y->count;
                for (int32_t j = left, b = 0; b < IQR_BLOCK && j < y->count; j++, b++) {
                    double n = y->samples - (y->starts[j + 1] - y->starts[j]) - of_y.count[b];
                    double sum_x = x->sums[i] - of_x[b].sum[a], sum_y = y->sums[j] - of_y.sum[b];
                    /* Each is n times its usual self, which saves dividing. */
                    double xx = n * (1 - of_x[b].squares[a]) - sum_x * sum_x;
                    double yy = n * (1 - of_y.squares[b]) - sum_y * sum_y;
                    if (n < least_shared)
                        row[j] = NAN;
                    else if (xx < n * LEAST_SPREAD || yy < n * LEAST_SPREAD)
                        row[j] = directly(x, i, y, j);
                    else
                        row[j] = (n * row[j] - sum_x * sum_y) / sqrt(xx * yy);
                }
            }
        }
    }
}
