#include "src/process/collective_failure.hpp"

#include <new>

namespace volute {

// Kokkos reports a lack of memory as a runtime_error, with a page of text.
std::string message_of(const std::exception& error) {
  const std::string what = error.what();
  const bool is_memory =
      dynamic_cast<const std::bad_alloc*>(&error) != nullptr || what.find("ailed to allocate") != std::string::npos;
  return is_memory ? "out of memory" : what;
}

void on_each(const Communicator& ranks, const std::function<void()>& work) {
  constexpr char bad_input = 'i', failure = 'f';
  std::string fault;  // Its kind, then its message
  try {
    work();
  } catch (const InputError& error) {
    fault = bad_input + std::string(error.what());
  } catch (const std::exception& error) {
    fault = failure + message_of(error);
  }
  const int from_last = static_cast<int>(ranks.max(fault.empty() ? 0 : ranks.size() - ranks.rank()));
  if (from_last == 0) return;
  ranks.broadcast(fault, ranks.size() - from_last);
  if (fault.front() == bad_input) throw InputError(fault.substr(1));
  throw RunFailure(fault.substr(1));
}

void on_root(const Communicator& ranks, const std::function<void()>& work) {
  on_each(ranks, [&] {
    if (ranks.is_root()) work();
  });
}

}  // namespace volute
