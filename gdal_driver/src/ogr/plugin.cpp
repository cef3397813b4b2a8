// The OGR driver: opening a query runs it, and the dataset holds the result.
#include <algorithm>

#include "ogr/query.hpp"
#include "ogr/result_layer.hpp"
#include "run/outputs.hpp"
#include "run/run.hpp"

namespace overlace::driver {
namespace {

class ResultDataset final : public GDALDataset {
 public:
  ResultDataset(const std::string& name, MemoryTable table) : layer_(name, std::move(table), *this) {}

  bool AddFieldDomain(std::unique_ptr<OGRFieldDomain>&& domain, std::string&) override {
    const std::string name = domain->GetName();
    return m_oMapFieldDomains.emplace(name, std::move(domain)).second;
  }

  int GetLayerCount() OVERLACE_GETTER override { return 1; }
  OVERLACE_GETTER OGRLayer* GetLayer(int index) OVERLACE_GETTER override {
    return index == 0 ? &layer_ : nullptr;
  }
  int TestCapability(const char* capability) OVERLACE_GETTER override {
    return EQUAL(capability, ODsCMeasuredGeometries) || EQUAL(capability, ODsCZGeometries);
  }

 private:
  ResultLayer layer_;
};

// Marks a query as being opened. A job opens its inputs on the thread that started it.
class Opening {
 public:
  explicit Opening(const std::string& name) {
    // A circle through links or ../ has ever new names, and ends at the limit.
    constexpr std::size_t deepest = 8;
    if (std::ranges::count(names(), name) > 0)
      throw Failure(code::cannot_read, "it names itself as an input");
    if (names().size() == deepest)
      throw Failure(code::cannot_read, "it names itself as an input, or queries are nested more than 8 deep");
    names().push_back(name);
  }
  ~Opening() { names().pop_back(); }
  Opening(const Opening&) = delete;
  Opening& operator=(const Opening&) = delete;

 private:
  static std::vector<std::string>& names() {
    thread_local std::vector<std::string> open;
    return open;
  }
};

std::unique_ptr<GDALDataset> run_query(const std::string& name) {
  const Opening opening(name);
  const Query query = read_query(name);
  MemoryTable table;
  const std::unique_ptr<Sink> sink = open_output(table, write_options(query.request));
  const Report report = run_request(query.request, {.sink = sink.get()});
  // Nested jobs and drivers that did not know an input leave errors behind, which callers would see.
  CPLErrorReset();
  for (const std::vector<Diagnostic>& warnings : {report.warnings, closing_warnings(report)})
    for (const Diagnostic& warning : warnings)
      CPLError(CE_Warning, CPLE_AppDefined, "%s", warning.message.text().c_str());
  // A field called fid would be taken for the feature id, in filters and by GeoPackage's writer.
  Notes renames;
  make_names_unique(table.schema.fields, renames, std::vector<std::string>{"fid"});
  return std::make_unique<ResultDataset>(query.layer_name, std::move(table));
}

int identify_query(GDALOpenInfo* info) { return !info->bIsDirectory && names_query(info->pszFilename); }

GDALDataset* open_query(GDALOpenInfo* info) {
  if (!identify_query(info)) return nullptr;
  // Programs try for writing first, or last, without asking to hear why it fails.
  if (info->eAccess == GA_Update && !(info->nOpenFlags & GDAL_OF_VERBOSE_ERROR)) return nullptr;
  try {
    if (info->eAccess == GA_Update) throw Failure(code::cannot_read, "an overlay is read-only");
    return run_query(info->pszFilename).release();
  } catch (const std::exception& error) {
    CPLError(CE_Failure, CPLE_AppDefined, "%s: %s", redact(info->pszFilename).c_str(), error.what());
    return nullptr;
  }
}

}  // namespace
}  // namespace overlace::driver

// GDAL derives this name from the plugin's file name.
extern "C" OVERLACE_API void RegisterOGROVERLACE() {
  if (!GDAL_CHECK_VERSION("OVERLACE") || GDALGetDriverByName("OVERLACE")) return;
  auto* driver = new GDALDriver();
  driver->SetDescription("OVERLACE");
  driver->SetMetadataItem(GDAL_DMD_LONGNAME, "Overlace map overlay");
  driver->SetMetadataItem(GDAL_DMD_EXTENSION, "overlace");
  driver->SetMetadataItem(GDAL_DMD_CONNECTION_PREFIX, "OVERLACE:");
  for (const char* capability :
       {GDAL_DCAP_VECTOR, GDAL_DCAP_VIRTUALIO, GDAL_DCAP_Z_GEOMETRIES, GDAL_DCAP_MEASURED_GEOMETRIES})
    driver->SetMetadataItem(capability, "YES");
  driver->pfnIdentify = overlace::driver::identify_query;
  driver->pfnOpen = overlace::driver::open_query;
  GetGDALDriverManager()->RegisterDriver(driver);
}
