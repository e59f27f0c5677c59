/* `flood` on the same graph with a rank per vertex. Prints a round in milliseconds.
 *
 * usage: mpirun -n VERTICES mpi_flood ROUNDS */
#if __has_include(<mpi.h>)
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

enum { DEGREE = 8, MESSAGE_BYTES = 16 };

static void flood(MPI_Comm ring, long rounds) {
    char sent[DEGREE * MESSAGE_BYTES] = {0}, received[sizeof sent];
    for (long round = 0; round < rounds; round++) {
        MPI_Neighbor_alltoall(sent, MESSAGE_BYTES, MPI_BYTE, received, MESSAGE_BYTES, MPI_BYTE,
                              ring);
        MPI_Barrier(ring);
    }
}

int main(int argc, char **argv) {
    int size = 0, rank = 0, neighbors[DEGREE], weights[DEGREE] = {0};
    MPI_Comm ring;
    MPI_Init(&argc, &argv);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    for (int i = 0; i < DEGREE; i++)
        neighbors[i] = (rank + size + i - DEGREE / 2 + (i >= DEGREE / 2)) % size;
    MPI_Dist_graph_create_adjacent(MPI_COMM_WORLD, DEGREE, neighbors, weights, DEGREE, neighbors,
                                   weights, MPI_INFO_NULL, 0, &ring);
    long rounds = strtol(argv[1], NULL, 10);
    flood(ring, 1); /* This opens the connections. */
    double start = MPI_Wtime();
    flood(ring, rounds);
    if (rank == 0) printf("%f\n", (MPI_Wtime() - start) * 1e3 / (double)rounds);
    return MPI_Finalize();
}
#endif
