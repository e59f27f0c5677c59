/* Judges a run without its faulty vertices and their edges. docs/programs.md has the rule. */
#pragma once

#include "verify/answer.h"
#include "verify/task.h"
#include "verify/verdict.h"

/* Replaces `v`, the verdict on the whole answer `a`, if the task leaves faulty vertices out and the
 * run has some. `beside` is as in answer_beside. */
void survivors_judge(const task *t, const outputs *given, const answer *a, const answer *beside,
                     verdict *v);
