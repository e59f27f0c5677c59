/* A set of labels, numbered from 0 in order of first appearance. Unicode can write "ë" as one
 * character or as "e" and an accent: such forms are one label, which keeps its first spelling. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "support/buffer.h"

typedef struct labels labels;

labels *labels_create(void);
uint32_t labels_count(const labels *set);
/* Gives the label's number, which is new if the label is. A label holds no NUL. */
uint32_t labels_add(labels *set, bytes label);
/* A label that has been added in two forms, or UINT32_MAX. */
uint32_t labels_respelled(const labels *set);
/* Starts loading the memory that adding `prefix` followed by `label` will read. */
void labels_prefetch(const labels *set, bytes prefix, bytes label);
/* Gives UINT32_MAX for a label that is not there. */
uint32_t labels_find(const labels *set, bytes label);
const char *labels_text(const labels *set, uint32_t number);
/* Fetches the text of label `soon`, and what is needed to do that for label `later`. */
void labels_prefetch_text(const labels *set, uint32_t soon, uint32_t later);
void labels_free(labels *set);
