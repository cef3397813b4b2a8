// A file of its own, so that a new version recompiles nothing else.
#include <string_view>

namespace overlace::processing {

std::string_view version() { return OVERLACE_VERSION; }

}  // namespace overlace::processing
