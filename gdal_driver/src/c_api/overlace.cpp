// The C API's functions: each checks its pointers, and turns exceptions into statuses.
#include <cpl_string.h>

#include "c_api/session.hpp"
#include "report/report.hpp"
#include "report/usage_json.hpp"

struct overlace_job {
  overlace::driver::Session session;
  // Of a fixed size, so that telling of an error cannot itself fail.
  char error[4096] = "";
  std::string error_json;
};

namespace overlace::driver {
namespace {

struct Differs : Error {
  using Error::Error;
};

template <class Pointer>
Pointer given(Pointer pointer, const char* name) {
  if (!pointer) throw UsageError(code::bad_call, "{input} is null", name);
  return pointer;
}

template <class Item>
std::span<const Item> given(const Item* items, std::size_t count, const char* name) {
  return {count == 0 ? nullptr : given(items, name), count};
}

overlace_status fail(overlace_job& job, overlace_status status, const std::exception& error) noexcept {
  CPLStrlcpy(job.error, dynamic_cast<const std::bad_alloc*>(&error) ? "out of memory" : error.what(),
             sizeof job.error);
  try {
    job.error_json = diagnostic_json(diagnostic_of(error), "error");
  } catch (const std::bad_alloc&) {
    job.error_json.clear();
  }
  return status;
}

template <class Work>
overlace_status guarded(overlace_job* job, const Work& work) noexcept {
  if (!job) return OVERLACE_WRONG_USAGE;
  try {
    const GdalErrors held;
    work(job->session);
    return OVERLACE_OK;
  } catch (const UsageError& error) {
    return fail(*job, OVERLACE_WRONG_USAGE, error);
  } catch (const Cancelled& error) {
    return fail(*job, OVERLACE_CANCELLED, error);
  } catch (const Differs& error) {
    return fail(*job, OVERLACE_DIFFERS, error);
  } catch (const std::exception& error) {
    return fail(*job, OVERLACE_FAILED, error);
  } catch (...) {
    return fail(*job, OVERLACE_FAILED, std::bad_exception());
  }
}

template <class Read>
auto from_result(overlace_job* job, const Read& read) noexcept {
  std::invoke_result_t<Read, KeptResult&> array = nullptr;
  guarded(job, [&](Session& session) {
    if (!session.result) throw UsageError(code::bad_call, "the job keeps no result");
    array = read(*session.result);
  });
  return array;
}

template <class Make>
const char* lasting_text(const Make& make) noexcept {
  try {
    static const std::string text(make());
    return text.c_str();
  } catch (...) {
    return "";
  }
}

}  // namespace
}  // namespace overlace::driver

using namespace overlace::driver;

const char* overlace_version() {
  return lasting_text([] { return version(); });
}

const char* overlace_usage() {
  return lasting_text([] { return usage_json(); });
}

overlace_job* overlace_job_new() {
  try {
    return new overlace_job;
  } catch (...) {
    return nullptr;
  }
}

void overlace_job_free(overlace_job* job) { delete job; }

overlace_status overlace_add_wkb(overlace_job* job, const overlace_wkb* shapes, size_t count,
                                 const char* crs) {
  return guarded(job, [&](Session& session) { session.add_wkb(given(shapes, count, "shapes"), crs); });
}

overlace_status overlace_add_numbers(overlace_job* job, const char* field, const double* values,
                                     size_t count) {
  return guarded(job, [&](Session& session) {
    session.add_numbers(given(field, "field"), given(values, count, "values"));
  });
}

overlace_status overlace_add_texts(overlace_job* job, const char* field, const char* const* values,
                                   size_t count) {
  return guarded(job, [&](Session& session) {
    session.add_texts(given(field, "field"), given(values, count, "values"));
  });
}

overlace_status overlace_add_arrow(overlace_job* job, ArrowArrayStream* stream) {
  ArrowArrayStream none{};
  Released<ArrowArrayStream> taken(stream ? *stream : none);
  return guarded(job, [&](Session& session) {
    given(stream, "stream");
    session.add_arrow(taken);
  });
}

overlace_status overlace_add_path(overlace_job* job, const char* path) {
  return guarded(job, [&](Session& session) { session.add_path(given(path, "path")); });
}

overlace_status overlace_add_ogr_layer(overlace_job* job, void* layer) {
  return guarded(
      job, [&](Session& session) { session.add_layer(*static_cast<OGRLayer*>(given(layer, "layer"))); });
}

overlace_status overlace_set_ogr_output(overlace_job* job, void* dataset) {
  return guarded(
      job, [&](Session& session) { session.output = static_cast<GDALDataset*>(given(dataset, "dataset")); });
}

overlace_status overlace_set_progress(overlace_job* job, overlace_progress progress, void* context) {
  return guarded(job, [&](Session& session) {
    session.progress = nullptr;
    if (progress) session.progress = [=](double share) { return progress(share, context) != 0; };
  });
}

overlace_status overlace_run(overlace_job* job, const char* const* words) {
  return guarded(job, [&](Session& session) {
    // The words may be texts of the last result.
    std::vector<std::string> line;
    for (const char* const* word = words; word && *word; ++word) line.emplace_back(*word);
    session.forget_run();
    given(words, "words");
    if (const std::optional<Diagnostic> differences = session.run(line)) throw Differs(*differences);
  });
}

overlace_status overlace_combine(overlace_job* job, const char* operation) {
  return guarded(job, [&](Session& session) {
    const std::string name = given(operation, "operation");
    session.forget_run();
    session.combine(name);
  });
}

const char* overlace_error(const overlace_job* job) { return job ? job->error : "job is null"; }

const char* overlace_error_json(const overlace_job* job) { return job ? job->error_json.c_str() : ""; }

const char* overlace_report(const overlace_job* job) { return job ? job->session.report.c_str() : ""; }

overlace_status overlace_arrow_result(overlace_job* job, ArrowArrayStream* out) {
  if (out) out->release = nullptr;
  return guarded(job, [&](const Session& session) { session.write_result(*given(out, "out")); });
}

size_t overlace_row_count(const overlace_job* job) {
  return job && job->session.result ? job->session.result->table->size() : 0;
}

const overlace_wkb* overlace_shapes(overlace_job* job) {
  return from_result(job, [](KeptResult& result) { return result.shapes(); });
}

const char* overlace_field_name(const overlace_job* job, size_t position) {
  if (!job || !job->session.result) return nullptr;
  const std::vector<Field>& fields = job->session.result->table->schema.fields;
  return position < fields.size() ? fields[position].name.c_str() : nullptr;
}

const double* overlace_numbers(overlace_job* job, const char* field) {
  return from_result(job, [&](KeptResult& result) { return result.numbers(given(field, "field")); });
}

const char* const* overlace_texts(overlace_job* job, const char* field) {
  return from_result(job, [&](KeptResult& result) { return result.texts(given(field, "field")); });
}
