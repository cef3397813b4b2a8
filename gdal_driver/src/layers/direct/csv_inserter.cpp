// Lines of CSV, with the geometry as WKT.
#include "layers/direct/direct_inserters.hpp"
#include "layers/output/output_file.hpp"
#include "layers/output/value_warnings.hpp"

namespace overlace::driver {
namespace {

char separator_of(const CPLStringList& options) {
  const std::string name = lower_case(options.FetchNameValueDef("SEPARATOR", ""));
  return name == "semicolon" ? ';' : name == "tab" ? '\t' : ',';
}

class CsvInserter : public Inserter {
 public:
  CsvInserter(const EmptyLayer& layer, const InsertTarget& target, RowEncoding& encoding)
      : layer_(layer),
        wkt_field_(static_cast<std::size_t>(target.wkt_field)),
        header_(read_file(layer.path)),
        separator_(separator_of(target.format.layer_options)),
        file_(layer.path, target.name),
        warnings_(target, layer.fields) {
    file_.write(header_);
    encoding.set_records(
        [this, &encoding](const Record& record, std::string& out) { append_line(record, encoding, out); });
  }

  void insert(const EncodedRows& rows) override {
    warnings_.check(rows);
    file_.write(rows.bytes);
  }

  void finish() override { file_.close(); }

 private:
  // Readers drop the blanks around a text that is not in quotes.
  static void append_text(std::string_view text, std::string& out) {
    const auto is_special = [](char c) {
      return c == '"' || c == ',' || c == ';' || c == '\t' || c == '\n' || c == '\r';
    };
    if (std::ranges::none_of(text, is_special) && !text.starts_with(' ') && !text.ends_with(' ')) {
      out += text;
      return;
    }
    out += '"';
    for (const char c : text) out.append(c == '"' ? 2 : 1, c);
    out += '"';
  }

  static void append_shape(const Shape& shape, const RowEncoding& encoding, std::string& out) {
    if (shape.first == shape.end) return;
    const std::size_t start = out.size();
    out += '"';
    write_wkt(shape, encoding.type, encoding.with_z, encoding.with_m, out);
    if (out.find(',', start) != std::string::npos)
      out += '"';
    else
      out.erase(start, 1);
  }

  void append_line(const Record& record, const RowEncoding& encoding, std::string& out) const {
    for (std::size_t i = 0; i < layer_.columns.size(); ++i) {
      if (i > 0) out += separator_;
      if (i == wkt_field_)
        append_shape(record.shape, encoding, out);
      else if (const auto column = layer_.columns[i])
        append_text(record.columns[*column].as_text(record.row), out);
    }
    out += header_.ends_with("\r\n") ? "\r\n" : "\n";
  }

  EmptyLayer layer_;
  std::size_t wkt_field_;
  std::string header_;
  char separator_;
  OutputFile file_;
  ValueWarnings warnings_;
};

}  // namespace

std::unique_ptr<Inserter> csv_inserter(const EmptyLayer& layer, const InsertTarget& target,
                                       RowEncoding& encoding) {
  return std::make_unique<CsvInserter>(layer, target, encoding);
}

}  // namespace overlace::driver
