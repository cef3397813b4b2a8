#include "layers/parse/plain_wkt.hpp"

#include <charconv>
#include <cmath>

#include "overlace/internal/byte_order.hpp"
#include "overlace/internal/wkb.hpp"

namespace overlace::driver {
namespace {

class WktReader {
 public:
  WktReader(std::string_view text, std::string& out) : rest_(text), out_(out) {}

  bool read() {
    std::uint32_t code = 1;
    while (code < 7 && !take(type_name(WkbType{code}))) ++code;
    if (code == 7) return false;
    has_z_ = take("Z");
    has_m_ = take("M");
    return read_shape(WkbType{code}) && rest_.empty();
  }

 private:
  bool take_blanks() {
    const std::size_t size = rest_.size();
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);
    return rest_.size() < size;
  }

  bool take(std::string_view word) {
    take_blanks();
    if (!rest_.starts_with(word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  bool read_vertex() {
    for (int i = 0; i < 2 + has_z_ + has_m_; ++i) {
      if (!take_blanks() && i > 0) return false;
      double value = 0;
      const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
      if (error != std::errc() || !std::isfinite(value)) return false;
      rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
      append_number(value, out_);
    }
    return true;
  }

  template <class ReadItem>
  bool read_list(const ReadItem& read_item) {
    const std::size_t count_at = out_.size();
    std::uint32_t count = 0;
    append_number(count, out_);
    for (; take(count == 0 ? "(" : ","); ++count)
      if (!read_item()) return false;
    store_number(count, &out_[count_at]);
    return count > 0 && take(")");
  }

  bool read_path() {
    return read_list([&] { return read_vertex(); });
  }

  bool read_shape(WkbType type) {
    const auto code = static_cast<std::uint32_t>(type);
    out_ += '\1';
    append_number(code + 1000 * has_z_ + 2000 * has_m_, out_);
    if (type == WkbType::point) return take("(") && read_vertex() && take(")");
    if (type == WkbType::line) return read_path();
    return read_list([&] { return type == WkbType::polygon ? read_path() : read_shape(WkbType{code - 3}); });
  }

  std::string_view rest_;
  std::string& out_;
  bool has_z_ = false, has_m_ = false;
};

}  // namespace

bool read_plain_wkt(std::string_view text, std::string& wkb) {
  wkb.clear();
  return WktReader(text, wkb).read();
}

}  // namespace overlace::driver
