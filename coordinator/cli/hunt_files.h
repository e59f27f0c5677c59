/* The files of a counterexample: those in the folder of -o, and that of --save-faults. */
#pragma once

#include "cli/request.h"
#include "hunt/trial.h"
#include "report/outcome.h"

/* Finds out before the hunt whether they can be written. It creates nothing. */
bool hunt_files_check(const request *r, error *err);
/* `confirmed` is the traced run of the trial, or NULL if there was none. */
bool hunt_files_write(const request *r, const trial *t, const outcome *confirmed, error *err);
/* The caller frees the path. */
char *hunt_files_page(const request *r);
