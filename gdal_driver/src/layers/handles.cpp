#include "layers/handles.hpp"

#include <fmt/core.h>
#include <ogrsf_frmts.h>

#include <atomic>
#include <cerrno>

#include "layers/gdal_errors.hpp"

namespace overlace::driver {

DefaultConfig::DefaultConfig(const char* key, const char* value) {
  if (CPLGetConfigOption(key, nullptr)) return;
  CPLSetThreadLocalConfigOption(key, value);
  key_ = key;
}

DefaultConfig::~DefaultConfig() {
  if (key_) CPLSetThreadLocalConfigOption(key_, nullptr);
}

ScratchFolder::ScratchFolder() {
  static std::atomic<unsigned> made = 0;
  // With the address, since a process may hold this library twice: in Python and as GDAL's plugin.
  path_ = fmt::format("/vsimem/overlace-{}-{}", static_cast<const void*>(this), made++);
  VSIMkdir(path_.c_str(), 0700);
}

ScratchFolder::~ScratchFolder() { VSIRmdirRecursive(path_.c_str()); }

std::string ScratchFolder::add(const std::string& name, std::string_view bytes) const {
  std::string path = path_ + "/" + name;
  const FilePtr file(VSIFOpenL(path.c_str(), "wb"));
  if (!file || VSIFWriteL(bytes.data(), 1, bytes.size(), file.get()) != bytes.size()) throw std::bad_alloc();
  return path;
}

CPLStringList option_list(std::span<const std::string> given, std::span<const std::string> defaults) {
  CPLStringList list;
  for (const std::string& option : given) list.AddString(option.c_str());
  for (const std::string& option : defaults)
    if (list.FindName(option.substr(0, option.find('=')).c_str()) < 0) list.AddString(option.c_str());
  return list;
}

bool uses_direct_formats() { return CPLTestBool(CPLGetConfigOption("OVERLACE_DIRECT_FORMATS", "YES")); }

std::string driver_name(GDALDatasetH dataset) {
  GDALDriverH driver = GDALGetDatasetDriver(dataset);
  return driver ? GDALGetDriverShortName(driver) : "";
}

std::string run_sql(GDALDatasetH dataset, const std::string& sql) {
  OGRLayerH answer = GDALDatasetExecuteSQL(dataset, sql.c_str(), nullptr, nullptr);
  if (!answer) return {};
  FeaturePtr row(OGR_L_GetNextFeature(answer));
  std::string value = row && OGR_F_GetFieldCount(row.get()) > 0 ? OGR_F_GetFieldAsString(row.get(), 0) : "";
  row.reset();
  GDALDatasetReleaseResultSet(dataset, answer);
  return value;
}

bool has_capability(GDALDriverH driver, const char* capability) {
  const char* value = GDALGetMetadataItem(driver, capability, nullptr);
  return value && CPLTestBool(value);
}

bool driver_lists(GDALDriverH driver, const char* item, const std::string& word) {
  const char* words = GDALGetMetadataItem(driver, item, nullptr);
  return words && CPLStringList(CSLTokenizeString(words)).FindString(word.c_str()) >= 0;
}

OGRwkbGeometryType stored_type(OGRLayerH layer) { return OGRLayer::FromHandle(layer)->GetGeomType(); }

OGRGeometryH stored_shape(OGRFeatureH feature) {
  return OGRGeometry::ToHandle(OGRFeature::FromHandle(feature)->GetGeometryRef());
}

std::vector<Field> fields_of(OGRLayerH layer) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  std::vector<Field> fields;
  for (int i = 0; i < OGR_FD_GetFieldCount(definition); ++i) {
    OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, i);
    fields.push_back({OGR_Fld_GetNameRef(field), field_type_of(OGR_Fld_GetType(field)),
                      subtype_of(OGR_Fld_GetSubType(field)), OGR_Fld_GetWidth(field),
                      OGR_Fld_GetPrecision(field), OGR_Fld_GetAlternativeNameRef(field)});
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 7, 0)
    fields.back().comment = OGR_Fld_GetComment(field);
#endif
  }
  return fields;
}

FieldPtr field_definition(const Field& field) {
  FieldPtr definition(OGR_Fld_Create(field.name.c_str(), ogr_type(field.type)));
  OGR_Fld_SetSubType(definition.get(), ogr_subtype(field.subtype));
  OGR_Fld_SetWidth(definition.get(), field.width);
  OGR_Fld_SetPrecision(definition.get(), field.precision);
  OGR_Fld_SetAlternativeName(definition.get(), field.alias.c_str());
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 7, 0)
  OGR_Fld_SetComment(definition.get(), field.comment.c_str());
#endif
  return definition;
}

bool path_exists(const std::string& path) {
  VSIStatBufL status;
  return VSIStatExL(path.c_str(), &status, VSI_STAT_EXISTS_FLAG) == 0;
}

bool is_folder(const std::string& path) {
  VSIStatBufL status;
  return VSIStatExL(path.c_str(), &status, VSI_STAT_NATURE_FLAG) == 0 && VSI_ISDIR(status.st_mode);
}

bool is_pipe(const std::string& path) {
  VSIStatBufL status;
  if (path.starts_with("/vsi")) return path.starts_with("/vsistdin");
  return VSIStatL(path.c_str(), &status) == 0 && (status.st_mode & S_IFMT) == 0010000;  // S_IFIFO
}

std::size_t file_size(const std::string& path) {
  VSIStatBufL status;
  return VSIStatL(path.c_str(), &status) == 0 ? static_cast<std::size_t>(status.st_size) : 0;
}

std::string extension_of(const std::string& path) { return lower_case(CPLGetExtension(path.c_str())); }

std::optional<std::string> companion_file(const std::string& path, const std::string& extension) {
  for (const std::string& spelling : {extension, std::string(CPLString(extension).toupper())}) {
    std::string companion = CPLResetExtension(path.c_str(), spelling.c_str());
    if (path_exists(companion)) return companion;
  }
  return {};
}

void read_pieces(const std::string& path, const std::function<bool(std::string_view)>& take) {
  FilePtr file;
  {
    GdalErrors errors;
    errno = 0;
    file.reset(VSIFOpenL(path.c_str(), "rb"));
    if (!file)
      throw Failure(code::cannot_open, "cannot open {path}: {cause}", path, errors.take(VSIStrerror(errno)));
  }
  std::vector<char> block(1 << 16);
  const auto read = [&] {
    GdalErrors errors;
    const std::size_t got = VSIFReadL(block.data(), 1, block.size(), file.get());
    errors.check(got > 0 || VSIFEofL(file.get()), "cannot read " + path);
    return got;
  };
  for (std::size_t got = read(); got > 0 && take({block.data(), got});) got = read();
}

std::string read_file(const std::string& path, std::size_t most) {
  std::string bytes;
  if (most == std::string::npos && !is_pipe(path)) bytes.reserve(file_size(path));
  read_pieces(path, [&](std::string_view piece) {
    bytes += piece.substr(0, most - bytes.size());
    return bytes.size() < most;
  });
  return bytes;
}

}  // namespace overlace::driver
