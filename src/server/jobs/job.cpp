#include "server/jobs/job.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "batchwright/files.hpp"
#include "server/json.hpp"

namespace batchwright::server {
namespace {

constexpr std::size_t kMostSamples = 400;
/// In the order of Brief::Type.
constexpr std::array kStepLabels{"Solve", "Replan", "Find a front"};

std::optional<double> gap_of(std::optional<double> best, std::optional<double> bound) {
  if (!best || !bound) return std::nullopt;
  return *best == *bound ? 0 : std::abs(*best - *bound) / std::max(std::abs(*best), std::abs(*bound));
}

}  // namespace

Job::Job(std::string id, std::shared_ptr<Scenario> scenario, const Brief& brief, std::string request,
         std::int64_t most_megabytes)
    : id_(std::move(id)),
      scenario_id_(scenario->id()),
      type_(brief.type),
      type_name_(brief.type_name()),
      objective_(brief.objective),
      scenario_(std::move(scenario)) {
  Scenario& held = *scenario_;
  thread_ = std::jthread(&Job::run, this, held.state(), std::move(request), most_megabytes);
  held.job = id_;
}

void Job::run(const State& state, const std::string& request, std::int64_t most_megabytes) {
  std::optional<State> result;
  std::string error;
  try {
    Process process(most_megabytes);
    process.send("plant", state.file->text);
    process.send("schedule", state.schedule ? to_json(*state.schedule) : "");
    process.send("job", request);
    const auto go_on = [&] {
      if (is_stopped_.exchange(false)) process.send("stop");
      return !is_cancelled_;
    };
    const auto frames = process.follow(go_on, [this](Frame frame) { show(std::move(frame)); });
    if (frames && frames->contains("refused")) {
      error = refusal_in(frames->at("refused")).body;
    } else if (frames) {
      result = result_of(state, *frames);
    }
  } catch (...) {
    error = response_to_exception().body;
  }
  finish(std::move(result), std::move(error));
}

void Job::show(Frame frame) {
  const std::lock_guard lock(mutex_);
  if (frame.kind == "chart") {
    chart_ = std::move(frame.body);
    ++charts_;
    return;
  }
  const ParsedJson parsed(frame.body);
  const Fields fields(parsed.root());
  const auto figure = [&](std::string_view name) {
    return fields.has(name) ? std::optional(fields.number(name)) : std::nullopt;
  };
  points_ = static_cast<int>(fields.number("points"));
  const Sample last = trace_.empty() ? Sample{} : trace_.back();
  const Sample sample{seconds(), figure("best"), figure("bound")};
  if ((sample.best == last.best && sample.bound == last.bound) || (!sample.best && last.best)) return;
  if (trace_.size() == kMostSamples) {
    for (std::size_t at = 0; at < kMostSamples / 2; ++at) trace_[at] = trace_[2 * at];
    trace_.resize(kMostSamples / 2);
  }
  trace_.push_back(sample);
}

State Job::result_of(const State& state, const Process::Frames& frames) const {
  const ParsedJson parsed(frames.at("done"));
  const Fields remarks(parsed.root());
  State next = following(state, kStepLabels[static_cast<std::size_t>(type_)]);
  next.remarks.verdict = remarks.text("verdict");
  next.remarks.findings = read_findings(remarks.items("findings"));
  next.remarks.rewritten = next.remarks.rewritten || remarks.flag("rewritten");
  if (frames.contains("plant")) {
    next.before = state.schedule;
    set_plant(next, PlantFile(frames.at("plant")));
  }
  if (frames.contains("front")) next.front = Part(parse_front(frames.at("front")));
  if (!frames.contains("schedule")) return next;
  set_schedule(next, parse_schedule(frames.at("schedule")));
  if (const CheckReport report = check(require_plant(next), *next.schedule); !report.violations.empty())
    throw std::logic_error("a job's schedule does not fit the plant's text: " + report.violations.front().message);
  return next;
}

void Job::finish(std::optional<State> result, std::string error) {
  const Held scenario(std::move(scenario_));
  try {
    if (result && !scenario->is_erased) {
      // It goes into the history, so that it is not lost.
      scenario->notice_outside_edit();
      scenario->advance(std::move(*result));
    }
  } catch (...) {
    error = response_to_exception().body;
  }
  scenario->job.clear();
  const std::lock_guard lock(mutex_);
  state_ = !error.empty() ? "failed" : result ? "done" : "cancelled";
  error_ = std::move(error);
  took_ = seconds();
  ended_.notify_all();
}

double Job::seconds() const {
  return took_.value_or(std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count());
}

bool Job::is_running() const {
  const std::lock_guard lock(mutex_);
  return !took_;
}

void Job::cancel() {
  is_cancelled_ = true;
  std::unique_lock lock(mutex_);
  ended_.wait(lock, [this] { return took_.has_value(); });
}

void Job::wait_until(std::chrono::steady_clock::time_point latest) const {
  std::unique_lock lock(mutex_);
  ended_.wait_until(lock, latest, [this] { return took_.has_value(); });
}

std::string Job::chart() const {
  const std::lock_guard lock(mutex_);
  if (chart_.empty()) throw Refusal(Code::not_found, "The job has no schedule to show.");
  return chart_;
}

std::string Job::json() const {
  const std::lock_guard lock(mutex_);
  const Sample last = trace_.empty() ? Sample{} : trace_.back();
  Json out;
  out.object([&] {
    out.at("id").value(id_);
    out.at("scenario").value(scenario_id_);
    out.at("type").value(type_name_);
    out.at("state").value(state_);
    out.at("seconds").number(seconds());
    out.at("objective").value(objective_);
    out.at("best").value_or_null(last.best);
    out.at("bound").value_or_null(last.bound);
    out.at("gap").value_or_null(gap_of(last.best, last.bound));
    out.at("points").value(points_);
    out.at("trace").array(trace_, [&](const Sample& sample) {
      out.tuple([&] {
        out.number(sample.seconds);
        out.value_or_null(sample.best);
        out.value_or_null(sample.bound);
      });
    });
    out.at("charts").value(charts_);
    out.at("error").literal(error_.empty() ? "null" : error_);
  });
  return out.finish();
}

}  // namespace batchwright::server
