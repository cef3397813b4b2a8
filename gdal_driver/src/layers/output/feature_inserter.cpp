// Rows into any layer, as OGR features.
#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cmath>

#include "layers/cells.hpp"
#include "layers/output/all_digits.hpp"
#include "layers/output/value_warnings.hpp"
#include "layers/parse/csv_records.hpp"
#include "layers/parse/dbf_header.hpp"
#include "text/unicode.hpp"

namespace overlace::driver {
namespace {

class FeatureInserter : public Inserter {
 public:
  FeatureInserter(const InsertTarget& target, RowEncoding& encoding)
      : target_(target),
        stored_(fields_of(target.layer)),
        given_(encoding.fields),
        warnings_(target, stored_) {
    if (target.wkt_field >= 0) encoding.form = RowEncoding::Form::wkt;
    if (target.format.is_shapefile()) encoding.winding = RowEncoding::Winding::clockwise;
    if (target.format.is("PostgreSQL") && OGR_FD_GetGeomFieldCount(OGR_L_GetLayerDefn(target.layer)) <= 1)
      send_reals_as_text();
    for (std::size_t i = 0; i < given_.size(); ++i) {
      if (target.fields[i] < 0 || stored_[target.fields[i]].type == given_[i].type) continue;
      if (is_numeric(given_[i]) && stored_[target.fields[i]].type == FieldType::real) continue;
      encoding.as_text.push_back(i);
      given_[i].type = FieldType::text;
    }
  }

  void insert(const EncodedRows& rows) override {
    warnings_.check(rows);
    const AllDigits all_digits;
    GdalErrors errors(&target_.notes, target_.name);
    for (const EncodedRows::Row& row : rows.rows) {
      ++count_;
      errno = 0;
      if (target_.format.is_shapefile()) widen_fields(rows.columns, row.values);
      const FeaturePtr feature(
          OGR_F_Create(model_ ? OGR_F_GetDefnRef(model_.get()) : OGR_L_GetLayerDefn(target_.layer)));
      OGR_F_SetFID(feature.get(), row.id);
      set_geometry(feature.get(), rows.geometry(row));
      for (std::size_t i = 0; i < given_.size(); ++i)
        if (target_.fields[i] >= 0)
          set_value(feature.get(), target_.fields[i], given_[i], cell_of_(rows.columns[i], row.values));
      const bool created = OGR_L_CreateFeature(target_.layer, feature.get()) == OGRERR_NONE;
      check_disk(target_.name);
      if (!created || errors.failed()) fail(errors.take());
    }
  }

  // GDAL widens fields past what a record can be, and the table is then unreadable.
  void finish() override {
    if (!target_.format.is_shapefile()) return;
    std::size_t bytes = 1;
    for (const Field& field : fields_of(target_.layer))
      bytes += field.type == FieldType::date ? 8 : field.width;
    check_dbf_record(bytes, target_.name);
  }

 private:
  // GDAL sends all values to PostgreSQL as text, but real numbers with only 15 digits.
  void send_reals_as_text() {
    OGRFeatureDefnH definition = OGR_FD_Create("");
    OGR_FD_SetGeomType(definition, stored_type(target_.layer));
    for (Field& field : stored_) {
      if (field.type == FieldType::real) field = {field.name};
      OGR_FD_AddFieldDefn(definition, field_definition(field).get());
    }

    model_.reset(OGR_F_Create(definition));
  }

  [[noreturn]] void fail(const std::string& cause) const { fail_row(target_, count_, cause); }

  void set_geometry(OGRFeatureH feature, std::string_view bytes) const {
    if (bytes.empty()) {
      if (target_.format.is("FlatGeobuf")) refuse_flatgeobuf_row(target_, count_);
      return;
    }
    if (target_.wkt_field >= 0)
      return OGR_F_SetFieldString(feature, target_.wkt_field, std::string(bytes).c_str());
    OGRGeometryH geometry = nullptr;
    if (OGR_G_CreateFromWkbEx(bytes.data(), nullptr, &geometry, bytes.size()) != OGRERR_NONE)
      throw std::bad_alloc();
    const OGRwkbGeometryType type = stored_type(target_.layer);
    OGR_F_SetGeometryDirectly(feature,
                              OGR_GT_IsNonLinear(type) ? OGR_G_ForceTo(geometry, type, nullptr) : geometry);
  }

  void set_value(OGRFeatureH feature, int field, const Field& given, const OGRField& cell) {
    if (is_null(cell)) return OGR_F_SetFieldNull(feature, field);
    if (given.type == FieldType::text) return set_text(feature, field, cell.String);
    if (given.type == stored_[field].type)
      return OGR_F_SetFieldRaw(feature, field, const_cast<OGRField*>(&cell));
    OGR_F_SetFieldDouble(feature, field, cell_number(given.type, cell).value_or(0));
  }

  void set_text(OGRFeatureH feature, int field, const char* value) {
    const std::size_t most = most_text_bytes(target_.format, stored_[field]);
    OGR_F_SetFieldString(feature, field, most > 0 ? std::string(cut_utf8(value, most)).c_str() : value);
  }

  // GDAL widens a Shapefile's text and integers as needed, but cuts real numbers.
  void widen_fields(std::span<const Column> columns, std::size_t row) {
    for (std::size_t i = 0; i < given_.size(); ++i) {
      const int index = target_.fields[i];
      if (index < 0 || stored_[index].type != FieldType::real) continue;
      const double value = columns[i].number(row).value_or(0);
      if (!std::isfinite(value)) continue;
      Field& field = stored_[index];
      int precision = field.precision;
      std::string text = fmt::format("{:.{}f}", value, precision);
      if (std::abs(plain_real(text).value_or(0) - value) > 1e-13 * std::abs(value)) {
        const int wanted = std::max(15, 18 - static_cast<int>(std::log10(std::abs(value))));
        if (std::abs(value) >= least_dbf_number) precision = std::max(precision, wanted);
        text = fmt::format("{:.{}f}", value, precision);
      }
      if (precision == field.precision && static_cast<int>(text.size()) <= field.width) continue;
      field.width =
          std::max(field.width + precision - field.precision + 1, static_cast<int>(text.size()) + 3);
      field.precision = precision;
      if (field.width > static_cast<int>(DbfHeader::widest_number))
        refuse_dbf_number(target_, count_, field, value);
      const FieldPtr wider = field_definition(field);
      if (OGR_L_AlterFieldDefn(target_.layer, index, wider.get(), ALTER_WIDTH_PRECISION_FLAG) != OGRERR_NONE)
        fail("cannot widen " + field.name);
    }
  }

  InsertTarget target_;
  std::vector<Field> stored_, given_;
  FeaturePtr model_;  // if set, it owns the definition that features get in place of the layer's
  ValueWarnings warnings_;
  CellReader cell_of_;
  std::size_t count_ = 0;
};

}  // namespace

std::unique_ptr<Inserter> feature_inserter(const InsertTarget& target, RowEncoding& encoding) {
  return std::make_unique<FeatureInserter>(target, encoding);
}

void check_disk(const std::string& name) {
  bool failed = errno == ENOSPC || errno == EFBIG || errno == EIO || errno == EPIPE;
#ifdef EDQUOT
  failed |= errno == EDQUOT;
#endif
  if (failed) throw Failure(code::cannot_write, "cannot write {output}: {cause}", name, VSIStrerror(errno));
}

}  // namespace overlace::driver
