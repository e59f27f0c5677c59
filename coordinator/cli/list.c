/* cleave list: the problems, their methods and their guarantees. */
#include "catalog/catalog.h"
#include "cli/commands.h"
#include "text/file.h"

static void list_methods(FILE *out, bool checked_only) {
    for (const problem *p = problems; p->name; p++) {
        if (p->checked_only != checked_only) continue;
        fprintf(out, "%s\n", p->name);
        for (const method *m = NULL; (m = problem_next_method(p, m));) {
            fprintf(out, "  %-16s %s\n", m->name, m->guarantee);
            if (*m->keys) fprintf(out, "  %-16s   --set: %s\n", "", m->keys);
        }
    }
}

static void list_problems(FILE *out, const void *unused) {
    (void)unused;
    list_methods(out, false);
    fputs("\nThese have no built-in program. `run --verify-as` and `verify` check an answer of "
          "your own:\n",
          out);
    list_methods(out, true);
    fputs("\nΔ is the largest degree, d a vertex's own, and a the --arboricity.\nThe first method "
          "is the default.\n",
          out);
}

int command_list(request *r, error *err) {
    (void)r;
    return file_write(NULL, list_problems, NULL, err) ? STATUS_OK : STATUS_FAILED;
}
