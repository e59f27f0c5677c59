#include "cli/hunt_replay.h"

#include <inttypes.h>
#include <stdlib.h>

#include "cli/experiment.h"
#include "support/memory.h"
#include "text/escape.h"

void replay_add(word_list *words, const char *option, char *value) {
    word_list_add_copy(words, text_view(option));
    word_list_add(words, value);
}

/* A value for each vertex: its ID, or else its input. */
static char *spell_list(const hunt_case *c, bool of_ids) {
    static const char *const replacements[] = {",", "\\x2c", " ", "\\x20", NULL};
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    for (uint32_t v = 0; v < c->graph.vertex_count; v++) {
        if (v) putc(',', out);
        if (of_ids)
            fprintf(out, "%u", c->key.ids[v]);
        else
            escape_write(out, c->key.space->inputs.items[c->key.choices[v]], replacements);
    }
    fclose(out);
    return text;
}

word_list replay_words(const request *hunt, const hunt_case *c) {
    const case_space *space = c->key.space;
    const char *path = c->origin->path;
    word_list words = {0};
    word_list_add_copy(&words, text_view("run"));
    if (!hunt->task.exec) word_list_add_copy(&words, text_view(hunt->operands[0]));
    word_list_add(&words, memory_format("%s%s", path[0] == '-' && path[1] ? "./" : "", path));
    if (c->origin->number) replay_add(&words, "--graph", memory_format("%u", c->origin->number));
    for (size_t i = 0; i < hunt->hunt.run_words.count; i++)
        word_list_add_copy(&words, text_view(hunt->hunt.run_words.items[i]));
    if (c->key.seed) replay_add(&words, "--seed", memory_format("%" PRIu64, c->key.seed));
    if (space->inputs.count) replay_add(&words, "--inputs", spell_list(c, false));
    if (space->all_ids && c->graph.vertex_count > 1)
        replay_add(&words, "--ids", spell_list(c, true));
    if (!space->all_ids && hunt->hunt.ids)
        replay_add(&words, "--ids", memory_format("%s", hunt->hunt.ids));
    return words;
}

/* The graph is the case's own, since a pipe cannot be read again. No variable sends the run to
 * other hosts. */
bool replay_open(replay *p, const request *hunt, const hunt_case *c, const word_list *words,
                 error *err) {
    *p = (replay){.outcome.graph = &c->graph};
    for (size_t i = 1; i < words->count; i++)
        word_list_add_copy(&p->words, text_view(words->items[i]));
    p->argv = memcpy(memory_zeroed(words->count, sizeof *p->argv), p->words.items,
                     p->words.count * sizeof *p->argv);
    if (!request_parse(&p->request, FOR_RUN, p->argv, err)) return false;
    p->request.quiet = true;
    p->request.run.cluster = hunt->run.cluster;
    p->request.run.max_rounds = c->key.space->options.max_rounds;
    return experiment_prepare(&p->request, err);
}

void replay_run(replay *p) { experiment_run(&p->request, NULL, &p->outcome); }

void replay_close(replay *p) {
    experiment_free(&p->request, &p->outcome);
    request_free(&p->request);
    free(p->argv);
    word_list_free(&p->words);
}
