#include <ogrsf_frmts.h>

#include <cstdio>
#include <overlace/gdal.hpp>

int main(int argc, char** argv) try {
  if (argc != 3) throw std::invalid_argument("usage: layers COUNTIES STATES");
  GDALAllRegister();
  const GDALDatasetUniquePtr counties(GDALDataset::Open(argv[1], GDAL_OF_VECTOR));
  const GDALDatasetUniquePtr states(GDALDataset::Open(argv[2], GDAL_OF_VECTOR));
  if (!counties || !states) throw std::runtime_error("cannot open the inputs");
  GDALDriver* memory = GetGDALDriverManager()->GetDriverByName("Memory");
  const GDALDatasetUniquePtr output(memory->Create("", 0, 0, 0, GDT_Unknown, nullptr));

  states->GetLayer(0)->SetAttributeFilter("name = 'Utah'");
  overlace::run({"intersection", "--measure", "-nln", "pieces"}, {counties->GetLayer(0), states->GetLayer(0)},
                *output);
  double area = 0;
  for (const auto& piece : output->GetLayerByName("pieces")) area += piece->GetFieldAsDouble("area");
  std::printf("Utah has %.0f thousand km2\n", area / 1e9);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
