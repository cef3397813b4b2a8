// Any of the command line's tools on OGR layers. All inline over the C API, so that the shared library
// has no C++ interface to break.
#pragma once
#include <exception>
#include <memory>
#include <string>
#include <vector>

#include "overlace/control.hpp"
#include "overlace/overlace.h"

class GDALDataset;
class OGRLayer;

namespace overlace {

// Runs a tool with its options, such as {"dissolve", "--by", "state"}, on the features that pass the
// layers' own filters. Adds the result to `output` as the layer that -nln names, or "result", and returns
// the JSON of --report.
// Throws std::invalid_argument for wrong usage, Cancelled, or std::runtime_error. No layer has then been
// added, unless the error is a difference that --verify found.
inline std::string run(const std::vector<std::string>& words, const std::vector<OGRLayer*>& inputs,
                       GDALDataset& output, const Control& control = {}) {
  const std::unique_ptr<overlace_job, void (*)(overlace_job*)> job(overlace_job_new(), overlace_job_free);
  if (!job) throw std::bad_alloc();
  struct Listener {
    const Control& control;
    std::exception_ptr thrown;
  } listener{control, nullptr};
  const auto tell = [](double share, void* context) -> int {
    auto& to = *static_cast<Listener*>(context);
    try {
      return to.control.progress(share);
    } catch (...) {
      to.thrown = std::current_exception();
      return 0;
    }
  };
  const auto check = [&](overlace_status status) {
    if (status == OVERLACE_OK) return;
    if (listener.thrown) std::rethrow_exception(listener.thrown);
    if (status == OVERLACE_CANCELLED) throw Cancelled();
    if (status == OVERLACE_WRONG_USAGE) throw std::invalid_argument(overlace_error(job.get()));
    throw std::runtime_error(overlace_error(job.get()));
  };

  for (OGRLayer* input : inputs) check(overlace_add_ogr_layer(job.get(), input));
  check(overlace_set_ogr_output(job.get(), &output));
  if (control.progress) check(overlace_set_progress(job.get(), tell, &listener));
  const std::string threads = "--threads=" + std::to_string(control.threads);
  std::vector<const char*> line = {threads.c_str()};
  for (const std::string& word : words) line.push_back(word.c_str());
  line.push_back(nullptr);
  check(overlace_run(job.get(), line.data()));
  return overlace_report(job.get());
}

}  // namespace overlace
