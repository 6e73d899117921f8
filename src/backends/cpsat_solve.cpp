// Writes SatParameters, calls CP-SAT and reads CpSolverResponse. The field numbers are those of OR-Tools'
// sat_parameters.proto and cp_model.proto.

#include <chrono>
#include <cstdlib>
#include <future>
#include <list>
#include <memory>
#include <mutex>
#include <protozero/pbf_reader.hpp>
#include <protozero/pbf_writer.hpp>
#include <stdexcept>
#include <thread>

#include "backends/cpsat.hpp"
#include "backends/library.hpp"

namespace batchwright::sat {
namespace {

using namespace std::chrono_literals;

enum ParameterField {
  kSeed = 31,
  kMostWork = 67,
  kBranching = 82,
  kPresolve = 86,
  kLinearization = 90,
  kFirstSolution = 98,
  kProbingLevel = 110,
  kCatchInterrupt = 135,
  kPresolveRounds = 138,
  kSymmetryLevel = 183,
  kWorkers = 206,
  kExtraSubsolvers = 219
};
constexpr int kPortfolioWithQuickRestart = 5;
enum ReplyField { kStatus = 1, kSolution = 2, kWork = 17, kInformation = 20, kInnerBound = 29 };
enum StatusCode { kInvalid = 1, kFeasible = 2, kInfeasible = 3, kOptimal = 4 };

struct Functions {
  Library library{"libortools.so.9"};
  void* (*create)() = library.function<void*()>("SolveCpNewEnv");
  void (*destroy)(void*) = library.function<void(void*)>("SolveCpDestroyEnv");
  void (*stop)(void*) = library.function<void(void*)>("SolveCpStopSearch");
  void (*solve)(void*, const void*, int, const void*, int, void**, int*) =
      library.function<void(void*, const void*, int, const void*, int, void**, int*)>("SolveCpInterruptible");
};

const Functions& functions() {
  static const Functions loaded;
  return loaded;
}

/// Keeps the solves that were slow to stop. It is made after the library is loaded, so it waits for them before the
/// library's own statics are destroyed.
void leave_to_finish(std::future<std::string> solve) {
  static std::mutex mutex;
  static std::list<std::future<std::string>> unfinished;
  const std::lock_guard lock(mutex);
  unfinished.remove_if([](const auto& other) { return other.wait_for(0s) == std::future_status::ready; });
  unfinished.push_back(std::move(solve));
}

std::string parameters_of(const Settings& settings) {
  std::string bytes;
  protozero::pbf_writer writer(bytes);
  writer.add_int32(kWorkers, settings.workers);
  writer.add_int32(kSeed, settings.seed);
  writer.add_int32(kLinearization, settings.linearization);
  writer.add_bool(kFirstSolution, settings.first_solution);
  writer.add_bool(kCatchInterrupt, false);
  if (settings.restless) writer.add_enum(kBranching, kPortfolioWithQuickRestart);
  // Several workers each have their own linearization, and the first of them would use a relaxation.
  if (settings.workers > 1 && settings.linearization == 0) writer.add_string(kExtraSubsolvers, "no_lp");
  if (settings.most_work) writer.add_double(kMostWork, *settings.most_work);
  writer.add_bool(kPresolve, settings.presolve != Presolve::none);
  if (settings.presolve != Presolve::full) {
    writer.add_int32(kProbingLevel, 0);
    writer.add_int32(kPresolveRounds, 1);
    writer.add_int32(kSymmetryLevel, 0);
  }
  return bytes;
}

/// CP-SAT's bound leaves out the objective's constant, and is absent both when it is 0 and when there is none.
Reply read_reply(const std::string& bytes, const std::optional<Sum>& objective) {
  Reply reply;
  int status = 0;
  std::string information;
  for (protozero::pbf_reader reader(bytes); reader.next();) {
    if (reader.tag() == kStatus) {
      status = reader.get_enum();
    } else if (reader.tag() == kSolution) {
      for (const std::int64_t value : reader.get_packed_int64()) reply.values.push_back(value);
    } else if (reader.tag() == kWork) {
      reply.work = reader.get_double();
    } else if (reader.tag() == kInformation) {
      information = reader.get_string();
    } else if (reader.tag() == kInnerBound && objective) {
      const std::int64_t bound = reader.get_int64();
      if (bound > -(INT64_MAX / 2) && bound < INT64_MAX / 2) reply.bound = bound + objective->constant;
    } else {
      reader.skip();
    }
  }
  if (status == kInvalid) throw std::logic_error("CP-SAT found the model invalid: " + information);
  if (status == kFeasible) reply.outcome = Outcome::feasible;
  if (status == kOptimal) reply.outcome = Outcome::optimal;
  if (status == kInfeasible) reply.outcome = Outcome::infeasible;
  if (status == kInfeasible) reply.bound.reset();
  if (status == kOptimal && objective) reply.bound = reply.value(*objective);
  return reply;
}

}  // namespace

Reply Model::solve(const Settings& settings) const {
  const Functions& api = functions();
  const auto stop_wanted = [&] { return settings.should_stop && settings.should_stop(); };
  if (stop_wanted()) return {};

  const std::shared_ptr<void> environment(api.create(), api.destroy);
  std::future<std::string> solve =
      std::async(std::launch::async, [&api, environment, model = bytes(), parameters = parameters_of(settings)] {
        void* reply = nullptr;
        int length = 0;
        api.solve(environment.get(), model.data(), static_cast<int>(model.size()), parameters.data(),
                  static_cast<int>(parameters.size()), &reply, &length);
        const std::unique_ptr<void, void (*)(void*)> owned(reply, std::free);
        return std::string(static_cast<const char*>(reply), length);
      });
  while (solve.wait_for(2ms) != std::future_status::ready) {
    if (!stop_wanted()) continue;
    // Parts of presolve do not look at the clock, and on a large model they take seconds.
    api.stop(environment.get());
    if (solve.wait_for(150ms) == std::future_status::ready) break;
    leave_to_finish(std::move(solve));
    return {};
  }
  return read_reply(solve.get(), objective_);
}

}  // namespace batchwright::sat
