#include <overlace/overlace.h>
#include <stdio.h>

/* Takes the command line's words: files union a.shp b.gpkg out.gpkg */
int main(int argc, char** argv) {
  overlace_job* job = overlace_job_new();
  const overlace_status status = overlace_run(job, (const char* const*)argv + (argc > 0));
  puts(status == OVERLACE_OK ? overlace_report(job) : overlace_error(job));
  overlace_job_free(job);
  return (int)status;
}
