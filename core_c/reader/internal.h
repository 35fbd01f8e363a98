#ifndef ITERQC_READER_INTERNAL_H
#define ITERQC_READER_INTERNAL_H

#include "reader.h"

#ifdef __GNUC__
#define prefetch(address) __builtin_prefetch(address)
#else
#define prefetch(address) ((void)(address))
#endif

iqr_status iqr_pool_code(iqr_pool *pool, const char *text, size_t length, int32_t *code);

/* Whether the text is a finite number in plain or exponent notation. Correctly rounded. */
bool iqr_parse_number(const char *text, size_t length, char decimal, double *value);

/* Whether the text is an integer of up to 18 digits, spelt as printf would spell it. */
bool iqr_parse_integer(const char *text, size_t length, int64_t *value);

#endif
