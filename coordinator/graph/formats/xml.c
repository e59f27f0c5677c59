#include "graph/formats/xml.h"

enum { CHUNK_BYTES = 1 << 20, START_BYTES = 4096 };

bool xml_mentions(bytes text, const char *word) {
    text = text_trim(text);
    return text_starts(text, "<") &&
           memmem(text.data, text.size < START_BYTES ? text.size : START_BYTES, word, strlen(word));
}

static bytes local_name(const char *name) {
    const char *colon = strrchr(name, ':');
    return text_view(colon ? colon + 1 : name);
}

bytes xml_attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (text_is(local_name(attributes[0]), name)) return text_view(attributes[1]);
    return text_view("");
}

static void mark_place(xml_reader *x) {
    XML_Index place = XML_GetCurrentByteIndex(x->expat);
    x->r->in->at = x->text.data + (place > 0 ? place : 0);
}

void xml_stop(xml_reader *x, const char *problem) {
    if (problem && !x->failed) source_fail(x->r->in, "%s", problem);
    x->failed = true;
    XML_StopParser(x->expat, XML_FALSE);
}

uint32_t xml_vertex(xml_reader *x, const char **attributes, const char *name) {
    bytes id = xml_attribute(attributes, name);
    if (!id.size) xml_stop(x, "a node needs an id, and an edge a source and a target");
    return builder_vertex(x->r->out, id);
}

static void on_start(void *context, const char *name, const char **attributes) {
    xml_reader *x = context;
    mark_place(x);
    if (++x->depth > MAX_NESTING) xml_stop(x, "elements are nested over 200 deep");
    if (!x->failed) x->on_start(x->context, local_name(name), attributes);
    if (x->r->out->refusal) xml_stop(x, x->r->out->refusal);
}

static void on_end(void *context, const char *name) {
    xml_reader *x = context;
    if (!x->failed) x->on_end(x->context, local_name(name));
    x->depth--;
}

static void on_text(void *context, const char *text, int size) {
    xml_reader *x = context;
    if (!x->failed) x->on_text(x->context, (bytes){(const uint8_t *)text, (size_t)size});
}

static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset) {
    (void)name, (void)system, (void)public;
    mark_place(context);
    if (has_subset) xml_stop(context, "a DOCTYPE with declarations of its own is not supported");
}

static bool parse(xml_reader *x) {
    for (size_t done = 0; done == 0 || done < x->text.size; done += CHUNK_BYTES) {
        bool last = x->text.size - done <= CHUNK_BYTES;
        if (XML_Parse(x->expat, (const char *)x->text.data + done,
                      last ? (int)(x->text.size - done) : CHUNK_BYTES, last))
            continue;
        if (x->failed) return false;
        enum XML_Error code = XML_GetErrorCode(x->expat);
        bool cut = code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN;
        mark_place(x);
        return source_fail(x->r->in, "%s", cut ? "the file is cut short" : XML_ErrorString(code));
    }
    return true;
}

bool xml_read(xml_reader *x) {
    x->text = text_trim(x->r->in->rest);
    x->expat = XML_ParserCreate("UTF-8");
    XML_SetUserData(x->expat, x);
    XML_SetElementHandler(x->expat, on_start, on_end);
    XML_SetCharacterDataHandler(x->expat, on_text);
    XML_SetStartDoctypeDeclHandler(x->expat, on_doctype);
    bool valid = parse(x);
    XML_ParserFree(x->expat);
    return valid && (x->r->graphs_seen || source_fail(x->r->in, "there is no <graph>"));
}
