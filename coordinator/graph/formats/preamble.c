#include "graph/formats/preamble.h"

#include <ctype.h>

bool preamble_next_comment(source *in, bytes *text) {
    *text = text_view("");
    for (bytes rest = *text; !text_next_piece(&rest, ",;\t ").size; rest = *text)
        if (!source_next_content(in, "", text)) return false;
    if (!strchr("#%", text->data[0]) && !text_starts(*text, "// ")) return false;
    while (text->size && strchr("#%/ \t", text->data[0])) *text = text_after(*text, 1);
    return true;
}

/* Punctuation separates these words too, as in "directed=true". */
static bytes next_word(bytes *text) {
    while (text->size && !isalnum(text->data[0])) *text = text_after(*text, 1);
    bytes word = {text->data, 0};
    while (word.size < text->size && isalnum(text->data[word.size])) word.size++;
    *text = text_after(*text, word.size);
    return word;
}

/* The first word about directions decides, since later ones tend to say how the graph was made. */
static bool says_directed(source in) {
    for (bytes text; preamble_next_comment(&in, &text);)
        for (bytes word, before = {0}; (word = next_word(&text)).size; before = word) {
            if (text_is_among(word, "undirected sym symmetric")) return false;
            if (text_is_among(word, "directed digraph asym"))
                return !text_is_among(before, "not non un") &&
                       !text_is_among(next_word(&text), "false no 0");
        }
    return false;
}

/* SNAP writes "# Nodes: 6474 Edges: 13233". KONECT writes "% bip ...", and "% EDGES N N" below
 * it. */
preamble preamble_read(source in) {
    preamble p = {in.rest.size && strchr("#%", in.rest.data[0]), .is_directed = says_directed(in)};
    bool konect = false;
    for (bytes words; preamble_next_comment(&in, &words);) {
        bytes word = text_next_word(&words);
        if (konect && !p.edges && !text_to_number(word, &p.edges)) p.edges = 0;
        konect = text_starts(text_trim((bytes){in.at, (size_t)(word.data - in.at)}), "%") &&
                 text_is_among(word, "sym asym bip");
        p.is_konect |= konect;
        p.has_sides |= konect && text_is(word, "bip");
        for (bool snap = text_is(word, "nodes:"); snap && word.size; word = text_next_word(&words))
            if (text_is(word, "edges:") && !text_to_number(text_next_word(&words), &p.edges))
                p.edges = 0;
    }
    return p;
}
