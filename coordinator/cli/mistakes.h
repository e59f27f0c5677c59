/* File names that show what the user meant, where taking them as they are would mislead. */
#pragma once

#include "support/error.h"

/* Checks that a program can be run. For a source file, the error says what to do with it. */
bool mistakes_check_program(const char *path, error *err);

/* Refuses a name for -o that promises a format which the command does not write. `written` has the
 * extensions that it does write. An extension that names no format, such as .out, is fine. */
bool mistakes_check_extension(const char *path, const char *written, error *err);
