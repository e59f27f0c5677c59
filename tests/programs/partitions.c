/* Partitions its ports many times with no values, and outputs by how many bytes its heap grew. */
#include <malloc.h>

#include "cleave.h"

static void child(cleave_vertex *v, const void *context, uint64_t *values) {
    (void)v, (void)context, (void)values;
}

static void partitions(cleave_vertex *v) {
    for (int i = 0; i < 100; i++) cleave_partition(v, NULL, child, NULL, NULL);
    size_t before = mallinfo2().uordblks;
    for (int i = 0; i < 1000; i++) cleave_partition(v, NULL, child, NULL, NULL);
    cleave_output_vertex(v, mallinfo2().uordblks - before);
}

int main(int argc, char **argv) { return cleave_main(argc, argv, partitions); }
