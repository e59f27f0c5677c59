#include "cli/hunt_files.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/experiment.h"
#include "page/page.h"
#include "report/report.h"
#include "results/result.h"
#include "support/memory.h"
#include "text/escape.h"
#include "text/file.h"

typedef enum { FAULTS, INPUTS, IDS, RESULT, REPORT, PAGE, PARTS } part;

static const char *const endings[PARTS] = {"faults",      "inputs.tsv",  "ids.tsv",
                                           "result.json", "report.json", "html"};

/* The length of the folder's name without the slashes at its end. */
static int name_length(const char *folder) {
    size_t length = strlen(folder);
    while (length > 0 && folder[length - 1] == '/') length--;
    return (int)length;
}

static char *path_of(const request *r, part which) {
    const char *folder = r->hunt.directory;
    return memory_format("%.*s/counterexample.%s", name_length(folder), folder, endings[which]);
}

char *hunt_files_page(const request *r) { return path_of(r, PAGE); }

static bool check_part(const request *r, part which, error *err) {
    char *path = path_of(r, which);
    bool is_free =
        experiment_uses_file(r, path)
            ? error_set(err,
                        "%s would overwrite a file of this hunt: choose another folder with -o",
                        path)
            : file_check_writable(path, err);
    free(path);
    return is_free;
}

bool hunt_files_check(const request *r, error *err) {
    const char *folder = r->hunt.directory;
    struct stat info;
    if (!folder) return true;
    char *name = memory_format("%.*s", name_length(folder), folder);
    bool exists = stat(*name ? name : folder, &info) == 0,
         valid = exists || file_check_writable(name, err);
    free(name);
    if (exists && !S_ISDIR(info.st_mode))
        return error_set(err, "-o takes a folder, and %s is a file", folder);
    for (part which = 0; exists && valid && which < PARTS; which++)
        valid = check_part(r, which, err);
    return valid;
}

static void write_faults(FILE *out, const void *context) {
    const trial *t = context;
    struck_write(out, &t->faults, &t->setting->graph, t->setting->task.lossy);
}

static void write_rows(FILE *out, const hunt_case *c, bool of_ids) {
    static const char *const replacements[] = {",", "\\x2c", "\"", "\\x22", NULL};
    const graph *g = &c->graph;
    fprintf(out, "vertex\t%s\n", of_ids ? "id" : "value");
    for (uint32_t v = 0; v < g->vertex_count; v++) {
        if (!of_ids && !g->inputs.lines[v]) continue;
        escape_write(out, graph_label(g, v), replacements);
        putc('\t', out);
        escape_write(out,
                     of_ids ? text_number(c->plan.ids[v]).text
                            : (const char *)g->inputs.text.data + g->inputs.offsets[v],
                     replacements);
        putc('\n', out);
    }
}

static void write_inputs(FILE *out, const void *c) { write_rows(out, c, false); }
static void write_ids(FILE *out, const void *c) { write_rows(out, c, true); }

/* A part that this counterexample lacks must not be left over from an earlier one. */
static bool write_part(const char *path, part which, const trial *t, const outcome *o, error *err) {
    const hunt_case *c = t->setting;
    if (which == FAULTS) return file_write(path, write_faults, t, err);
    if (which == INPUTS && c->graph.inputs.lines) return file_write(path, write_inputs, c, err);
    if (which == IDS && c->task.id_limit) return file_write(path, write_ids, c, err);
    if (which == RESULT && o && o->answer.values)
        return result_write(path, o->graph, &o->answer, &o->beside, err);
    if (which == REPORT && o) return report_write(path, report_outcome(o), err);
    if (which == PAGE && o)
        return page_write(path, c->origin->path, o,
                          t->faults.count ? t->faults.items[0].clock : PAGE_AT_RESULT, err);
    unlink(path);
    return true;
}

bool hunt_files_write(const request *r, const trial *t, const outcome *confirmed, error *err) {
    const char *folder = r->hunt.directory;
    bool written = !r->run.struck_path || file_write(r->run.struck_path, write_faults, t, err);
    if (written && folder && mkdir(folder, 0777) != 0 && errno != EEXIST)
        return error_set(err, "cannot create %s: %s", folder, strerror(errno));
    for (part which = 0; written && folder && which < PARTS; which++) {
        char *path = path_of(r, which);
        written = write_part(path, which, t, confirmed, err);
        free(path);
    }
    return written;
}
