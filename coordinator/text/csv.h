/* Text as a field of a CSV file that a spreadsheet will not take for a formula. */
#pragma once

#include <stdio.h>

#include "text/text.h"

/* Text that starts like a formula, or with an apostrophe, gets an apostrophe in front. A negative
 * whole number does not. */
void csv_write_field(FILE *out, const char *text);
/* Takes that apostrophe off again. */
bytes csv_unguard(bytes field);
