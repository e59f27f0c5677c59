/* Takes faults away from a run for as long as it still fails, in whatever way. */
#pragma once

#include "hunt/tester.h"

/* Afterwards no single fault can be taken away, unless the hunt was cut short. */
void shrink(tester *t, finding *found);
/* The same for a run that was no trial. It stays as it is if it does not fail as a trial. */
void shrink_as_trial(tester *t, finding *found);
