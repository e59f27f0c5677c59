/* The page of --html: one file that needs no network. The scripts beside this file draw it. */
#pragma once

#include "report/outcome.h"

#define PAGE_AT_RESULT UINT64_MAX

/* The page opens at the first round from `opening_clock` on, or at the result. */
bool page_write(const char *path, const char *graph_path, const outcome *o, uint64_t opening_clock,
                error *err);
