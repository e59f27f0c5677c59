/* Labels, values and settings as JSON, for results, reports and --check. */
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "verify/task.h"
#include "verify/values.h"

/* A value too large for jansson's signed integers is written as a real number. */
void report_set_number(json_t *object, const char *name, uint64_t value);

/* The value has to be a number. One that is not finite gives null. */
json_t *report_value(output_value number);

/* Gives JSON's null for NULL or "". A byte that is not UTF-8, as in some paths, becomes "?". */
json_t *report_string(const char *text);

/* The values of --set, as an object. */
json_t *report_settings(const task *t);

/* These two write at once, so that a large result is never built in memory. */

/* Writes `"name": "text"`. */
void json_write_text(FILE *out, const char *name, const char *text);
/* Writes `, "name": VALUE`. No value is null. JSON has no word for infinity, so that is 1e999,
 * which Python and JavaScript read as infinity. A literal of Python is text, and is followed by
 * `, "literal": true`. */
void json_write_value(FILE *out, const char *name, output_value value);
