/* XML through expat, for GraphML and GEXF. Namespaces are ignored. */
#pragma once

#include <expat.h>

#include "graph/formats/reading.h"

typedef struct {
    const reading *r;
    void *context; /* The handlers get this. They are not called after a failure. */
    void (*on_start)(void *context, bytes name, const char **attributes);
    void (*on_end)(void *context, bytes name);
    void (*on_text)(void *context, bytes text);
    int depth; /* The depth of the element that starts or ends. The root has 1. */
    bool failed;
    bytes text;
    XML_Parser expat;
} xml_reader;

/* The caller sets the first five members. During a handler, the source's `at` is the element. */
bool xml_read(xml_reader *x);
/* Ends the reading. With `problem` NULL, the error is set already. */
void xml_stop(xml_reader *x, const char *problem);
/* Gives empty text if there is no such attribute. */
bytes xml_attribute(const char **attributes, const char *name);
/* Gives the vertex whose ID is that attribute, and stops the reading if there is no ID. */
uint32_t xml_vertex(xml_reader *x, const char **attributes, const char *name);
/* Whether the text starts like XML, and has `word` near its start. */
bool xml_mentions(bytes text, const char *word);
