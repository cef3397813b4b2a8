#include "tools/mesh/triangle_rows.hpp"

namespace overlace::processing {

Result mesh_result(Mesh triangles, const Table& input, std::vector<Field> fields,
                   std::function<void(const Mesh&, std::size_t, RowBuffer&)> add_values, Account account) {
  const auto mesh = std::make_shared<const Mesh>(std::move(triangles));
  const auto fill = [mesh, add_values = std::move(add_values)](std::size_t begin, std::size_t end,
                                                               RowBuffer& out) {
    for (std::size_t row = begin; row < end; ++row) {
      const auto [a, b, c] = mesh->triangles[row];
      add_path_through<4>({a, b, c, a}, PathKind::shell, mesh->points, mesh->z, mesh->m, out.shapes);
      add_values(*mesh, row, out);
    }
  };
  const GeometryType type{WkbType::polygon, !mesh->z.empty(), !mesh->m.empty()};
  Result result =
      single_batch({std::move(fields), type, input.crs}, {mesh->triangles.size(), fill}, std::move(account));
  result.mesh = mesh;
  result.mesh_ids = input.ids;
  return result;
}

}  // namespace overlace::processing
