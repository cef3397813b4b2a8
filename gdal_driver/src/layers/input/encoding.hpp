// Settling which encoding an input's text has.
#pragma once
#include "layers/notes.hpp"

namespace overlace::driver {

// The name by which GDAL knows an encoding such as 1252, "ANSI 1251" or utf8, or "" if it has none.
std::string known_encoding(std::string_view name);
// The same for --encoding. Throws UsageError.
std::string asked_encoding(const std::string& name);

// For text that is not UTF-8 and declares nothing. Latin script is taken as Windows-1252, with a
// warning; anything else throws Failure. `name` is the input's.
std::string guess_encoding(std::string_view sample, const std::string& name, Notes& notes);

// A whole file as UTF-8, without a byte-order mark. `encoding` is that of --encoding, or empty.
std::string read_text(const std::string& path, const std::string& name, const std::string& encoding,
                      Notes& notes);

}  // namespace overlace::driver
