// Where the values of a Shapefile's table are.
#pragma once
#include <string_view>
#include <vector>

namespace overlace::driver {

struct DbfHeader {
  static constexpr std::size_t most_bytes = 0xFFFF;  // of the header, and of a record
  static constexpr std::size_t widest_number = 250, widest_text = 254;
  struct Column {
    std::size_t offset, width;  // within a record
    // Clipper and FoxPro keep the high byte of a text's width in place of its decimals.
    std::size_t further_width;
    char type;
    int decimals;
  };
  std::size_t records = 0, first_record = 0, record_size = 0;
  std::vector<Column> columns;

  // From the start of the file. One that is too short has no records.
  explicit DbfHeader(std::string_view start);
};

}  // namespace overlace::driver
