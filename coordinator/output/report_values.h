/* Numbers and strings as the JSON report holds them. */
#pragma once

#include <jansson.h>
#include <stdint.h>

/* A value too large for jansson's signed integers is written as a real number. */
void report_set_number(json_t *object, const char *name, uint64_t value);

/* Gives JSON's null for NULL or "". A byte that is not UTF-8, as in some paths, becomes "?". */
json_t *report_string(const char *text);
