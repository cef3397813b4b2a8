// For tools that treat each feature of the first input by itself, or against its surroundings. Such a tool
// says what to do with one batch of features. A job that fits in memory is one batch. Another is divided into
// batches that lie close together, on one machine or a cluster, and their rows are put back in the order of
// the features. The rows must not depend on which features share a batch.
//
//   BatchPlan plan_select(const Inputs& inputs, const Arguments& arguments, const Context& context) { ... }
//
//   const Registration select_tool({..., .plan_batches = plan_select});
#pragma once
#include "request/tool.hpp"

namespace overlace::processing {

// Some features of one input, in the input's order.
struct Excerpt {
  SharedTable table;
  // Each row's position in the input. Nothing if the table is the input itself.
  std::optional<std::vector<FeatureIndex>> numbers = {};
  // Whether these, with the portions before them, are all features of the input that have a shape.
  bool is_complete = true;

  FeatureIndex number(std::size_t row) const {
    return numbers ? (*numbers)[row] : static_cast<FeatureIndex>(row);
  }
  // The row of a feature that is among them.
  FeatureIndex row_of(FeatureIndex number) const;
};

class Batch {
 public:
  // Whether it is the only one and has all inputs at hand, so that windows make no difference.
  bool is_whole() const { return !own().numbers; }
  // The features of the first input for which this batch makes the rows.
  virtual const Excerpt& own() const = 0;
  // All features of any input whose boxes meet one of the windows, and perhaps others. It may be asked again
  // with wider windows. Throws Failure if they cannot be held.
  virtual Excerpt nearby(std::size_t input, std::span<const Box> windows) const = 0;
  // The same features in at least one portion, in order. Each portion fits in memory, however many there are.
  virtual void for_each_nearby(std::size_t input, std::span<const Box> windows,
                               const std::function<void(const Excerpt&)>& visit) const = 0;

 protected:
  ~Batch() = default;
};

// The box of each feature that has a shape, widened by the margin.
std::vector<Box> windows_around(const Layer& shapes, double margin = 0);

// What batches have to tell beside their rows. A tool gives the positions their meanings.
struct BatchFindings {
  std::vector<double> sums = {}, maxima = {};
  // Lists of feature ids. Those of all batches are united, and ascend.
  std::vector<std::vector<std::int64_t>> ids = {};

  void add(const BatchFindings& more);
};

struct BatchRows {
  // It may outlive the batch, so it holds the tables that it needs.
  RowSource rows;
  // For each row, its feature's position in Batch::own(). They do not descend.
  std::vector<FeatureIndex> features;
  BatchFindings findings = {};
};

// One row for each of the batch's own features.
BatchRows row_for_each(const Batch& batch, decltype(RowSource::fill) fill, BatchFindings findings = {});

// A tool's plan_batches makes this from the inputs' fields, CRS and surveys, and never from their rows. It
// is called on each worker of a cluster too, where notes go unheard. It must not refer to the inputs later.
struct BatchPlan {
  Schema schema;
  std::function<BatchRows(const Batch& batch, const Control& control)> compute;
  // If given, it is called once, after all batches, to warn and to sum up.
  std::function<Account(const BatchFindings& findings, Notes& notes)> conclude = {};
  // If given, the batches' rows are only partial results, and this makes the tool's result from them.
  std::function<Result(Result partial, const Context& context)> combine = {};
};

}  // namespace overlace::processing
