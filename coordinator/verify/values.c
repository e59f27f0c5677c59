#include "verify/values.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

long double value_number(output_value value) {
    if (value.kind == VALUE_REAL) return number_from_bits(value.word);
    return value.kind == VALUE_NEGATIVE ? -(long double)value.word : (long double)value.word;
}

static int rank(output_value value) {
    return !value_is_decided(value) ? 2 : value.kind == VALUE_TEXT;
}

int value_compare(output_value a, output_value b) {
    if (a.kind == VALUE_WHOLE && b.kind == VALUE_WHOLE)
        return (a.word > b.word) - (a.word < b.word);
    if (rank(a) != rank(b)) return rank(a) - rank(b);
    if (a.kind == VALUE_TEXT && a.word != b.word) return a.word > b.word ? 1 : -1;
    if (a.kind == VALUE_TEXT) return strcmp(a.text, b.text);
    return (value_number(a) > value_number(b)) - (value_number(a) < value_number(b));
}

output_value value_parse(const char *text) {
    uint64_t word = 0;
    double real = 0;
    if (number_parse(text, 0, UINT64_MAX, &word)) return (output_value){VALUE_WHOLE, word};
    if (*text == '-' && number_parse(text + 1, 1, UINT64_C(1) << 63, &word))
        return (output_value){VALUE_NEGATIVE, word};
    if (number_parse_real(text, &real)) return (output_value){VALUE_REAL, number_bits(real)};
    return (output_value){VALUE_TEXT, .text = text};
}

/* The Python package writes an input such as True as "cleave-packed:BYTES:1". */
const char *value_input_text(const graph *g, uint32_t vertex) {
    static const char mark[] = "cleave-packed:";
    if (!g->inputs.lines || !g->inputs.lines[vertex]) return NULL;
    const char *text = (const char *)g->inputs.text.data + g->inputs.offsets[vertex];
    const char *plain = strncmp(text, mark, strlen(mark)) ? NULL : strchr(text + strlen(mark), ':');
    return plain ? plain + 1 : text;
}

output_value value_of_input(const graph *g, uint32_t vertex) {
    const char *text = value_input_text(g, vertex);
    return text ? value_parse(text) : (output_value){.word = ANSWER_UNDECIDED};
}

output_value value_from_weight(double weight) {
    if (fabs(weight) > 0x1p53 || weight != floor(weight))
        return (output_value){VALUE_REAL, number_bits(weight)};
    return (output_value){weight < 0 ? VALUE_NEGATIVE : VALUE_WHOLE, (uint64_t)fabs(weight)};
}

const char *value_spell(output_value value, number_text *room) {
    if (!value_is_decided(value)) return "";
    if (value.kind == VALUE_TEXT) return value.text;
    if (value.kind == VALUE_REAL) {
        *room = number_format_real(number_from_bits(value.word));
        return room->text;
    }
    /* From the last digit back. A result has millions of these, and printf is slow. */
    char *first = room->text + sizeof room->text - 1;
    *first = '\0';
    do *--first = (char)('0' + value.word % 10);
    while (value.word /= 10);
    if (value.kind == VALUE_NEGATIVE) *--first = '-';
    return first;
}

quoted value_name(output_value value) {
    if (value.kind == VALUE_TEXT) return text_quote(text_view(value.text));
    quoted name;
    snprintf(name.text, sizeof name.text, "%s", value_spell(value, &(number_text){""}));
    return name;
}
