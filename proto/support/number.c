#include "support/number.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static bool push_digit(uint64_t *value, char digit) {
    return !__builtin_mul_overflow(*value, 10, value) &&
           !__builtin_add_overflow(*value, digit - '0', value);
}

bool number_parse(const char *text, uint64_t least, uint64_t most, uint64_t *value) {
    uint64_t parsed = 0;
    if (!*text) return false;
    for (; *text; text++)
        if (!isdigit((unsigned char)*text) || !push_digit(&parsed, *text)) return false;
    if (parsed < least || parsed > most) return false;
    *value = parsed;
    return true;
}

/* Adds an exponent such as "e-3", or none, to `*shift`. */
static bool parse_exponent(const char *text, int *shift) {
    uint64_t exponent = 0;
    if (!*text) return true;
    if (*text != 'e' && *text != 'E') return false;
    bool negative = text[1] == '-';
    if (!number_parse(text + (negative || text[1] == '+' ? 2 : 1), 0, 99, &exponent)) return false;
    *shift += negative ? -(int)exponent : (int)exponent;
    return true;
}

bool number_parse_e9(const char *text, uint64_t *billionths) {
    uint64_t value = 0;
    int shift = 9;
    bool point = false, digits = false;
    for (; isdigit((unsigned char)*text) || (*text == '.' && !point); text++) {
        if (*text == '.') {
            point = true;
            continue;
        }
        if (!push_digit(&value, *text)) return false;
        digits = true;
        shift -= point;
    }
    if (!digits || !parse_exponent(text, &shift)) return false;
    for (; shift > 0; shift--)
        if (!push_digit(&value, '0')) return false;
    for (; shift < 0; shift++, value /= 10)
        if (value % 10) return false;
    *billionths = value;
    return true;
}

bool number_parse_real(const char *text, double *value) {
    char *end = NULL;
    *value = strtod(text, &end);
    bool overflows = isinf(*value) && !strpbrk(text, "iI");
    return end != text && !*end && !strpbrk(text, "xX \t\n") && !isnan(*value) && !overflows;
}

number_text number_format_real(double value) {
    number_text words;
    int size = 0;
    for (int digits = 15; digits <= 17; digits++) {
        size = snprintf(words.text, sizeof words.text, "%.*g", digits, value);
        if (strtod(words.text, NULL) == value) break;
    }
    if (!strpbrk(words.text, ".en")) memcpy(words.text + size, ".0", sizeof ".0");
    return words;
}
