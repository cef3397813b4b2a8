#include "batches/run_batches.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "batches/sorted_runs.hpp"
#include "batches/stored_batch.hpp"
#include "options/common_options.hpp"
#include "overlace/internal/parallel.hpp"
#include "partitioning/budget.hpp"
#include "partitioning/spill.hpp"
#include "partitioning/system_memory.hpp"

namespace overlace::processing {
namespace {

class WholeBatch final : public Batch {
 public:
  explicit WholeBatch(std::vector<Table> tables) {
    for (Table& table : tables) inputs_.push_back({share(std::move(table))});
  }

  // The tables are only lent.
  explicit WholeBatch(const Inputs& inputs) {
    for (const Table& table : inputs.tables) inputs_.push_back({SharedTable(SharedTable(), &table)});
  }

  const Excerpt& own() const override { return inputs_[0]; }
  Excerpt nearby(std::size_t input, std::span<const Box>) const override { return inputs_[input]; }
  void for_each_nearby(std::size_t input, std::span<const Box>,
                       const std::function<void(const Excerpt&)>& visit) const override {
    visit(inputs_[input]);
  }

 private:
  std::vector<Excerpt> inputs_;
};

Account conclude_batches(const BatchPlan& plan, BatchFindings findings, Notes& notes) {
  for (std::vector<std::int64_t>& ids : findings.ids) {
    std::ranges::sort(ids);
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  }
  return plan.conclude ? plan.conclude(findings, notes) : Account{};
}

// Where the other inputs are dense, partitions are smaller too, so that their surroundings fit.
std::vector<detail::PartitionExtent> divide_first_input(const BatchJob& job, const Spill& spill,
                                                        const Cluster* cluster) {
  const Survey first = job.inputs.survey(0);
  std::vector<detail::WorkSample> samples;
  for (const SpilledLayer& layer : spill.layers) layer.add_samples(samples);
  std::erase_if(samples, [&](const detail::WorkSample& it) { return !first.extent.contains(it.point); });
  double weight = 0;
  for (const detail::WorkSample& sample : samples) weight += sample.weight;
  const std::size_t wanted = detail::block_count(
      std::max(static_cast<std::size_t>(weight), job.catalogues[0].weight), job.batch_weight());
  const std::size_t count =
      std::min(std::max(wanted, cluster ? cluster->least_partitions : 1), first.features);
  return detail::divide_extent({}, samples, std::max<std::size_t>(count, 1));
}

// Features without a shape are dealt out in turn. A partition that is heavier than its samples told is cut
// into several batches. Returns the most memory that the surroundings of one needed.
std::size_t visit_batches_of(const BatchJob& job, std::size_t partition, const Control& control,
                             const BatchLook& look) {
  const detail::PartitionExtent& extent = job.extents.at(partition);
  std::vector<StoredFeature> features;
  std::size_t weight = 0, largest_weight = 0, batches = 0;
  const auto compute_batch = [&] {
    const StoredBatch batch(job, features);
    // How many more will follow is not known, so each takes half of the progress that is left.
    const double left = std::ldexp(1.0, -static_cast<int>(std::min<std::size_t>(batches++, 60)));
    look(batch, share_of(control, 1 - left, 1 - left / 2));
    largest_weight = std::max(largest_weight, batch.largest_weight());
    features.clear();
    weight = 0;
  };
  job.catalogues[0].for_each(
      [&](const Box& page) {
        return page.empty() || page.meets({extent.min, extent.max});
      },
      [&](const StoredFeature& it) {
        return it.box.empty() ? it.number % job.extents.size() == partition : extent.owns(it.centre());
      },
      [&](const StoredFeature& feature) {
        if (weight > job.batch_weight() / 4 * 5) compute_batch();
        features.push_back(feature);
        weight += feature.weight;
      });
  // The first partition always has a batch, so that an empty input has findings too.
  if (!features.empty() || partition == 0) compute_batch();
  return largest_weight;
}

void compute_partition_batches(const BatchJob& job, const BatchPlan& plan, std::size_t partition,
                               const Control& control) {
  RunWriter run(job, partition, plan.schema.fields);
  run.publish(visit_batches_of(job, partition, control, [&](const Batch& batch, const Control& its_share) {
    run.add(plan.compute(batch, its_share), batch.own(), its_share);
  }));
}

// It holds the inputs, and so keeps the spill's folder for as long as it lives.
BatchJob divide_job(const Tool* tool, const Arguments& arguments, Inputs inputs, const Cluster* cluster) {
  Spill& spill = *inputs.spill;
  BatchJob job{spill.folder.path(), tool, arguments, std::move(inputs)};
  job.budget = spill.budget;
  for (SpilledLayer& layer : spill.layers) job.catalogues.push_back(std::move(layer.catalogue));
  job.extents = divide_first_input(job, spill, cluster);
  return job;
}

Inputs spill_for_overlay(const BatchJob& job) {
  Inputs headers{.limit = job.inputs.limit};
  for (const Table& table : job.inputs.tables) headers.tables.push_back(without_rows(table));
  InputSpiller spiller(std::move(headers));
  const auto any = [](const auto&) { return true; };
  for (std::size_t input = 0; input < job.catalogues.size(); ++input) {
    std::vector<StoredFeature> features;
    std::size_t bytes = 0;
    const auto add_chunk = [&] {
      Table chunk = without_rows(job.inputs.tables[input]);
      job.catalogues[input].load(features, chunk);
      spiller.add(input, chunk);
      features.clear();
      bytes = 0;
    };
    job.catalogues[input].for_each(any, any, [&](const StoredFeature& feature) {
      if (bytes > spiller.chunk_points() * sizeof(Point)) add_chunk();
      features.push_back(feature);
      bytes += feature.size;
    });
    add_chunk();
  }
  return std::move(spiller).finish();
}

void compute_all_batches(const BatchJob& job, const BatchPlan& plan, const Context& context) {
  const std::size_t count = job.extents.size();
  if (context.cluster && context.arcs) {
    context.notes.warn(code::cannot_partition,
                       "with {option}, {tool} computes its parts on this machine, as only it has the arcs",
                       option::keep_arcs, job.tool->name);
  } else if (context.cluster) {
    job.save();
    return context.cluster->compute(job.folder, count, context.control);
  }
  for (std::size_t partition = 0; partition < count; ++partition) {
    const Control control =
        context.share(double(partition) / double(count), double(partition + 1) / double(count));
    compute_partition_batches(job, plan, partition, control);
  }
  return_freed_memory();
}

Result rows_of_batches(const Tool& tool, const BatchPlan& plan, Inputs inputs, const Arguments& arguments,
                       const Context& context) {
  if (!inputs.spill) {
    BatchRows rows = plan.compute(WholeBatch(std::move(inputs.tables)), context.control);
    Account account = conclude_batches(plan, std::move(rows.findings), context.notes);
    return single_batch(plan.schema, std::move(rows.rows), std::move(account));
  }

  const auto job =
      std::make_shared<const BatchJob>(divide_job(&tool, arguments, std::move(inputs), context.cluster));
  compute_all_batches(*job, plan, context);

  RunSummary summary = summarize_runs(*job);
  if (summary.largest_weight > std::max(job->budget, least_allowance)) {
    context.notes.warn(
        code::past_limit,
        "the features around one place took about {memory}, so the job may have passed its memory limit",
        spell_bytes(summary.largest_weight));
  }
  Account account = conclude_batches(plan, std::move(summary.findings), context.notes);
  account.partitions = job->extents.size();
  return {plan.schema,
          [job, rows = summary.rows](const BatchVisitor& visit) { merge_runs(*job, rows, visit); },
          [account] { return account; }};
}

}  // namespace

Result apply_tool(const Tool& tool, Inputs inputs, const Arguments& arguments, const Context& context) {
  if (!tool.plan_batches) return tool.run(std::move(inputs), arguments, context);
  const BatchPlan plan = tool.plan_batches(inputs, arguments, context);
  Result result = rows_of_batches(tool, plan, std::move(inputs), arguments, context);
  return plan.combine ? plan.combine(std::move(result), context) : std::move(result);
}

void look_in_batches(Inputs& inputs, const Control& control, const BatchLook& look) {
  inputs.limit.in_batches = false;
  if (!inputs.spill) return look(WholeBatch(inputs), control);
  const BatchJob job = divide_job(nullptr, {}, std::exchange(inputs, {}), nullptr);
  const auto count = static_cast<double>(job.extents.size());
  for (std::size_t partition = 0; partition < job.extents.size(); ++partition)
    visit_batches_of(job, partition,
                     share_of(control, double(partition) / count, double(partition + 1) / count), look);
  inputs = spill_for_overlay(job);
}

void compute_batches(const std::string& folder, std::size_t partition, const CrsMaker& make_crs,
                     const Control& control) {
  const BatchJob job = BatchJob::load(folder, make_crs);
  Notes unheard;
  const BatchPlan plan = job.tool->plan_batches(job.inputs, job.arguments, {unheard, control});
  compute_partition_batches(job, plan, partition, control);
}

}  // namespace overlace::processing
