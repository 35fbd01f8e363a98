/* Correlates random genes with gaps, in arrays of exactly the promised sizes, under the sanitizers.
 * Prints how many pairs had a coefficient. */

#include "reader.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    iqr_genes genes;
    iqr_place *places;
} Sample;

static size_t cell(int gene, int sample, int samples) {
    return (size_t)((gene / IQR_BLOCK * samples + sample) * IQR_BLOCK + gene % IQR_BLOCK);
}

/* Its values rise with the sample, so that their order is known. */
static Sample make(int count, int samples, int percent_missing) {
    size_t padded = (size_t)(count + IQR_BLOCK - 1) / IQR_BLOCK * IQR_BLOCK, all = padded * samples;
    double *values = calloc(all, sizeof *values), *sums = calloc(padded, sizeof *sums);
    int32_t *present = calloc(all, sizeof *present), *starts = calloc(padded + 1, sizeof *starts);
    int32_t *gaps = malloc(all * sizeof *gaps), used = 0;
    iqr_place *places = calloc((size_t)(count * samples), sizeof *places);
    for (int gene = 0; gene < count; gene++) {
        iqr_place *own = places + gene * samples;
        int have = 0, last = samples;
        double squares = 0;
        for (int at = 0; at < samples; at++) {
            if (rand() % 100 < percent_missing) {
                own[--last].order = gaps[used++] = at;
                continue;
            }
            own[have].order = at;
            own[at].present = present[cell(gene, at, samples)] = 1;
            own[at].below = have;
            own[at].up_to = ++have;
            squares += pow(values[cell(gene, at, samples)] = at + 1, 2);
        }
        for (int at = 0; have && at < samples; at++)
            sums[gene] += values[cell(gene, at, samples)] /= sqrt(squares);
        for (size_t later = (size_t)gene; later < padded; later++)
            starts[later + 1] = used;
    }
    gaps = realloc(gaps, used ? (size_t)used * sizeof *gaps : 1);
    return (Sample){{count, samples, values, present, sums, starts, gaps}, places};
}

static void release(Sample sample) {
    const iqr_genes *g = &sample.genes;
    const void *parts[] = {g->values, g->present, g->sums, g->starts, g->gaps, sample.places};
    for (size_t at = 0; at < sizeof parts / sizeof *parts; at++)
        free((void *)parts[at]);
}

int main(void) {
    long correlated = 0;
    for (int round = 0; round < 200; round++) {
        int samples = 3 + rand() % 20, rows = 1 + rand() % 70, columns = 1 + rand() % 70;
        Sample x = make(rows, samples, rand() % 101), y = make(columns, samples, rand() % 40);
        size_t pairs = (size_t)(rows * columns);
        double *r = calloc(pairs, sizeof *r), *rho = malloc(pairs * sizeof *rho);
        int32_t *scratch = malloc(2 * (size_t)(samples + 1) * sizeof *scratch);
        for (int pair = 0; pair < rows * columns; pair++)
            for (int at = 0; at < samples; at++)
                r[pair] += x.genes.values[cell(pair / columns, at, samples)] *
                           y.genes.values[cell(pair % columns, at, samples)];
        iqr_pearson(&x.genes, &y.genes, 3, r);
        iqr_spearman(x.places, rows, y.places, columns, samples, 3, scratch, rho);
        for (size_t pair = 0; pair < pairs; pair++) {
            assert(isnan(r[pair]) ? isnan(rho[pair])
                                  : fabs(r[pair] - 1) + fabs(rho[pair] - 1) < 1e-9);
            correlated += !isnan(r[pair]);
        }
        release(x);
        release(y);
        free(r);
        free(rho);
        free(scratch);
    }
    printf("%ld\n", correlated);
    return 0;
}
