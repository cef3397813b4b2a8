// A Shapefile's table. Its columns are as wide as their widest values, so the rows wait in a file of their
// own until all are known.
#pragma once
#include "layers/output/output_file.hpp"
#include "layers/parse/dbf_header.hpp"

namespace overlace::driver {

class DbfTable {
 public:
  // The file has its columns, and no rows. `name` is for messages.
  DbfTable(std::string path, std::string name);

  // As they are before any row.
  const std::vector<DbfHeader::Column>& columns() const { return header_.columns; }
  // Appends a value to a row's cells. Text that is too long is cut; NULL is empty.
  static void append_cell(const DbfHeader::Column& column, const Column& values, std::size_t row,
                          std::string& cells);

  // Returns the position of a number that is too wide for the format, if there is one.
  std::optional<std::size_t> add_row(std::string_view cells);
  void finish();

 private:
  std::string whole_header(std::size_t record_size) const;
  // Returns how many bytes of `cells` the record took, or 0 if they are not all there.
  std::size_t append_record(std::string_view cells, std::string& out) const;

  std::string path_, name_, first_header_;
  DbfHeader header_;
  OutputFile waiting_;
};

}  // namespace overlace::driver
