#include "batches/batch_job.hpp"

#include "partitioning/plan.hpp"

namespace overlace::processing {
namespace {

std::string job_file(const std::string& folder) { return folder + "/batches"; }

std::string unpack_text(Unpacker& in) {
  const std::span<const char> letters = in.list<char>();
  return {letters.begin(), letters.end()};
}

void pack_arguments(const Tool& tool, const Arguments& arguments, Bytes& out) {
  for (const Option& option : tool.options) {
    pack(arguments.has(option), out);
    if (!arguments.has(option)) continue;
    const Texts words = arguments.words(option);
    pack(words.size(), out);
    for (const std::string& word : words) pack_list<char>(word, out);
  }
}

Arguments unpack_arguments(const Tool& tool, Unpacker& in) {
  Arguments arguments;
  for (const Option& option : tool.options) {
    if (!in.one<bool>()) continue;
    Texts words(in.one<std::size_t>());
    for (std::string& word : words) word = unpack_text(in);
    arguments.restore(option, std::move(words));
  }
  return arguments;
}

void pack_header(const Table& table, Bytes& out) {
  pack_list<char>(table.name, out);
  pack(table.declared_type, out);
  pack(table.fields.size(), out);
  for (const Field& field : table.fields) {
    pack_list<char>(field.name, out);
    pack(field.type, out);
    pack(field.subtype, out);
  }
}

Table unpack_header(Unpacker& in, Crs crs) {
  Table table{.name = unpack_text(in), .crs = std::move(crs)};
  table.declared_type = in.one<std::optional<GeometryType>>();
  for (auto fields = in.one<std::size_t>(); fields > 0; --fields)
    table.fields.push_back({unpack_text(in), in.one<FieldType>(), in.one<Subtype>()});
  table.columns = columns_for(table.fields);
  return table;
}

}  // namespace

void BatchJob::save() const {
  Bytes bytes;
  pack_signature(bytes);
  pack_list<char>(tool->name, bytes);
  pack_arguments(*tool, arguments, bytes);
  pack(budget, bytes);
  pack_list<detail::PartitionExtent>(extents, bytes);
  const Crs& crs = inputs.tables[0].crs;
  pack_list<char>(crs ? crs->wkt() : std::string(), bytes);
  for (std::size_t input = 0; input < catalogues.size(); ++input) {
    pack_header(inputs.tables[input], bytes);
    pack(inputs.survey(input), bytes);
    pack_list<char>(catalogues[input].prefix, bytes);
    pack_list<FeaturePage>(catalogues[input].pages, bytes);
  }
  write_spill_file<char>(job_file(folder), bytes);
}

bool BatchJob::is_in(const std::string& folder) { return has_spill_file(job_file(folder)); }

BatchJob BatchJob::load(const std::string& folder, const CrsMaker& make_crs) {
  SpillReader file(job_file(folder));
  Unpacker in(file.view(0, file.size()));
  check_signature(in);
  BatchJob job{folder, &find_tool(unpack_text(in))};
  job.arguments = unpack_arguments(*job.tool, in);
  job.budget = in.one<std::size_t>();
  job.extents = in.copied_list<detail::PartitionExtent>();
  const std::string definition = unpack_text(in);
  const Crs crs = definition.empty() ? nullptr : make_crs(definition);
  while (!in.done()) {
    job.inputs.tables.push_back(unpack_header(in, crs));
    job.inputs.spilled_surveys.push_back(in.one<Survey>());
    job.catalogues.push_back({unpack_text(in), in.copied_list<FeaturePage>()});
  }
  return job;
}

}  // namespace overlace::processing
