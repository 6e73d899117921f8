// A job, in its own process.

#include <sys/stat.h>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <thread>

#include "batchwright/export.hpp"
#include "batchwright/files.hpp"
#include "report/changes.hpp"
#include "report/operations.hpp"
#include "server/jobs/brief.hpp"
#include "server/jobs/process.hpp"
#include "server/json.hpp"
#include "server/plant_text.hpp"
#include "server/server.hpp"
#include "server/view/view.hpp"
#include "solve/replan/update.hpp"

namespace batchwright::server {
namespace {

using Stopwatch = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kBetweenCharts{200};
/// The search gets at least so many times as long as each live chart takes.
constexpr int kSearchPerChart = 15;
constexpr std::size_t kReplannedMovesTold = 5;

class Work {
 public:
  Work(const Channel& channel, const std::atomic<bool>& is_stopped, State state, std::string_view request)
      : channel_(channel),
        is_stopped_(is_stopped),
        state_(std::move(state)),
        brief_(request, state_),
        plant_(require_plant(state_)) {
    brief_.effort.on_update = [this](const Update& update) { return show(update); };
  }

  void run() {
    if (brief_.type == Brief::Type::solve) run_solve();
    if (brief_.type == Brief::Type::reschedule) run_reschedule();
    if (brief_.type == Brief::Type::pareto) run_pareto();
    Json out;
    out.object([&] {
      out.at("verdict").value(state_.remarks.verdict);
      out.at("rewritten").flag(state_.remarks.rewritten);
      write_findings(out.at("findings"), state_.remarks.findings);
    });
    channel_.send("done", out.finish());
  }

 private:
  void show_progress(const Update& update) const {
    Json out;
    out.object([&] {
      out.at("best").value_or_null(update.best);
      out.at("bound").value_or_null(update.bound);
      out.at("points").value(update.points);
    });
    channel_.send("progress", out.finish());
  }

  bool show(const Update& update) {
    show_progress(update);
    const Stopwatch::time_point began = Stopwatch::now();
    if (!update.best || update.best == charted_ || began < next_chart_) return !is_stopped_;
    if (std::optional<Schedule> schedule = update.schedule()) {
      charted_ = update.best;
      schedule->objective = {brief_.objective, schedule->metrics.at(brief_.objective), update.bound};
      channel_.send("chart", chart_json(Study(updated_ ? *updated_ : plant_, *schedule), nullptr));
    }
    next_chart_ =
        Stopwatch::now() + std::max<Stopwatch::duration>(kBetweenCharts, kSearchPerChart * (Stopwatch::now() - began));
    return !is_stopped_;
  }

  void remark(report::Findings findings) { report::append(state_.remarks.findings, std::move(findings)); }

  /// False if there is no schedule.
  bool deliver(const Result& result) {
    const Schedule& schedule = result.schedule;
    const bool is_found = report::has_schedule(schedule);
    if (is_found) {
      show_progress({.best = schedule.objective->value, .bound = schedule.objective->bound});
      channel_.send("schedule", to_json(schedule));
    } else {
      state_.remarks.verdict = schedule.status == Status::infeasible ? "infeasible" : "unknown";
      remark(report::outcome_of(plant_, schedule));
    }
    remark(report::notes_of(result.notes));
    return is_found;
  }

  void run_solve() {
    SolveOptions options{.effort = brief_.effort, .objective = brief_.objective};
    if (state_.schedule && !brief_.fresh) options.start_from = *state_.schedule;
    const Result result = solve(plant_, options);
    if (deliver(result)) remark(report::flexibility_of(plant_, result));
  }

  void run_reschedule() {
    Schedule running = *state_.schedule;
    std::vector<std::string> notes;
    updated_ = replan::updated_plant(plant_, running, brief_.events, notes);
    Replan replan =
        reschedule(plant_, *state_.schedule, brief_.events, {brief_.effort, brief_.objective, brief_.prices});
    if (report::has_schedule(replan.result.schedule))
      remark(report::change_findings(plant_, *state_.schedule, replan, kReplannedMovesTold));
    if (!deliver(replan.result)) return;
    replan.plant.objective = plant_.objective;
    state_.schedule = {};
    rewrite(state_, replan.plant);
    channel_.send("plant", state_.file->text);
  }

  void run_pareto() {
    const Front front =
        pareto(plant_, {.effort = brief_.effort, .objectives = brief_.objectives, .most_points = brief_.most_points});
    if (front.points.empty()) {
      deliver({{.status = front.infeasible ? Status::infeasible : Status::unknown, .conflict = front.conflict},
               front.notes});
      return;
    }
    show_progress({.points = static_cast<int>(front.points.size())});
    remark(report::notes_of(front.notes));
    channel_.send("front", to_json(front));
  }

  const Channel& channel_;
  const std::atomic<bool>& is_stopped_;
  State state_;
  Brief brief_;
  const Plant plant_;
  std::optional<Plant> updated_;  // With the events of a replanning.
  std::optional<double> charted_;
  Stopwatch::time_point next_chart_;
};

std::string model_file(const Plant& plant, std::string_view name) {
  try {
    return export_model(plant, {.format = name.ends_with(".lp") ? ModelFormat::lp : ModelFormat::mps});
  } catch (const InputError& error) {
    Refusal refusal(Code::invalid, "This plant cannot be written as a MILP.",
                    "Only other solvers need one. Solving here, and the other downloads, are not affected.");
    refusal.diagnostics = error.diagnostics();
    for (Diagnostic& reason : refusal.diagnostics) {
      // The board has no choice of engine.
      if (reason.fix.find("engine") != std::string::npos) reason.fix.clear();
    }
    throw std::move(refusal);
  }
}

/// Takes the word to stop, and ends the process as soon as the server has gone.
void heed_server(const Channel& channel, std::atomic<bool>& is_stopped) {
  while (channel.receive()) is_stopped = true;
  std::_Exit(EXIT_FAILURE);
}

}  // namespace

bool work() {
  struct stat status {};
  if (::fstat(Channel::kWorkersNumber, &status) != 0 || !S_ISSOCK(status.st_mode)) return false;
  // Ctrl-C reaches this process too, but the server says when to stop.
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGTERM, SIG_IGN);
  // If the machine runs out of memory first, the kernel is to pick this process.
  std::ofstream("/proc/self/oom_score_adj") << 1000;

  // The listening thread outlives this call.
  static const Channel channel{Descriptor(Channel::kWorkersNumber)};
  static std::atomic<bool> is_stopped = false;
  try {
    State state{.file = Part(PlantFile(channel.receive().value().body))};
    state.fitted = state.file;
    if (const std::string json = channel.receive().value().body; !json.empty())
      state.schedule = Part(parse_schedule(json));
    const Frame task = channel.receive().value();
    std::thread(heed_server, std::cref(channel), std::ref(is_stopped)).detach();
    if (task.kind == "model") {
      channel.send("model", model_file(require_plant(state), task.body));
      channel.send("done");
    } else {
      Work(channel, is_stopped, std::move(state), task.body).run();
    }
  } catch (...) {
    channel.send("refused", refusal_frame(response_to_exception()));
  }
  return true;
}

}  // namespace batchwright::server
