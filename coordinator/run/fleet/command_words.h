/* What the shell command of --exec needs on a host, as far as its first words tell. */
#pragma once

/* The caller frees both. Each is NULL if the command does not show it. */
typedef struct {
    char *executable; /* The first word, such as python3 in `python3 mine.py`. */
    char *script;     /* The user's own file, such as mine.py there, or ./mine in `./mine data`. */
} command_words;

command_words command_words_find(const char *command);
