#include "run/fleet/command_words.h"

#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "support/memory.h"
#include "text/text.h"

/* After one of these, a name may be an output, or may mean a file in another folder. */
#define OPERATORS ";&|<>$`({~\\\n"

static bool has_extension_of_script(const char *path) {
    bytes extensions = text_view(".py .js .mjs .ts .rb .pl .sh .jar .lua .jl .R .php .tcl .exs");
    const char *own = strrchr(path, '.');
    for (bytes word; own && (word = text_next_word(&extensions)).size;)
        if (text_is(word, own)) return true;
    return false;
}

/* The programs of the system may differ between hosts. */
static bool is_own_executable(const char *path, const struct stat *info) {
    char real[PATH_MAX];
    return info->st_mode & S_IXUSR && strchr(path, '/') && realpath(path, real) &&
           !text_starts(text_view(real), "/usr/") && !text_starts(text_view(real), "/bin/");
}

/* A script outranks an executable, which is then its interpreter. */
static void weigh(command_words *found, const char *word) {
    struct stat info;
    if (stat(word, &info) != 0 || !S_ISREG(info.st_mode)) return;
    if (found->script ? has_extension_of_script(found->script) || !has_extension_of_script(word)
                      : !has_extension_of_script(word) && !is_own_executable(word, &info))
        return;
    free(found->script);
    found->script = memory_format("%s", word);
}

command_words command_words_find(const char *command) {
    command_words found = {0};
    if (text_starts(text_view(command), "exec ")) command += strlen("exec ");
    size_t first = strcspn(command, " \t'\"=" OPERATORS);
    if (first && (!command[first] || command[first] == ' '))
        found.executable = memory_format("%.*s", (int)first, command);
    for (const char *at = command; !strchr(OPERATORS, *at);) {
        size_t size = strcspn(at, " \t'\"" OPERATORS);
        char *word = memory_format("%.*s", (int)size, at);
        weigh(&found, word);
        free(word);
        at += size ? size : 1;
    }
    return found;
}
