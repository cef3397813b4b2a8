#include "layers/output/postgis.hpp"

#include <fmt/core.h>

#include "options/common_options.hpp"
#include "text/unicode.hpp"

namespace overlace::driver {
namespace {

std::string postgres_literal(std::string_view text) {
  std::string quoted = "E'";
  for (const char c : text) quoted.append(c == '\'' || c == '\\' ? 2 : 1, c);
  return quoted + "'";
}

std::string tables_in(const std::string& schema) {
  return "FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE relkind IN ('r', 'p', 'v', 'm', "
         "'f') AND nspname = " +
         postgres_literal(schema);
}

}  // namespace

PostgisTable::PostgisTable(GDALDatasetH dataset, const std::string& layer_name, const Format& format)
    : dataset_(dataset), table_(layer_name) {
  const std::string current = run_sql(dataset, "SELECT current_schema()::text");
  schema_ = current;
  const std::size_t dot = layer_name.find('.');
  if (dot != std::string::npos && format.layer_options.FetchBool("EXTRACT_SCHEMA_FROM_LAYER_NAME", true)) {
    schema_ = layer_name.substr(0, dot);
    table_ = layer_name.substr(dot + 1);
  }
  schema_ = format.layer_options.FetchNameValueDef("SCHEMA", schema_.c_str());
  table_ = std::string(cut_utf8(format.laundered(table_), format.name_bytes));
  // A schema may be named in another letter case, if that leaves no doubt.
  const std::string only = run_sql(
      dataset,
      fmt::format("SELECT min(nspname::text) FROM pg_namespace WHERE lower(nspname) = lower({}) HAVING "
                  "count(*) = 1",
                  postgres_literal(schema_)));
  if (!only.empty()) schema_ = only;
  in_current_schema_ = schema_ == current;
}

bool PostgisTable::exists() const {
  GdalErrors errors;
  const std::string found = run_sql(
      dataset_, fmt::format("SELECT 1 {} AND relname = {}", tables_in(schema_), postgres_literal(table_)));
  errors.check(true, "cannot look for table " + qualified(table_));
  return !found.empty();
}

std::string PostgisTable::qualified(const std::string& table) const {
  return quote_identifier(schema_) + "." + quote_identifier(table);
}

OGRLayerH PostgisTable::layer() const {
  if (!exists()) return nullptr;
  const GdalErrors errors;
  const std::string full = schema_ + "." + table_, listed = in_current_schema_ ? table_ : full;
  for (const std::string& spelling : {listed, full}) {
    OGRLayerH found = GDALDatasetGetLayerByName(dataset_, spelling.c_str());
    if (found && OGR_L_GetName(found) == listed) return found;
  }
  throw Failure(code::cannot_open, "GDAL cannot open table {table}; name another with {option}",
                qualified(table_), option::layer_name);
}

void PostgisTable::check_can_be_dropped(const std::string& doing) const {
  GdalErrors errors;
  run_sql(dataset_, "SAVEPOINT overlace");
  run_sql(dataset_, fmt::format("DROP TABLE {} RESTRICT", qualified(table_)));
  const std::string error = errors.take("");
  run_sql(dataset_, "ROLLBACK TO SAVEPOINT overlace; RELEASE SAVEPOINT overlace");
  // The server's hint is to drop the dependents too.
  if (!error.empty())
    throw Failure(
        code::cannot_write,
        "{action}: {cause}; nothing is dropped but the table, so remove what is in the way, or name "
        "another with {option}",
        doing, error.substr(0, error.find(" HINT:")), option::layer_name);
}

void PostgisTable::create(CPLStringList& layer_options, const std::string& doing,
                          const std::function<void(const std::string&)>& replace) const {
  if (exists()) check_can_be_dropped(doing);
  layer_options.SetNameValue("SCHEMA", schema_.c_str());
  layer_options.SetNameValue("EXTRACT_SCHEMA_FROM_LAYER_NAME", "NO");
  layer_options.SetNameValue("OVERWRITE", nullptr);
  // GDAL makes no "ROADS" while it sees a "roads", so that has another name for a moment of the transaction.
  const auto renaming = [&](const char* from, const char* to) {
    return run_sql(
        dataset_,
        fmt::format("SELECT string_agg(format('ALTER TABLE %I.%I RENAME TO %I', nspname, {0}, {1}), "
                    "';') {2} AND relname <> {3} AND lower(relname) = lower({3})",
                    from, to, tables_in(schema_), postgres_literal(table_)));
  };
  const char* const alias = "'overlace_' || c.oid";
  const std::string away = renaming("relname", alias), back = renaming(alias, "relname");
  const auto rename = [&](const std::string& sql) {
    GdalErrors errors;
    if (!sql.empty()) run_sql(dataset_, sql);
    errors.check(true, doing + ", as another table's name differs only in letter case");
  };
  rename(away);
  replace(table_);
  rename(back);
}

}  // namespace overlace::driver
