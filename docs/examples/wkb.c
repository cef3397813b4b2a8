#include <overlace/overlace.h>
#include <stdio.h>
#include <string.h>

/* A rectangle as WKB, on a little-endian machine. */
static overlace_wkb rectangle(unsigned char bytes[93], double left, double bottom, double right, double top) {
  const double ring[] = {left, bottom, right, bottom, right, top, left, top, left, bottom};
  memcpy(bytes, "\1\3\0\0\0\1\0\0\0\5\0\0\0", 13);
  memcpy(bytes + 13, ring, sizeof ring);
  return (overlace_wkb){bytes, 93};
}

int main(void) {
  unsigned char bytes[3][93];
  const overlace_wkb towns[] = {rectangle(bytes[0], 0, 0, 4, 4), rectangle(bytes[1], 4, 0, 8, 4)};
  const overlace_wkb flood = rectangle(bytes[2], 3, 0, 6, 4);
  const char* names[] = {"Weston", "Easton"};
  const double people[] = {1000, 600};
  const char* words[] = {"intersection", "--apportion", "people", NULL};

  overlace_job* job = overlace_job_new();
  const int failed = overlace_add_wkb(job, towns, 2, "EPSG:32631") ||
                     overlace_add_texts(job, "town", names, 2) ||
                     overlace_add_numbers(job, "people", people, 2) ||
                     overlace_add_wkb(job, &flood, 1, "EPSG:32631") || overlace_run(job, words);
  if (failed) fprintf(stderr, "%s\n", overlace_error(job));
  for (size_t row = 0; row < overlace_row_count(job); ++row) {
    printf("%s: %g people, %zu bytes of WKB\n", overlace_texts(job, "town")[row],
           overlace_numbers(job, "people")[row], overlace_shapes(job)[row].size);
  }
  overlace_job_free(job);
  return failed;
}
