/* Formats that cleave does not read. They are recognised because they could pass for tables. */
#pragma once

#include "text/source.h"

/* Fails, with a way to convert the file, if its content or its extension is of such a format. */
bool foreign_check_content(const source *in);
/* The same if `name`, as given to --format, is that of such a format. */
bool foreign_check_name(const source *in, const char *name);
