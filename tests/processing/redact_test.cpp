#include "diagnostics/redact.hpp"

#include "support/catch.hpp"

namespace overlace::test {

TEST_CASE("the rest of a password that GDAL has hidden only up to a space is hidden too") {
  CHECK(processing::redact(R"(PG:user=me password=XXXXXXX pa\'ss': no such file)") ==
        "PG:user=me password=***: no such file");
  CHECK(processing::redact("PG:password=XXXXXX user=me") == "PG:password=*** user=me");
}

}  // namespace overlace::test
