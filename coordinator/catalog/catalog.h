/* Fills in a task from the tables of problems and methods, and checks it and its answer by them. */
#pragma once

#include "catalog/problems.h"

/* Steps through the methods of a problem. `m` is NULL for the first, and so is the one past the
 * last.
 */
const method *problem_next_method(const problem *p, const method *m);
/* Sets the task's problem and method. `method_name` may be NULL. */
bool problem_choose(task *t, const char *name, const char *method_name, error *err);
/* The guarantee of the method that was asked for, even if it chooses another to run. On a graph
 * with parallel edges, or with --arboricity unknown, it is that of the chosen one. */
const char *problem_guarantee(const task *t);

/* Refuses ε = 0 and --arboricity unknown, unless the method allows them. */
bool problem_check_parameters(const task *t, error *err);
/* Derives what the task leaves open, and checks that the method can promise anything here. */
bool problem_settle(const graph *g, task *t, error *err);
/* Calls problem_settle, and checks that the method's program can run on this graph. */
bool problem_admits(const graph *g, task *t, error *err);
/* Checks that a built-in method's schedule ends before the clock does. */
bool problem_fits_clock(const graph *g, const task *t, error *err);
/* Judges the answer. Colours and parts are left numbered from 0 without gaps. */
void problem_verify(const task *t, answer *a, verdict *v);

/* A user's program knows every key. */
bool task_knows_setting(const task *t, const char *key);
/* Checks that the method knows each key, and that each value is in its range. */
bool task_check_settings(const task *t, error *err);
