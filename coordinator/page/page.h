/* The page of --html: one file that needs no network. The scripts beside this file draw it. */
#pragma once

#include "report/outcome.h"

bool page_write(const char *path, const char *graph_path, const outcome *o, error *err);
