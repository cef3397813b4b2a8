/* The C API: any of the command line's tools, on files, Arrow streams, WKB or OGR layers.
 *
 * - Nothing here prints, exits or throws. A null pointer is an error, unless it is said to be allowed.
 * - Jobs are independent: use any number at once, each from one thread at a time.
 * - What you pass is copied, except OGR handles, which stay yours and must outlive the runs.
 * - What you get belongs to the job, until its next run or until it is freed.
 * - All text is UTF-8. */
#ifndef OVERLACE_H
#define OVERLACE_H
#include <stddef.h>

#ifndef OVERLACE_API
#define OVERLACE_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct overlace_job overlace_job;
/* Of the Arrow C stream interface. GDAL defines it in ogr_recordbatch.h, and so does each Arrow library. */
struct ArrowArrayStream;

/* The first four are the command line's exit statuses. */
typedef enum overlace_status {
  OVERLACE_OK = 0,
  OVERLACE_FAILED = 1,
  OVERLACE_WRONG_USAGE = 2,
  OVERLACE_DIFFERS = 3, /* --verify or --fail found something; the result is there all the same */
  OVERLACE_CANCELLED = 4
} overlace_status;

/* One geometry as well-known binary; of size 0 for none. */
typedef struct overlace_wkb {
  const unsigned char* bytes;
  size_t size;
} overlace_wkb;

/* Told the share done (0 to 1), from any thread but by one at a time. Returns 0 to cancel. */
typedef int (*overlace_progress)(double share, void* context);

/* These two texts last for ever: one like "1.1.0", and the tool table as --json-usage prints it. */
OVERLACE_API const char* overlace_version(void);
OVERLACE_API const char* overlace_usage(void);

/* Null if memory has run out. */
OVERLACE_API overlace_job* overlace_job_new(void);
/* Null is allowed. */
OVERLACE_API void overlace_job_free(overlace_job* job);

/* Adds an input of ISO or PostGIS WKB, which the run checks. Feature ids are positions, from 0.
 * `crs` is a text such as "EPSG:4326", or null. */
OVERLACE_API overlace_status overlace_add_wkb(overlace_job* job, const overlace_wkb* shapes, size_t count,
                                              const char* crs);
/* These add a field to that input, with a value for each shape. NaN and null stand for NULL. */
OVERLACE_API overlace_status overlace_add_numbers(overlace_job* job, const char* field, const double* values,
                                                  size_t count);
OVERLACE_API overlace_status overlace_add_texts(overlace_job* job, const char* field,
                                                const char* const* values, size_t count);
/* Adds an input with one GeoArrow column. Feature ids are positions, from 0. The stream is read to its end
 * and released, also if the call fails. An option that takes a layer may name the third input "input 3". */
OVERLACE_API overlace_status overlace_add_arrow(overlace_job* job, struct ArrowArrayStream* stream);
/* Adds an input by the name that the command line would take. The run opens it. */
OVERLACE_API overlace_status overlace_add_path(overlace_job* job, const char* path);
/* Adds an OGRLayerH as an input. Its filters apply. */
OVERLACE_API overlace_status overlace_add_ogr_layer(overlace_job* job, void* layer);
/* Sends the result to a GDALDatasetH, as the layer that -nln names, or "result". */
OVERLACE_API overlace_status overlace_set_ogr_output(overlace_job* job, void* dataset);
/* Both `progress` and `context` may be null. */
OVERLACE_API overlace_status overlace_set_progress(overlace_job* job, overlace_progress progress,
                                                   void* context);

/* `words` end with a null. If inputs were added, they are a tool and its options, and the job keeps the
 * result: {"union", "--measure", NULL}. If not, they are a whole command line:
 * {"union", "a.shp", "b.gpkg", "out.gpkg", NULL}. A run that fails or is cancelled writes nothing. */
OVERLACE_API overlace_status overlace_run(overlace_job* job, const char* const* words);

/* In place of a run: combines each shape of the first input with the one in the same row of the second, by
 * "intersection", "union", "difference" or "symdifference". An input of one row serves for all rows. The
 * result has a shape for each row, no fields and no report. */
OVERLACE_API overlace_status overlace_combine(overlace_job* job, const char* operation);

/* The cause of the job's latest error, until another. Never null; empty if there was none. */
OVERLACE_API const char* overlace_error(const overlace_job* job);
/* The same as JSON, with its code and facts, in the form of --json-messages. Never null; empty if there was
 * none. */
OVERLACE_API const char* overlace_error_json(const overlace_job* job);
/* The JSON of --report for the last run, warnings included. Never null; empty without a result. */
OVERLACE_API const char* overlace_report(const overlace_job* job);

/* The result that the job keeps, with its geometry as geoarrow.wkb. The stream is yours to release, and may
 * outlive the job. Each call gives a new one. After an error it is marked as released. */
OVERLACE_API overlace_status overlace_arrow_result(overlace_job* job, struct ArrowArrayStream* out);

/* The result that the job keeps. Each array has an item for each row, and is null after an error. */
OVERLACE_API size_t overlace_row_count(const overlace_job* job);
/* Little-endian ISO WKB. */
OVERLACE_API const overlace_wkb* overlace_shapes(overlace_job* job);
/* Null past the last field. */
OVERLACE_API const char* overlace_field_name(const overlace_job* job, size_t position);
/* Of a numeric field; NaN for NULL. */
OVERLACE_API const double* overlace_numbers(overlace_job* job, const char* field);
/* Of any field, with all the digits of a number; null for NULL. */
OVERLACE_API const char* const* overlace_texts(overlace_job* job, const char* field);

#ifdef __cplusplus
}
#endif
#endif
