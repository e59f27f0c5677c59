/* Catches common mistakes in file names, and says what to do instead. */
#pragma once

#include "support/error.h"

/* Checks that a program can be run. For a source file, the error says what to do with it. */
bool mistakes_check_program(const char *path, error *err);

/* Refuses a name for -o whose extension is that of a format which the command does not write.
 * `written` lists the extensions that it does write. An unknown extension, such as .out, is
 * fine. */
bool mistakes_check_extension(const char *path, const char *written, error *err);
