// Rewrites the numbers in JSON with the fewest digits that give the same doubles.
#pragma once
#include <string>
#include <string_view>

namespace overlace::driver {

// GDAL is exact only when asked for twenty digits, and then writes 0.1 as 0.10000000000000000555.
class JsonNumberShortener {
 public:
  // Takes the text in pieces of any size, and an empty one at the end.
  void feed(std::string_view text, std::string& out);

 private:
  void end_number(std::string& out);

  std::string number_;
  bool in_string_ = false, escaped_ = false;
};

}  // namespace overlace::driver
