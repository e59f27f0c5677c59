#include "support/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool error_set(error *err, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(err->text, sizeof err->text, format, arguments);
    va_end(arguments);
    return false;
}

bool error_context(error *err, const char *format, ...) {
    error cause = *err;
    error context;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context.text, sizeof context.text, format, arguments);
    va_end(arguments);
    return error_set(err, "%s: %s", context.text, cause.text);
}

bool error_append(error *err, const char *format, ...) {
    size_t used = strlen(err->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(err->text + used, sizeof err->text - used, format, arguments);
    va_end(arguments);
    return false;
}
