// All that a job writes: its rows, its preview and its report. No file changes until all have been made.
#pragma once
#include "layers/staging.hpp"
#include "layers/writer.hpp"
#include "request/request.hpp"
#include "run/progress.hpp"

namespace overlace::driver {

// What -f, -nln, -nlt and their like say.
WriteOptions write_options(const Request& request);

class Outputs {
 public:
  // Throws at once if something cannot be written. The rows go to `sink` if that is given. With --verify,
  // finish_rows() adds to `findings` what reading the output back shows.
  Outputs(const Request& request, Sink* sink, std::optional<Verification>& findings, Notes& notes);

  const Destination& destination() const { return destination_; }
  // A copy of the inputs' shapes, if a preview will show them behind the result.
  std::vector<Layer> backdrop_of(const Inputs& inputs) const;

  // In this order.
  void draw(const Result& result, std::vector<Layer> backdrop, Stages& stages);
  // Returns the number of rows.
  std::size_t write(const Result& result, const Control& control);
  void write_report(const Report& report);
  void finish_rows();
  void commit_files();

 private:
  void open_rows(std::optional<Verification>& findings);
  std::size_t write_rows(const Result& result, const Control& control);

  const Request& request_;
  Notes& notes_;
  Destination destination_;
  // The extension, if the output is one of the tool's file_formats.
  std::string mesh_format_;
  std::optional<Staging> mesh_file_, preview_file_, report_file_;
  std::unique_ptr<Sink> own_sink_;
  Sink* sink_;
};

}  // namespace overlace::driver
