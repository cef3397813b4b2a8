// GeoJSON and its sequences, parsed on all threads. GDAL describes the layer, from a stand-in for the file.
#include <deque>
#include <unordered_map>
#include <unordered_set>

#include "layers/cells.hpp"
#include "layers/gdal_errors.hpp"
#include "layers/geojson/feature_blocks.hpp"
#include "layers/geojson/json_values.hpp"
#include "layers/geojson/stand_in.hpp"
#include "layers/input/collector.hpp"
#include "layers/input/row_filter.hpp"
#include "layers/input/truncation.hpp"
#include "options/common_options.hpp"
#include "overlace/internal/byte_order.hpp"

namespace overlace::driver {
namespace {

struct ParsedBlock {
  struct Feature {
    std::optional<std::int64_t> id = {};
    std::size_t wkb_end = 0;
    std::string problem = {};  // if there is one, the columns have no row for it
    bool is_utf8 = true;
  };
  std::vector<Feature> features;
  std::string wkb;
  std::vector<Column> columns;
};

// As in GDAL, a feature without an id of its own, or with one that is taken, gets the next that is free.
class FeatureNumbering {
 public:
  explicit FeatureNumbering(bool has_own_ids) : has_own_ids_(has_own_ids) {}

  std::int64_t next(std::optional<std::int64_t> own) {
    if (!has_own_ids_) return free_++;
    if (own && taken_.insert(*own).second) return *own;
    free_ = std::max(free_, static_cast<std::int64_t>(taken_.size()));
    while (!taken_.insert(free_).second) ++free_;
    return free_;
  }

 private:
  bool has_own_ids_;
  std::int64_t free_ = 0;
  std::unordered_set<std::int64_t> taken_;
};

class GeoJsonFeed : public Feed {
 public:
  GeoJsonFeed(OpenLayer opened, const StandIn& stand_in, std::string separator, const Input& input,
              const ReadOptions& options, Notes& notes)
      : opened_(std::move(opened)),
        separator_(std::move(separator)),
        count_(stand_in.features),
        threads_(options.threads) {
    describe_by(stand_in, input, options, notes);
    takes_encoding = true;
    filter_.emplace(header.fields, input);
    positions_ = select_fields(input);
  }

  std::optional<std::size_t> count() override { return count_; }

  void scan(const std::optional<Box>& /*window*/, Collector& collector) override {
    detail::Workers workers({.threads = threads_});
    FeatureNumbering numbering(id_source_ != IdSource::none);
    for_each_block(opened_.path, workers, [&](FeatureBlock& block) {
      return [&, parsed = parse(block)] { deliver(parsed, numbering, collector); };
    });
  }

 private:
  enum class IdSource { none, member, field };

  void describe_by(const StandIn& stand_in, const Input& input, const ReadOptions& options, Notes& notes) {
    const ScratchFolder scratch;
    // The examples share their ids.
    Notes of_file([&](const Diagnostic& warning) {
      if (warning.message.text().find("Several features with id") == std::string::npos) notes.warn(warning);
    });
    const std::string path = scratch.add(CPLGetFilename(opened_.path.c_str()), stand_in.text);
    // The examples are sound, so GDAL can only object to what is around them, such as a CRS that it may not
    // fetch.
    GdalErrors errors(&of_file, input.name);
    const char* const drivers[] = {"GeoJSON", nullptr};
    const DatasetPtr dataset(GDALOpenEx(("GeoJSON:" + path).c_str(), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR,
                                        drivers, option_list(options.open_options).List(), nullptr));
    if (!dataset) throw cannot_open(input.name, errors.take());
    OGRLayerH layer = find_layer(dataset.get(), input, of_file);
    describe_layer(layer, input, header);
    for (std::size_t i = 0; i < header.fields.size(); ++i)
      field_of_.emplace(names_.emplace_back(header.fields[i].name), i);

    if (const auto found = field_of_.find("id"); found != field_of_.end()) id_field_ = found->second;
    if (id_field_ && *OGR_L_GetFIDColumn(layer)) id_source_ = IdSource::field;
    while (const FeaturePtr example{id_source_ == IdSource::none ? OGR_L_GetNextFeature(layer) : nullptr})
      if (OGR_F_GetFID(example.get()) >= StandIn::example_id) id_source_ = IdSource::member;

    // GDAL gives some mixtures, such as dates and then numbers, a type that would lose one of them.
    GeoJsonParser parser;
    std::vector<const JsonValue*> values;
    for (std::string example : stand_in.examples) {
      const std::size_t size = example.size();
      example.append(GeoJsonParser::padding, ' ');
      find_values(parser.parse({example.data(), size}, GeoJsonParser::Detail::outline), values);
      for (std::size_t i = 0; i < values.size(); ++i)
        if (!holds_json_value(header.fields[i], *values[i], parser))
          header.fields[i] = {header.fields[i].name};
    }
  }

  // One for each of the file's fields.
  void find_values(const GeoJsonFeature& feature, std::vector<const JsonValue*>& values) const {
    static const JsonValue none;
    values.assign(names_.size(), &none);
    if (id_field_ && (id_source_ != IdSource::member || feature.id.kind != JsonValue::Kind::integer))
      values[*id_field_] = &feature.id;
    for (const JsonMember& member : feature.properties)
      if (const auto found = field_of_.find(member.key); found != field_of_.end())
        values[found->second] = &member.value;
  }

  std::optional<std::int64_t> own_id(const GeoJsonFeature& feature,
                                     std::span<const JsonValue* const> values) const {
    const bool is_field = id_source_ == IdSource::field;
    const JsonValue* id = is_field ? values[id_field_.value()] : &feature.id;
    // A member that only fills the field does not number its feature.
    if ((is_field && id == &feature.id) || id->kind != JsonValue::Kind::integer || id->integer == OGRNullFID)
      return {};
    return id->integer;
  }

  ParsedBlock parse(FeatureBlock& block) const {
    ParsedBlock parsed{.columns = columns_for(all_fields)};
    GeoJsonParser parser(separator_);
    std::vector<const JsonValue*> values;
    for (std::size_t i = 0; i < block.size(); ++i) {
      ParsedBlock::Feature& result = parsed.features.emplace_back();
      try {
        const GeoJsonFeature& feature = block.parse(i, GeoJsonParser::Detail::whole, parser);
        find_values(feature, values);
        result.id = own_id(feature, values);
        for (std::size_t field = 0; field < values.size(); ++field)
          if (!holds_json_value(all_fields[field], *values[field], parser))
            throw std::invalid_argument("the value of " + all_fields[field].name +
                                        " is not of the field's type");
        for (std::size_t field = 0; field < values.size(); ++field)
          append_json_value(*values[field], parser, parsed.columns[field]);
        parsed.wkb += feature.wkb;
      } catch (const std::invalid_argument& error) {
        result.problem = error.what();
        result.is_utf8 = !dynamic_cast<const MisencodedJson*>(&error);
        result.id = block.id_of(i, id_source_ == IdSource::field);
      }
      result.wkb_end = parsed.wkb.size();
    }
    return parsed;
  }

  void deliver(const ParsedBlock& parsed, FeatureNumbering& numbering, Collector& collector) {
    std::vector<CellReader> cell_of(all_fields.size());
    std::vector<OGRField> all_cells(all_fields.size()), cells;
    std::size_t row = 0, wkb_begin = 0;
    for (const ParsedBlock::Feature& feature : parsed.features) {
      const std::int64_t id = numbering.next(feature.id);
      if (!feature.is_utf8)
        throw Failure(code::bad_encoding,
                      "{input}, feature {feature}: its text is not UTF-8; name the code page with {option}",
                      header.name, id, option::encoding);
      if (!feature.problem.empty()) {
        collector.fail(id, feature.problem);
        continue;
      }
      for (std::size_t i = 0; i < all_cells.size(); ++i) all_cells[i] = cell_of[i](parsed.columns[i], row);
      cells.clear();
      for (const int position : positions_) cells.push_back(all_cells[position]);
      if (filter_.value().accepts(id, all_cells))
        collector.add(id, as_bytes(parsed.wkb).subspan(wkb_begin, feature.wkb_end - wkb_begin), cells);
      else
        collector.poll();
      ++row, wkb_begin = feature.wkb_end;
    }
  }

  OpenLayer opened_;
  std::string separator_;
  std::size_t count_;
  unsigned threads_;
  std::deque<std::string> names_;  // of the file's fields
  std::unordered_map<std::string_view, std::size_t> field_of_;
  IdSource id_source_ = IdSource::none;
  std::optional<std::size_t> id_field_;
  std::optional<RowFilter> filter_;
  std::vector<int> positions_;
};

bool is_geojson(const std::string& path) {
  const GdalErrors errors;
  if (!path_exists(path) || is_folder(path)) return false;
  const char* const drivers[] = {"GeoJSON", "GeoJSONSeq", nullptr};
  return GDALIdentifyDriverEx(path.c_str(), GDAL_OF_VECTOR, drivers, nullptr) != nullptr;
}

}  // namespace

std::unique_ptr<Feed> geojson_feed(OpenLayer& opened, const Input& input, const ReadOptions& options,
                                   Notes& notes) {
  const CPLStringList open_options = option_list(options.open_options);
  // These make fields that are not among the properties.
  const bool is_steered =
      open_options.FindName("OGR_SCHEMA") >= 0 || open_options.FindName("FOREIGN_MEMBERS") >= 0;
  if (is_steered || !uses_direct_formats() || !is_geojson(opened.path)) return nullptr;
  std::string separator;
  if (open_options.FetchBool("FLATTEN_NESTED_ATTRIBUTES", false))
    separator.assign(open_options.FetchNameValueDef("NESTED_ATTRIBUTE_SEPARATOR", "_"), 1);

  detail::Workers workers({.threads = options.threads});
  const StandIn stand_in = make_stand_in(opened.path, separator, workers);
  // GDAL also finds a collection within a call or another object.
  if (!stand_in.is_collection && stand_in.examples.empty() &&
      read_file(opened.path, 1 << 12).find(R"("features")") != std::string::npos)
    return nullptr;
  if (stand_in.damage) report_cut(*stand_in.damage, input, options, notes);
  CPLDebug("OVERLACE", "reads directly: %s", redact(input.name).c_str());
  return std::make_unique<GeoJsonFeed>(std::move(opened), stand_in, separator, input, options, notes);
}

}  // namespace overlace::driver
