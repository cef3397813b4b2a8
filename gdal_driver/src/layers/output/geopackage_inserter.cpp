// Rows into a GeoPackage table that GDAL has made, straight through SQLite. The table's triggers are off
// meanwhile, and what they would keep up (index, count) is written at the end.
#include <fmt/core.h>

#include "layers/output/inserter.hpp"
#include "layers/output/rtree.hpp"

namespace overlace::driver {
namespace {

std::string table_and_columns(OGRLayerH layer, bool has_geometry) {
  std::string into =
      quote_identifier(OGR_L_GetName(layer)) + "(" + quote_identifier(OGR_L_GetFIDColumn(layer));
  if (has_geometry) into += "," + quote_identifier(OGR_L_GetGeometryColumn(layer));
  for (const Field& field : fields_of(layer)) into += "," + quote_identifier(field.name);
  return into + ")";
}

int bind_value(sqlite3_stmt* insert, int parameter, const Column& column, std::size_t row) {
  if (column.is_null(row)) return sqlite3_bind_null(insert, parameter);
  if (column.type() <= FieldType::int64) return sqlite3_bind_int64(insert, parameter, column.integer(row));
  if (column.type() == FieldType::real) return sqlite3_bind_double(insert, parameter, column.real(row));
  const std::string_view bytes = column.text(row);
  // To SQLite a null pointer means NULL.
  const char* data = bytes.empty() ? "" : bytes.data();
  return column.type() == FieldType::binary
             ? sqlite3_bind_blob64(insert, parameter, data, bytes.size(), SQLITE_STATIC)
             : sqlite3_bind_text64(insert, parameter, data, bytes.size(), SQLITE_STATIC, SQLITE_UTF8);
}

class GeoPackageInserter : public Inserter {
 public:
  GeoPackageInserter(sqlite3* connection, const InsertTarget& target, RowEncoding& encoding)
      : connection_(connection),
        table_(OGR_L_GetName(target.layer)),
        doing_("cannot write " + target.name),
        has_geometry_(encoding.form != RowEncoding::Form::none),
        with_ids_(encoding.with_ids),
        fields_(encoding.fields) {
    sqlite3_db_config(connection, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, nullptr);
    sqlite3_db_config(connection, SQLITE_DBCONFIG_DEFENSIVE, 0, nullptr);
    insert_.emplace(connection, table_and_columns(target.layer, has_geometry_),
                    1 + has_geometry_ + static_cast<int>(fields_.size()), doing_);
    for (std::size_t i = 0; i < fields_.size(); ++i)
      if (!is_numeric(fields_[i]) && fields_[i].type != FieldType::text &&
          fields_[i].type != FieldType::binary)
        encoding.as_text.push_back(i);
    if (!has_geometry_) return;
    encoding.form = RowEncoding::Form::geopackage;
    encoding.with_boxes = true;
    encoding.srs_id = ask("SELECT srs_id FROM gpkg_geometry_columns WHERE table_name = ?", table_);
    if (has_table(rtree_table(target.layer))) index_.emplace(connection, rtree_table(target.layer), doing_);
  }

  ~GeoPackageInserter() override {
    sqlite3_db_config(connection_, SQLITE_DBCONFIG_ENABLE_TRIGGER, 1, nullptr);
  }

  void insert(const EncodedRows& rows) override {
    insert_->run(rows.rows.size(), [&](Statement& insert, int parameter, std::size_t i) {
      const EncodedRows::Row& row = rows.rows[i];
      const std::string_view blob = rows.geometry(row);
      sqlite3_bind_int64(insert.get(), parameter++,
                         with_ids_ ? row.id : count_ + 1 + static_cast<sqlite3_int64>(i));
      if (has_geometry_)
        insert.check(sqlite3_bind_blob64(insert.get(), parameter++, blob.empty() ? nullptr : blob.data(),
                                         blob.size(), SQLITE_STATIC));
      for (const Column& column : rows.columns)
        insert.check(bind_value(insert.get(), parameter++, column, row.values));
    });
    for (const EncodedRows::Row& row : rows.rows) {
      ++count_;
      extent_.add(row.box);
      if (index_ && !row.box.empty()) index_->add(with_ids_ ? row.id : count_, row.box);
    }
  }

  void finish() override {
    if (index_) index_->finish();
    if (has_table("gpkg_ogr_contents"))
      ask(fmt::format("UPDATE gpkg_ogr_contents SET feature_count = {} WHERE table_name = ?", count_),
          table_);
    if (!extent_.empty())
      ask("UPDATE gpkg_contents SET min_x = ?2, min_y = ?3, max_x = ?4, max_y = ?5 WHERE table_name = ?1",
          table_, {extent_.min.x, extent_.min.y, extent_.max.x, extent_.max.y});
  }

 private:
  // The first value of the answer, or 0.
  int ask(const std::string& sql, const std::string& name, std::initializer_list<double> numbers = {}) const {
    Statement statement(connection_, sql, doing_);
    int parameter = 1;
    sqlite3_bind_text(statement.get(), parameter, name.c_str(), -1, SQLITE_STATIC);
    for (const double number : numbers) sqlite3_bind_double(statement.get(), ++parameter, number);
    return statement.step() ? sqlite3_column_int(statement.get(), 0) : 0;
  }

  bool has_table(const std::string& name) const {
    return ask("SELECT 1 FROM sqlite_master WHERE name = ?", name);
  }

  sqlite3* connection_;
  std::string table_, doing_;
  bool has_geometry_, with_ids_;
  std::vector<Field> fields_;
  std::optional<BulkInsert> insert_;
  std::optional<RtreeLoader> index_;
  sqlite3_int64 count_ = 0;
  Box extent_;
};

}  // namespace

std::unique_ptr<Inserter> geopackage_inserter(sqlite3* connection, const InsertTarget& target,
                                              RowEncoding& encoding) {
  CPLDebug("OVERLACE", "writes directly: %s", target.name.c_str());
  return std::make_unique<GeoPackageInserter>(connection, target, encoding);
}

}  // namespace overlace::driver
