#include "backends/highs.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <string_view>
#include <thread>
#include <utility>

#include "backends/library.hpp"

namespace batchwright::linear {
namespace {

// From highs_c_api.h of HiGHS 1.12, built with 32-bit indices.
constexpr int kRowwise = 2;
constexpr int kMinimise = 1;
constexpr int kError = -1;
constexpr int kModelOptimal = 7;
constexpr int kModelInfeasible = 8;
constexpr int kModelUnboundedOrInfeasible = 9;
constexpr int kOnLog = 0;
constexpr int kOnSimplexInterrupt = 1;
constexpr int kOnImprovingSolution = 4;
constexpr int kOnMipInterrupt = 6;

struct CallbackInput {
  int user_interrupt;  // The first of its fields.
};
using Callback = void(int, const char*, const void*, CallbackInput*, void*);

struct Highs {
  Library library{"libhighs.so.1"};
  template <typename Signature>
  Signature* find(const char* name) {
    return library.function<Signature>(name);
  }
  void* (*create)() = find<void*()>("Highs_create");
  void (*destroy)(void*) = find<void(void*)>("Highs_destroy");
  int (*run)(void*) = find<int(void*)>("Highs_run");
  int (*status)(const void*) = find<int(const void*)>("Highs_getModelStatus");
  double (*objective)(const void*) = find<double(const void*)>("Highs_getObjectiveValue");

  template <typename Value>
  using Setter = int(void*, const char*, Value);
  Setter<int>* set_bool = find<Setter<int>>("Highs_setBoolOptionValue");
  Setter<int>* set_int = find<Setter<int>>("Highs_setIntOptionValue");
  Setter<double>* set_double = find<Setter<double>>("Highs_setDoubleOptionValue");

  using PassMip = int(void*, int, int, int, int, int, double, const double*, const double*, const double*,
                      const double*, const double*, const int*, const int*, const double*, const int*);
  PassMip* pass_mip = find<PassMip>("Highs_passMip");
  using GetSolution = int(const void*, double*, double*, double*, double*);
  GetSolution* solution = find<GetSolution>("Highs_getSolution");
  using SetStart = int(void*, int, const int*, const double*);
  SetStart* set_start = find<SetStart>("Highs_setSparseSolution");
  int (*int_info)(const void*, const char*, int*) = find<int(const void*, const char*, int*)>("Highs_getIntInfoValue");
  using GetDouble = int(const void*, const char*, double*);
  GetDouble* double_info = find<GetDouble>("Highs_getDoubleInfoValue");
  using SetCallback = int(void*, Callback*, void*);
  SetCallback* set_callback = find<SetCallback>("Highs_setCallback");
  int (*start_callback)(void*, int) = find<int(void*, int)>("Highs_startCallback");
  using GetItem = const void*(const void*, const char*);
  GetItem* callback_item = find<GetItem>("Highs_getCallbackDataOutItem");
};

const Highs& highs() {
  static const Highs loaded;
  return loaded;
}

/// Shared with the thread that solves, which may outlive the call.
struct Run {
  Settings settings;
  double offset = 0;
  bool bounded = false;  // By the columns' bounds alone.
  std::vector<double> costs, lower, upper, row_lower, row_upper, factors;
  std::vector<int> integral, starts, indices;

  std::atomic<bool> stop{false};
  std::atomic<double> bound{-kUnbounded};
  std::atomic<int> iterations{0};
  bool doubtful = false;  // HiGHS has dropped a branch that it had not ruled out.
  std::mutex mutex;
  std::condition_variable changed;
  std::vector<std::vector<double>> solutions;
  std::optional<Outcome> outcome;

  void add_solution(std::vector<double> values) {
    for (std::size_t column = 0; column < values.size(); ++column) {
      if (integral[column] != 0) values[column] = std::round(values[column]);
    }
    const std::lock_guard lock(mutex);
    solutions.push_back(std::move(values));
  }
};

void lay_out(const Model& model, const Sum& objective, Run& run) {
  for (const Column& column : model.columns) {
    run.lower.push_back(column.lower);
    run.upper.push_back(column.upper);
    run.integral.push_back(column.integral && !run.settings.relaxed ? 1 : 0);
  }
  run.offset = objective.constant;
  run.bounded = std::isfinite(model.least(objective));
  run.costs.resize(model.columns.size());
  for (const auto& [column, factor] : objective.terms) run.costs[column] += factor;
  for (const Row& row : model.rows) {
    run.row_lower.push_back(row.side);
    run.row_upper.push_back(row.equality ? row.side : kUnbounded);
    run.starts.push_back(static_cast<int>(run.indices.size()));
    for (const auto& [column, factor] : row.terms) {
      run.indices.push_back(column);
      run.factors.push_back(factor);
    }
  }
}

void on_callback(int kind, const char* message, const void* output, CallbackInput* input, void* context) {
  Run& run = *static_cast<Run*>(context);
  if (kind == kOnLog) {
    // A solution that is whole to within the tolerance closes its branch, even if it is then turned down.
    run.doubtful = run.doubtful || std::string_view(message).find("untransformed violations") != std::string_view::npos;
    return;
  }
  if (kind == kOnImprovingSolution) {
    const auto* values = static_cast<const double*>(highs().callback_item(output, "mip_solution"));
    if (values != nullptr) run.add_solution({values, values + run.costs.size()});
    return;
  }
  // HiGHS completes a partial start by solving a narrower model, whose bounds come here too.
  const std::size_t given = run.settings.start.size();
  if (kind == kOnMipInterrupt && !run.doubtful && (given == 0 || given == run.costs.size())) {
    const auto* bound = static_cast<const double*>(highs().callback_item(output, "mip_dual_bound"));
    if (bound != nullptr && std::isfinite(*bound)) run.bound = *bound;
  }
  input->user_interrupt = run.stop ? 1 : 0;
}

void configure(void* solver, const Settings& settings) {
  const Highs& api = highs();
  api.set_bool(solver, "output_flag", 0);
  api.set_int(solver, "threads", settings.threads);
  api.set_int(solver, "random_seed", settings.seed);
  if (settings.most_nodes) api.set_int(solver, "mip_max_nodes", *settings.most_nodes);
  if (settings.most_seconds) api.set_double(solver, "time_limit", *settings.most_seconds);
  if (settings.cutoff) api.set_double(solver, "objective_bound", *settings.cutoff);
  api.set_double(solver, "mip_rel_gap", settings.gap);
  api.set_double(solver, "mip_abs_gap", 0);
  // Its last check of a solution would otherwise turn down one that lies on the very edge of the search's tolerance.
  api.set_double(solver, "kkt_tolerance", 2e-6);
  if (!settings.brief) return;
  api.set_int(solver, "mip_pscost_minreliable", 0);
  for (const char* option : {"mip_allow_restart", "mip_heuristic_run_rins", "mip_heuristic_run_rens",
                             "mip_heuristic_run_root_reduced_cost", "mip_heuristic_run_feasibility_jump"}) {
    api.set_bool(solver, option, 0);
  }
}

void pass_start(void* solver, const Settings& settings) {
  std::vector<int> columns;
  std::vector<double> values;
  for (const auto& [column, value] : settings.start) {
    columns.push_back(column);
    values.push_back(value);
  }
  highs().set_start(solver, static_cast<int>(columns.size()), columns.data(), values.data());
}

Outcome solve_once(Run& run, bool strictly) {
  const Highs& api = highs();
  const std::unique_ptr<void, void (*)(void*)> owner(api.create(), api.destroy);
  void* solver = owner.get();
  const bool mixed = std::ranges::count(run.integral, 1) > 0;
  if (!mixed) run.settings.cutoff.reset();
  configure(solver, run.settings);
  api.set_callback(solver, on_callback, &run);
  api.start_callback(solver, kOnImprovingSolution);
  if (mixed) {
    api.start_callback(solver, kOnLog);
    api.set_bool(solver, "output_flag", 1);
  }
  if (strictly) api.set_double(solver, "mip_feasibility_tolerance", 1e-9);
  api.start_callback(solver, mixed ? kOnMipInterrupt : kOnSimplexInterrupt);
  const auto count = [](const auto& list) { return static_cast<int>(list.size()); };
  if (api.pass_mip(solver, count(run.costs), count(run.starts), count(run.indices), kRowwise, kMinimise, run.offset,
                   run.costs.data(), run.lower.data(), run.upper.data(), run.row_lower.data(), run.row_upper.data(),
                   run.starts.data(), run.indices.data(), run.factors.data(), run.integral.data()) == kError) {
    return Outcome::unfinished;
  }
  if (mixed && !run.settings.start.empty()) pass_start(solver, run.settings);
  if (api.run(solver) == kError) return Outcome::unfinished;
  int iterations = 0;
  api.int_info(solver, "simplex_iteration_count", &iterations);
  run.iterations += std::max(iterations, 0);

  const int status = api.status(solver);
  if (status == kModelInfeasible || (status == kModelUnboundedOrInfeasible && run.bounded)) return Outcome::infeasible;
  if (status != kModelOptimal) return Outcome::unfinished;
  std::vector<double> values(run.costs.size());
  api.solution(solver, values.data(), nullptr, nullptr, nullptr);
  run.add_solution(std::move(values));
  if (run.doubtful) return Outcome::optimal;
  double bound = api.objective(solver);
  if (mixed && run.settings.gap > 0) api.double_info(solver, "mip_dual_bound", &bound);
  run.bound = bound;
  return Outcome::optimal;
}

/// A proof that is in doubt is tried again with a finer tolerance, and given up if it still is.
Outcome solve(Run& run) {
  for (const bool strictly : {false, true}) {
    const Outcome outcome = solve_once(run, strictly);
    if (outcome == Outcome::unfinished || !std::exchange(run.doubtful, false)) return outcome;
  }
  return Outcome::unfinished;
}

/// Stops the solving thread, and leaves it to end by itself if it is in a stretch where HiGHS does not ask.
class Solving {
 public:
  explicit Solving(const std::shared_ptr<Run>& run)
      : run_(run), thread_([run] {
          const Outcome outcome = solve(*run);
          const std::lock_guard lock(run->mutex);
          run->outcome = outcome;
          run->changed.notify_all();
        }) {}
  Solving(const Solving&) = delete;
  Solving& operator=(const Solving&) = delete;
  ~Solving() {
    run_->stop = true;
    if (wait(std::chrono::milliseconds(150))) {
      thread_.join();
    } else {
      thread_.detach();
    }
  }

  std::optional<Outcome> wait(std::chrono::milliseconds most) {
    std::unique_lock lock(run_->mutex);
    run_->changed.wait_for(lock, most, [&] { return run_->outcome.has_value(); });
    return run_->outcome;
  }

 private:
  std::shared_ptr<Run> run_;
  std::thread thread_;
};

}  // namespace

Outcome minimise(const Model& model, const Sum& objective, const Settings& settings, const Listener& listener) {
  highs();
  if (std::ranges::any_of(model.rows, [](const Row& row) { return row.terms.empty(); })) return Outcome::infeasible;
  if (model.columns.empty()) {
    listener.on_solution({});
    listener.on_bound(objective.constant);
    return Outcome::optimal;
  }
  const auto run = std::make_shared<Run>();
  run->settings = settings;
  lay_out(model, objective, *run);
  Solving solving(run);
  while (true) {
    const std::optional<Outcome> outcome = solving.wait(std::chrono::milliseconds(5));
    const double bound = run->bound;
    std::vector<std::vector<double>> solutions;
    {
      const std::lock_guard lock(run->mutex);
      solutions.swap(run->solutions);
    }
    for (const std::vector<double>& values : solutions) listener.on_solution(values);
    if (std::isfinite(bound)) listener.on_bound(bound);
    if (outcome && listener.on_work) listener.on_work(run->iterations);
    if (outcome) return *outcome;
    if (listener.should_stop()) return Outcome::unfinished;
  }
}

}  // namespace batchwright::linear
