#include "request/account.hpp"

#include <algorithm>

#include "options/overlay_options.hpp"

namespace overlace::processing {

void InputAccount::record(const Remark& remark, std::int64_t id) {
  auto& ids = remark.kind == Remark::Kind::repaired    ? repaired
              : remark.kind == Remark::Kind::collapsed ? collapsed
              : remark.kind == Remark::Kind::lost_part ? lost_parts
                                                       : empty;
  ids.push_back(id);
}

Message list_faults(const Account& account) {
  Message list;
  for (const auto& [problem, count] : account.faults)
    list += Message("{comma}{count} {problem}", list.empty() ? Message() : Message(", "), count, problem);
  return list;
}

std::optional<Diagnostic> objection_in(const Account& account) {
  if (account.must_be_faultless && std::ranges::any_of(account.faults, &FaultCount::count))
    return Diagnostic(code::faults_found, "the layer has faults: {faults}", list_faults(account));
  if (!account.verification || account.verification->differences.empty()) return {};
  const std::vector<Difference>& found = account.verification->differences;
  return Diagnostic(code::verification, "{option} found {count}, the first in {features}: {cause}",
                    option::verify, counted(found.size(), "difference"), found[0].features, found[0].what);
}

Account account_of(std::span<const Remark> remarks, std::span<const std::int64_t> ids) {
  Account account;
  for (const Remark& remark : remarks) account.input(0).record(remark, ids[remark.feature]);
  return account;
}

}  // namespace overlace::processing
