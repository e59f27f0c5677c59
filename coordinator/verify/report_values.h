/* Numbers and strings as the JSON report holds them. */
#pragma once

#include <jansson.h>
#include <stdint.h>

#include "verify/task.h"
#include "verify/values.h"

/* A value too large for jansson's signed integers is written as a real number. */
void report_set_number(json_t *object, const char *name, uint64_t value);

/* For a value that is a number. One that is not finite gives null. */
json_t *report_value(output_value number);

/* Gives JSON's null for NULL or "". A byte that is not UTF-8, as in some paths, becomes "?". */
json_t *report_string(const char *text);

/* The values of --set, as an object. */
json_t *report_settings(const task *t);
