// Keeping passwords out of messages and reports.
#pragma once
#include <string>
#include <string_view>

namespace overlace::processing {

// The text with *** for each password, token or signature in a connection string or URL.
std::string redact(std::string_view text);

}  // namespace overlace::processing
