// Times CHOLMOD on one matrix. Usage: cholmod FILE REPEATS SOLVE
// FILE holds, in native byte order: int32 size, int32 entries, the column starts, the rows and the float64 values
// of a lower triangle. Prints a line of JSON for each combination of ordering and mode that is in the running.
#include <stdio.h>
#include <stdlib.h>
#include <suitesparse/cholmod.h>
#include <time.h>

// An ordering or mode this many times worse than another is not timed: at a million vertices it would take minutes.
#define HOPELESS_OPERATIONS 2.0
#define HOPELESS_SIMPLICIAL_OPERATIONS_PER_ENTRY 200.0

static const struct {
  int code;
  const char *name;
} ORDERINGS[] = {{CHOLMOD_AMD, "amd"}, {CHOLMOD_METIS, "metis"}, {CHOLMOD_NESDIS, "nesdis"}};
enum { ORDERING_COUNT = sizeof ORDERINGS / sizeof *ORDERINGS };

static void require(int condition, const char *message) {
  if (condition) return;
  fprintf(stderr, "cholmod: %s\n", message);
  exit(1);
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static cholmod_sparse *read_matrix(const char *path, cholmod_common *common) {
  FILE *file = fopen(path, "rb");
  int header[2];
  require(file && fread(header, sizeof(int), 2, file) == 2, "cannot read the matrix");
  size_t size = header[0], entries = header[1];
  cholmod_sparse *matrix = cholmod_allocate_sparse(size, size, entries, 1, 1, -1, CHOLMOD_REAL, common);
  require(matrix && fread(matrix->p, sizeof(int), size + 1, file) == size + 1 &&
              fread(matrix->i, sizeof(int), entries, file) == entries &&
              fread(matrix->x, sizeof(double), entries, file) == entries,
          "the matrix is cut short");
  fclose(file);
  return matrix;
}

// The fastest of `repeats` runs. One run before them, not timed, allocates the factor and the solve's workspace.
static double time_numeric(cholmod_sparse *matrix, cholmod_factor *factor, int repeats, int solve,
                           cholmod_common *common) {
  cholmod_dense *right = cholmod_ones(matrix->nrow, 1, CHOLMOD_REAL, common), *x = NULL, *y = NULL, *e = NULL;
  double best = 0;
  for (int run = 0; run <= repeats; run++) {
    double start = now();
    require(cholmod_factorize(matrix, factor, common) && common->status == CHOLMOD_OK, "the factorization failed");
    if (solve) require(cholmod_solve2(CHOLMOD_A, factor, right, NULL, &x, NULL, &y, &e, common), "the solve failed");
    double seconds = now() - start;
    if (run <= 1 || seconds < best) best = seconds;
  }
  cholmod_free_dense(&right, common);
  cholmod_free_dense(&x, common);
  cholmod_free_dense(&y, common);
  cholmod_free_dense(&e, common);
  return best;
}

int main(int count, char **arguments) {
  require(count == 4, "usage: cholmod FILE REPEATS SOLVE");
  int repeats = atoi(arguments[2]), solve = atoi(arguments[3]);
  cholmod_common common;
  cholmod_start(&common);
  cholmod_sparse *matrix = read_matrix(arguments[1], &common);

  cholmod_factor *ordered[ORDERING_COUNT];
  double operations[ORDERING_COUNT], entries[ORDERING_COUNT], fewest = 0;
  common.nmethods = 1;
  common.supernodal = CHOLMOD_SIMPLICIAL;
  for (int k = 0; k < ORDERING_COUNT; k++) {
    common.method[0].ordering = ORDERINGS[k].code;
    ordered[k] = cholmod_analyze(matrix, &common);
    require(ordered[k] != NULL, "the analysis failed");
    operations[k] = common.fl;
    entries[k] = common.lnz;
    if (k == 0 || common.fl < fewest) fewest = common.fl;
  }

  common.method[0].ordering = CHOLMOD_GIVEN;
  for (int k = 0; k < ORDERING_COUNT; k++) {
    for (int supernodal = 0; supernodal <= 1 && operations[k] <= HOPELESS_OPERATIONS * fewest; supernodal++) {
      if (!supernodal && operations[k] > HOPELESS_SIMPLICIAL_OPERATIONS_PER_ENTRY * entries[k]) continue;
      common.supernodal = supernodal ? CHOLMOD_SUPERNODAL : CHOLMOD_SIMPLICIAL;
      cholmod_factor *factor = cholmod_analyze_p(matrix, ordered[k]->Perm, NULL, 0, &common);
      require(factor != NULL, "the analysis failed");
      double seconds = time_numeric(matrix, factor, repeats, solve, &common);
      printf("{\"seconds\": %.9g, \"entries\": %.0f, \"mode\": \"%s\", \"ordering\": \"%s\"}\n", seconds, entries[k],
             supernodal ? "supernodal" : "simplicial", ORDERINGS[k].name);
      cholmod_free_factor(&factor, &common);
    }
    cholmod_free_factor(&ordered[k], &common);
  }
  cholmod_free_sparse(&matrix, &common);
  cholmod_finish(&common);
  return 0;
}
