/* The weights and inputs of a process's vertices. An array is NULL unless the run has them. */
#pragma once

#include <stdint.h>

typedef struct {
    char *text; /* NULL if the vertex has no input. */
    uint32_t line;
} vertex_input;

typedef struct {
    double *weights;        /* By slot. */
    vertex_input *vertices; /* By the index of the real vertex. */
    char *file_name;        /* Of --vertex-input, for messages. */
} given_inputs;
