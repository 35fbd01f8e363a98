/* The line feed that ends the text stops every loop here that does not look at `end`. */
#include "internal.h"

#include <assert.h>
#include <math.h>
#include <string.h>

typedef struct {
    const iqr_rules *rules;
    const char *at, *end;
    int32_t line;
} cursor;

typedef struct {
    const char *text;
    size_t length;
    bool quoted;
    char escape; /* what stands before each quote within it, if it has any */
} cell;

typedef enum { MORE_CELLS, LAST_CELL, UNFINISHED } progress;

static bool is_padding(char c, char separator) {
    return c == ' ' || (c == '\t' && separator != '\t');
}

static const char *skip_padding(const char *at, char separator) {
    while (is_padding(*at, separator))
        at++;
    return at;
}

/* The first quote in the cell that does not follow `escape`; else where the search had to end. */
static const char *find_partner(const cursor *c, char escape, cell *out, int32_t *breaks) {
    const char *at = out->text;
    for (; at < c->end; at++) {
        if (*at == '\n') {
            if (!c->rules->multiline)
                break;
            ++*breaks;
        } else if (*at == escape && at[1] == '"') {
            out->escape = escape;
            at++;
        } else if (*at == '"') {
            break;
        }
    }
    return at;
}

/* Skips words of eight bytes in which no cell can end. (x - n) & ~x has a high bit set if and only
 * if some byte of x is below n. */
static const char *skip_words(const char *at, const char *end, char separator) {
    const uint64_t ONES = UINT64_MAX / 255, HIGH_BITS = ONES * 128;
    const unsigned lowest_safe = separator == ' ' ? ' ' + 1 : '\n' + 1;
    for (; end - at >= 8; at += 8) {
        uint64_t word;
        memcpy(&word, at, 8);
        uint64_t other = word ^ ONES * (unsigned char)separator;
        if ((((word - ONES * lowest_safe) & ~word) | ((other - ONES) & ~other)) & HIGH_BITS)
            break;
    }
    return at;
}

static progress finish_cell(cursor *c, const char *after) {
    if (c->rules->separator == ' ')
        after = skip_padding(after, ' ');
    bool last = *after == '\n';
    c->at = after + (last || c->rules->separator != ' ');
    c->line += last;
    return last ? LAST_CELL : MORE_CELLS;
}

static inline progress next_cell(cursor *c, cell *out) {
    const char separator = c->rules->separator;
    const char *start = skip_padding(c->at, separator);
    for (const char *escape = "\"\\"; *start == '"' && *escape; escape++) {
        int32_t breaks = 0;
        *out = (cell){start + 1, 0, true, 0};
        const char *close = find_partner(c, *escape, out, &breaks);
        if (close == c->end && c->rules->more_comes)
            return UNFINISHED;
        if (close < c->end && *close == '"') {
            const char *after = skip_padding(close + 1, separator);
            if (*after == '\n' || (separator == ' ' ? after > close + 1 : *after == separator)) {
                out->length = (size_t)(close - out->text);
                c->line += breaks;
                return finish_cell(c, after);
            }
        }
    }
    const char *after = skip_words(start, c->end, separator);
    if (separator == ' ')
        while ((unsigned char)*after > ' ' || (*after != '\n' && !is_padding(*after, ' ')))
            after++;
    else
        while (*after != separator && *after != '\n')
            after++;
    const char *stop = after;
    while (stop > start && is_padding(stop[-1], separator))
        stop--;
    *out = (cell){start, (size_t)(stop - start), false, 0};
    return finish_cell(c, after);
}

static size_t copy_cell(const cell *from, char *to) {
    size_t length = 0;
    for (size_t i = 0; i < from->length; i++) {
        i += from->text[i] == from->escape && i + 1 < from->length && from->text[i + 1] == '"';
        to[length++] = from->text[i];
    }
    return length;
}

/* Whether a cell such as #N/A or #DIV/0! starts here, with more cells to follow. */
static bool is_error_cell(const char *at, char separator) {
    bool marked = false;
    for (at++; *at != separator; at++) {
        if ((unsigned char)*at <= ' ' || (*at >= 'a' && *at <= 'z'))
            return false;
        marked |= *at == '/' || *at == '!' || *at == '?';
    }
    return marked;
}

static bool skip_comment(cursor *c) {
    const char *at = skip_padding(c->at, c->rules->separator);
    if (!c->rules->comments || (*at != '#' && *at != '%'))
        return false;
    if (*at == '#' && is_error_cell(at, c->rules->separator))
        return false;
    finish_cell(c, memchr(at, '\n', (size_t)(c->end - at)));
    return true;
}

static cursor begin(const iqr_rules *rules, const char *text, int32_t length, iqr_rows *rows) {
    assert(rules->separator != '\n' && rules->separator != '"');
    rows->count = rows->used_bytes = rows->used_lines = 0;
    while (length > 0 && text[length - 1] != '\n')
        length--;
    return (cursor){rules, text, text + length, 0};
}

static void end_row(const cursor *c, const char *text, int32_t width, iqr_rows *rows) {
    rows->starts[rows->count] = rows->used_bytes;
    rows->lines[rows->count] = rows->used_lines;
    rows->widths[rows->count++] = width;
    rows->used_bytes = (int32_t)(c->at - text);
    rows->used_lines = c->line;
}

static iqr_status store(const iqr_column *column, int32_t row, cell value, const iqr_rules *rules,
                        char *scratch) {
    double number;
    int64_t whole;
    if (column->own_below && iqr_parse_integer(value.text, value.length, &whole) && whole >= 0 &&
        whole < column->own_below) {
        column->codes[row] = IQR_OWN + (int32_t)whole;
        return IQR_OK;
    }
    if (column->numbers && iqr_parse_number(value.text, value.length, rules->decimal, &number)) {
        column->numbers[row] = number;
        return IQR_OK;
    }
    if (rules->bare_na && !value.quoted && value.length == 2 && !memcmp(value.text, "NA", 2))
        return IQR_OK;
    if (value.escape)
        value = (cell){scratch, copy_cell(&value, scratch), true, 0};
    return iqr_pool_code(column->pool, value.text, value.length, &column->codes[row]);
}

/* Reads a row of nothing but whole numbers of up to 9 digits, with single separators, as the
 * largest files have them. Returns its width, or 0 if the row needs more care and must be read
 * again. */
static int32_t store_numbers(cursor *c, const iqr_column *column, const iqr_column *columns_end,
                             int32_t row) {
    const char *at = c->at, separator = c->rules->separator;
    for (int32_t index = 0;; index++, at++) {
        const char *start = at;
        uint32_t value = 0;
        for (; (unsigned char)(*at - '0') < 10; at++)
            value = value * 10 + (uint32_t)(*at - '0');
        bool parted = *at == separator || (*at == '\t' && separator == ' ');
        if (at == start || at - start > 9 || (*start == '0' && at - start > 1) ||
            !(parted || *at == '\n'))
            return 0;
        for (; column < columns_end && column->index == index; column++) {
            if (value < (uint32_t)column->own_below)
                column->codes[row] = IQR_OWN + (int32_t)value;
            else if (column->numbers)
                column->numbers[row] = value;
            else
                return 0;
        }
        if (!parted) {
            c->at = at + 1;
            c->line++;
            return index + 1;
        }
    }
}

iqr_status iqr_scan(const iqr_rules *rules, const char *text, int32_t length, char *scratch,
                    const iqr_column *columns, int32_t column_count, iqr_rows *rows) {
    const iqr_column *columns_end = columns + column_count;
    for (cursor c = begin(rules, text, length, rows); c.at < c.end;) {
        for (const iqr_column *column = columns; column < columns_end; column++) {
            column->codes[rows->count] = -1;
            if (column->numbers)
                column->numbers[rows->count] = NAN;
        }
        int32_t width = store_numbers(&c, columns, columns_end, rows->count);
        if (!width && skip_comment(&c))
            width = -1;
        const iqr_column *column = columns;
        progress state = width ? LAST_CELL : MORE_CELLS;
        for (int32_t index = 0; state == MORE_CELLS; index++) {
            cell value;
            state = next_cell(&c, &value);
            if (state == UNFINISHED)
                return IQR_OK;
            if (value.length)
                width = index + 1;
            for (; column < columns_end && column->index == index; column++)
                if (value.length && store(column, rows->count, value, rules, scratch))
                    return IQR_NO_MEMORY;
        }
        end_row(&c, text, width, rows);
    }
    return IQR_OK;
}

static iqr_status add_cell(iqr_cells *cells, int32_t row, int32_t index, cell value,
                           const iqr_rules *rules, char *scratch) {
    const int32_t at = cells->count;
    cells->rows[at] = row;
    cells->indices[at] = index;
    cells->values.codes[at] = -1;
    cells->values.numbers[at] = NAN;
    iqr_status status = store(&cells->values, at, value, rules, scratch);
    cells->count += cells->values.numbers[at] != 0;
    return status;
}

iqr_status iqr_scan_matrix(const iqr_rules *rules, const char *text, int32_t length, char *scratch,
                           const iqr_column *names, iqr_cells *cells, iqr_rows *rows) {
    assert(!names->numbers && cells->values.numbers && names->index < cells->values.index);
    cells->count = 0;
    for (cursor c = begin(rules, text, length, rows); c.at < c.end;) {
        const int32_t row = rows->count, cells_above = cells->count;
        names->codes[row] = -1;
        int32_t width = skip_comment(&c) ? -1 : 0;
        progress state = width ? LAST_CELL : MORE_CELLS;
        for (int32_t index = 0; state == MORE_CELLS; index++) {
            cell value;
            state = next_cell(&c, &value);
            if (state == UNFINISHED) {
                cells->count = cells_above;
                return IQR_OK;
            }
            if (!value.length)
                continue;
            width = index + 1;
            if (index == names->index && store(names, row, value, rules, scratch))
                return IQR_NO_MEMORY;
            if (index >= cells->values.index && add_cell(cells, row, index, value, rules, scratch))
                return IQR_NO_MEMORY;
        }
        end_row(&c, text, width, rows);
    }
    return IQR_OK;
}

int32_t iqr_split(const iqr_rules *rules, const char *text, int32_t length, char *out,
                  iqr_rows *rows) {
    size_t written = 0;
    for (cursor c = begin(rules, text, length, rows); c.at < c.end;) {
        size_t at = written;
        int32_t width = skip_comment(&c) ? -1 : 0;
        progress state = width ? LAST_CELL : MORE_CELLS;
        for (int32_t index = 0; state == MORE_CELLS; index++) {
            cell value;
            state = next_cell(&c, &value);
            if (state == UNFINISHED)
                return (int32_t)written;
            if (value.length)
                width = index + 1;
            if (index)
                out[at++] = '\0';
            at += copy_cell(&value, out + at);
        }
        out[at++] = '\r';
        written = at;
        end_row(&c, text, width, rows);
    }
    return (int32_t)written;
}
