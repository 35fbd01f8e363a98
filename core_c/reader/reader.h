/* Splits delimited text into cells, and turns chosen columns into codes and numbers.
 *
 * Text is UTF-8 without NUL or carriage return, and every line ends in a line feed.
 * Spaces around a cell are not part of it. A quote opens a quoted cell only if its partner closes
 * the cell; any other quote is a character like the rest. Within a quoted cell, a quote is doubled
 * or, as R writes it, follows a backslash.
 */
#ifndef ITERQC_READER_H
#define ITERQC_READER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum { IQR_OK, IQR_NO_MEMORY } iqr_status;

/* Gives each distinct text a code, counting from 0. */
typedef struct iqr_pool iqr_pool;

typedef struct {
    char separator;  /* ' ' stands for any run of spaces and tabs */
    char decimal;    /* '.' or ',' */
    bool multiline;  /* a quoted cell may hold line feeds */
    bool comments;   /* a line that starts with # or % is a comment, but #N/A or #REF! is a cell */
    bool bare_na;    /* NA without quotes fills no column: R quotes all that is not missing */
    bool more_comes; /* stop before a row whose quote is still open at the end of the text */
} iqr_rules;

/* The caller's arrays have room for one row for each line feed in the text. */
typedef struct {
    int32_t *starts; /* where each row starts in the text */
    int32_t *lines;  /* how many lines come before it */
    int32_t *widths; /* its cells up to the last that is not empty; -1 for a comment */
    int32_t count;
    int32_t used_bytes;
    int32_t used_lines;
} iqr_rows;

typedef struct {
    int32_t index;
    iqr_pool *pool;
    int32_t *codes;    /* -1 for an empty cell, and for one that went into `numbers` */
    double *numbers;   /* NULL for a column of text; else NaN where a cell is no plain number */
    int32_t own_below; /* a whole number n below this is not pooled, and has the code IQR_OWN + n */
} iqr_column;

enum { IQR_OWN = 536870912 }; /* no pool has more texts */

/* The cells of a matrix that are neither empty nor 0. The arrays have room for half the text. */
typedef struct {
    int32_t *rows;
    int32_t *indices;
    iqr_column values; /* one entry for each cell; `index` is the first column of values */
    int32_t count;
} iqr_cells;

iqr_pool *iqr_pool_new(void);
void iqr_pool_free(iqr_pool *pool);
int32_t iqr_pool_count(const iqr_pool *pool);

/* The texts from code `first` on, each followed by a NUL. Valid until the pool next grows. */
const char *iqr_pool_texts(const iqr_pool *pool, int32_t first, size_t *length);

/* Whether all texts from code `first` on are plain integers. If so, `values` holds them. */
bool iqr_pool_integers(const iqr_pool *pool, int32_t first, int64_t *values);

/* Which of 32 numbers in a row occur, and the node that the lowest of them becomes. */
typedef struct {
    uint32_t bits;
    int32_t first;
} iqr_marks;

/* Sets bit n for each code IQR_OWN + n. Says whether all codes were such. */
bool iqr_mark_own(const int32_t *codes, size_t count, iqr_marks *marks);

/* Replaces each such code by its node. */
void iqr_number_own(int32_t *codes, size_t count, const iqr_marks *marks);

/* For adjacency lists that lie end to end. Says whether each pair's lower node is the next entry of
 * the higher node, from that node's cursor on, and moves the cursors past those entries. */
bool iqr_find_mirrors(const int32_t *lower, const int32_t *higher, size_t count,
                      const int32_t *lists, size_t length, uint32_t *cursors);

/* Fills `columns`, which are in ascending order of index. `scratch` has `length` bytes. O(length)
 */
iqr_status iqr_scan(const iqr_rules *rules, const char *text, int32_t length, char *scratch,
                    const iqr_column *columns, int32_t column_count, iqr_rows *rows);

/* Fills `names`, a column of text left of the values, and `cells`. O(length) */
iqr_status iqr_scan_matrix(const iqr_rules *rules, const char *text, int32_t length, char *scratch,
                           const iqr_column *names, iqr_cells *cells, iqr_rows *rows);

/* Copies every cell to `out`, which has `length` bytes, with NUL between cells and a carriage
 * return after each row. Returns the bytes written. O(length) */
int32_t iqr_split(const iqr_rules *rules, const char *text, int32_t length, char *out,
                  iqr_rows *rows);

enum { IQR_BLOCK = 32 };

/* Genes of an expression table. The arrays are padded with genes to a whole number of blocks. */
typedef struct {
    int32_t count, samples;
    const double *values;   /* by block, sample and gene; 0 if missing; squares add up to 1 */
    const int32_t *present; /* likewise: 1 or 0 */
    const double *sums;     /* by gene */
    const int32_t *starts;  /* by gene, and one more: where its part of `gaps` starts */
    const int32_t *gaps;    /* the samples that each gene lacks */
} iqr_genes;

/* `tile` has a row for each of x. Turns its dot products into Pearson's r over the shared samples,
 * or NaN if those are too few or constant. O(missing values) for a pair, and seldom O(samples) */
void iqr_pearson(const iqr_genes *x, const iqr_genes *y, int32_t least_shared, double *tile);

/* A gene has one for each sample k. Missing values sort last. */
typedef struct {
    int32_t order;        /* the sample of the gene's k-th lowest value */
    int32_t present;      /* 1 if sample k has a value, else 0 */
    int32_t below, up_to; /* how many of the gene's values are less than that, and at most that */
} iqr_place;

/* Fills `tile` as above, with Spearman's rho. `scratch` has 2 * (samples + 1) items. O(samples)
 * for a pair */
void iqr_spearman(const iqr_place *x, size_t x_count, const iqr_place *y, size_t y_count,
                  size_t samples, int32_t least_shared, int32_t *scratch, double *tile);

#endif
