/* Feeds the scanner random text in buffers of exactly the promised size, and lets each of its
 * allocations fail in turn. Run as `fuzz_reader ROUNDS`, or build it with -DLIBFUZZER. */
#define _POSIX_C_SOURCE 200809L
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static long allocations_left = -1;

static int may_allocate(void) {
    return allocations_left < 0 || allocations_left-- > 0;
}

#define calloc(count, size) (may_allocate() ? calloc(count, size) : NULL)
#define realloc(old, size) (may_allocate() ? realloc(old, size) : NULL)
#include "number.c"
#include "numbered.c"
#include "pool.c"
#include "scan.c"

enum { OWN_BELOW = 800 };

/* Scans as a matrix the text that `rows` describes, and checks that its cells lie in those rows. */
static iqr_status exercise_matrix(const iqr_rules *rules, const char *text, int32_t length,
                                  char *scratch, const iqr_column *names, iqr_rows *rows) {
    const size_t room = (size_t)length / 2, size = room * sizeof(int32_t);
    const int32_t count = rows->count;
    iqr_cells cells = {malloc(size),
                       malloc(size),
                       {1, names->pool, malloc(size), malloc(room * sizeof(double)), 0},
                       0};
    iqr_status status = iqr_scan_matrix(rules, text, length, scratch, names, &cells, rows);
    assert(status || rows->count == count);
    for (int32_t i = 0; !status && i < cells.count; i++)
        assert(cells.rows[i] < count && cells.indices[i] < rows->widths[cells.rows[i]]);
    free(cells.rows), free(cells.indices), free(cells.values.codes), free(cells.values.numbers);
    return status;
}

/* Scans the text, which follows a byte of settings, and checks that both entry points agree. */
static iqr_status exercise(const uint8_t *data, size_t size) {
    int32_t length = (int32_t)size - 1, room = 0;
    char *text = malloc((size_t)length), *out = malloc((size_t)length);
    for (int32_t i = 0; i < length; i++) {
        text[i] = data[i + 1] == 0 || data[i + 1] == '\r' ? '"' : (char)data[i + 1];
        room += text[i] == '\n';
    }
    iqr_rules rules = {"\t ,;"[data[0] & 3], ".,"[data[0] >> 2 & 1], data[0] & 8,
                       data[0] & 16,         data[0] & 64,           data[0] & 32};
    int32_t *arrays[6];
    for (int i = 0; i < 6; i++)
        arrays[i] = malloc((size_t)room * sizeof(int32_t));
    double *numbers = malloc((size_t)room * sizeof(double));
    iqr_rows rows = {arrays[0], arrays[1], arrays[2], 0, 0, 0};
    iqr_pool *pool = iqr_pool_new();
    iqr_column columns[] = {{0, pool, arrays[3], NULL, data[0] & 128 ? OWN_BELOW : 0},
                            {0, pool, arrays[4], numbers, 0},
                            {2, pool, arrays[5], NULL, 0}};

    iqr_status status =
        pool ? iqr_scan(&rules, text, length, out, columns, 3, &rows) : IQR_NO_MEMORY;
    if (status == IQR_OK) {
        iqr_rows scanned = rows;
        const char *row = out, *end = out + iqr_split(&rules, text, length, out, &rows);
        assert(rows.count == scanned.count && rows.used_bytes == scanned.used_bytes);
        for (int32_t i = 0; i < rows.count; i++) {
            const char *stop = memchr(row, '\r', (size_t)(end - row));
            size_t first = strnlen(row, (size_t)(stop - row)), rest;
            bool missing = rules.bare_na && first == 2 && !memcmp(row, "NA", 2);
            assert(missing || (arrays[3][i] < 0) == (first == 0));
            if (arrays[3][i] >= IQR_OWN) {
                char spelt[16];
                snprintf(spelt, sizeof spelt, "%d", arrays[3][i] - IQR_OWN);
                assert(strlen(spelt) == first && !memcmp(spelt, row, first));
            } else if (arrays[3][i] >= 0) {
                const char *coded = iqr_pool_texts(pool, arrays[3][i], &rest);
                assert(strlen(coded) == first && !memcmp(coded, row, first));
            }
            row = stop + 1;
        }
        iqr_marks marks[OWN_BELOW / 32] = {{0, 0}};
        iqr_mark_own(arrays[3], (size_t)rows.count, marks);
        iqr_number_own(arrays[3], (size_t)rows.count, marks);
        int64_t *integers = malloc((size_t)iqr_pool_count(pool) * sizeof *integers);
        iqr_pool_integers(pool, 0, integers);
        free(integers);
        status = exercise_matrix(&rules, text, length, out, &columns[0], &rows);
    }
    iqr_pool_free(pool);
    for (int i = 0; i < 6; i++)
        free(arrays[i]);
    free(numbers), free(text), free(out);
    return status;
}

#ifdef LIBFUZZER
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size > 1)
        exercise(data, size);
    return 0;
}
#else
int main(int count, char **arguments) {
    static const char *const PIECES[] = {
        "\n", "\n",   "\t",    " ",      ",",        ";",
        "\"", "\"\"", "#",     ".",      "-",        "e",
        "0",  "7",    "1e308", "e-9999", "\xce\xb2", "a-name-of-some-length",
        "+",  "E+1",  "%",     "99",     "\"\n",     "9999999999999999999",
        "\\", "NA",   "!"};
    enum { KINDS = sizeof PIECES / sizeof *PIECES };
    static uint8_t data[8192];
    long rounds = count > 1 ? atol(arguments[1]) : 0, failures = 0;
    srand(1);
    for (long round = 0; round < rounds; round++) {
        size_t size = 1;
        data[0] = (uint8_t)rand();
        for (int pieces = 1 + rand() % (round % 100 ? 30 : 300); pieces; pieces--) {
            const char *piece = PIECES[rand() % KINDS];
            memcpy(data + size, piece, strlen(piece));
            size += strlen(piece);
        }
        for (long allowed = 0; round % 100 == 0; allowed++, failures++) {
            allocations_left = allowed;
            if (exercise(data, size) == IQR_OK)
                break;
        }
        allocations_left = -1;
        iqr_status status = exercise(data, size);
        assert(status == IQR_OK);
    }
    printf("%ld\n", failures);
    return 0;
}
#endif
