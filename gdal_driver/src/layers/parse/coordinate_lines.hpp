// Text with a vertex on each line, as in MIF and GMT files, has no end mark. A cut shows only in that the end
// is unlike all that went before.
#pragma once
#include <string>
#include <string_view>

namespace overlace::driver {

class CoordinateLines {
 public:
  void feed(std::string_view piece);
  // Call it once, after the last piece. Returns whether the last line has coordinates and no line end.
  bool finish();

  // The text ends in a run of vertices that does not return to its start, as all earlier runs do.
  bool only_last_is_open() const;
  // The last vertex has fewer numbers than all before it, or fewer digits before its last number's point.
  bool last_is_stunted() const { return last_is_stunted_; }
  // GMT has given a feature's values, and no vertex follows.
  bool awaits_coordinates() const { return awaits_coordinates_; }

 private:
  void take(std::string_view line);

  std::string pending_, run_first_, run_last_;
  std::size_t run_ = 0, closed_runs_ = 0, open_runs_ = 0, vertices_ = 0;
  std::size_t fewest_numbers_ = std::string::npos, fewest_digits_ = std::string::npos;
  bool last_has_numbers_ = false, last_is_stunted_ = false, awaits_coordinates_ = false;
};

}  // namespace overlace::driver
