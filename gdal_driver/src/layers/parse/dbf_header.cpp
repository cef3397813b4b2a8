#include "layers/parse/dbf_header.hpp"

#include "overlace/internal/byte_order.hpp"

namespace overlace::driver {

DbfHeader::DbfHeader(std::string_view start) {
  constexpr std::size_t entry = 32;
  if (start.size() < entry) return;
  const unsigned char* bytes = as_bytes(start).data();
  records = load_number<std::uint32_t>(bytes + 4, std::endian::little);
  first_record = load_number<std::uint16_t>(bytes + 8, std::endian::little);
  record_size = load_number<std::uint16_t>(bytes + 10, std::endian::little);
  const std::size_t end = std::min(start.size(), first_record);
  for (std::size_t at = entry, offset = 1; at + entry <= end && bytes[at] != '\r'; at += entry) {
    const char type = start[at + 11];
    columns.push_back({offset, bytes[at + 16], type == 'C' ? std::size_t{256} * bytes[at + 17] : 0, type,
                       type == 'C' ? 0 : bytes[at + 17]});
    offset += columns.back().width;
  }
}

}  // namespace overlace::driver
