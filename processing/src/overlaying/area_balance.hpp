// The balance of an overlay: the sizes that were read, and those of the rows that carry each layer's
// features.
#pragma once
#include <mutex>

#include "overlaying/overlay_run.hpp"

namespace overlace::processing {

class AreaBalance {
 public:
  // Starts to count the rows anew.
  void restart(std::size_t carried) { in_result_.assign(carried, {}); }

  // The sizes of some rows, by layer. Safe from several threads.
  void add(std::span<const Sizes> in_rows) {
    const std::lock_guard lock(mutex_);
    for (std::size_t layer = 0; layer < in_rows.size(); ++layer) add_sizes(in_result_[layer], in_rows[layer]);
  }

  // The run's account, with a balance for each kind of geometry that each carried layer has.
  Account account_of(const OverlayRun& run) const {
    Account account = run.outcome().account;
    for (std::size_t layer = 0; layer < in_result_.size(); ++layer) {
      for (const int dimension : {2, 1, 0}) {
        if (!includes(run.carried()[layer].kinds, kind_of_dimension(dimension))) continue;
        account.input(layer).balances.push_back(
            {dimension, run.outcome().read[layer][dimension], in_result_[layer][dimension]});
      }
    }
    return account;
  }

 private:
  std::vector<Sizes> in_result_;
  std::mutex mutex_;
};

}  // namespace overlace::processing
