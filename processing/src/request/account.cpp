#include "request/account.hpp"

#include "overlace/overlay.hpp"

namespace overlace::processing {

void InputAccount::record(const Remark& remark, std::int64_t id) {
  auto& ids = remark.kind == Remark::Kind::repaired    ? repaired
              : remark.kind == Remark::Kind::collapsed ? collapsed
              : remark.kind == Remark::Kind::lost_part ? lost_parts
                                                       : empty;
  ids.push_back(id);
}

Account account_of(std::span<const Remark> remarks, std::span<const std::int64_t> ids) {
  Account account;
  for (const Remark& remark : remarks) account.input(0).record(remark, ids[remark.feature]);
  return account;
}

}  // namespace overlace::processing
