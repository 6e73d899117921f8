#include "server/store/scenario.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "batchwright/files.hpp"
#include "io/text.hpp"
#include "move/ways.hpp"
#include "server/json.hpp"
#include "server/message.hpp"

namespace batchwright::server {
namespace {

constexpr int kMostSteps = 100;
constexpr int kMostNumber = 2'000'000'000;
constexpr const char* kIndexName = "scenario.json";
constexpr const char* kHistoryName = "history";
constexpr const char* kPlantName = "plant.yaml";
constexpr const char* kScheduleName = "schedule.json";
constexpr const char* kFrontName = "front.json";

std::string numbered(int number, std::string_view kind) { return fmt::format("{}.{}", number, kind); }

bool is_numbered(const std::string& name) {
  const std::size_t dot = name.find_first_not_of("0123456789");
  if (dot == 0 || dot == std::string::npos || name[dot] != '.') return false;
  const std::string kind = name.substr(dot + 1);
  return kind == kPlantName || kind == kScheduleName || kind == kFrontName;
}

std::string bytes_of(const PlantFile& file) { return file.text; }
std::string bytes_of(const Schedule& schedule) { return to_json(schedule); }
std::string bytes_of(const Front& front) { return to_json(front); }

}  // namespace

Scenario::Scenario(std::string id, Folder folder, std::string name, State first, const Source& source)
    : id_(std::move(id)), folder_(std::move(folder)), history_(folder_.enter(kHistoryName)), index_{std::move(name)} {
  first.file.number = first.schedule.number = first.fitted.number = first.before.number = first.front.number = 0;
  advance(std::move(first), source);
}

Scenario::Scenario(std::string id, Folder folder)
    : id_(std::move(id)),
      folder_(std::move(folder)),
      history_(folder_.enter(kHistoryName)),
      index_(parse_index(folder_.read(kIndexName).value_or(""))) {}

bool Scenario::is_in(const Folder& folder) { return folder.has(kIndexName) && folder.has(kHistoryName); }

Scenario::Index Scenario::parse_index(std::string_view json) {
  const ParsedJson parsed(json);
  const Fields fields(parsed.root());
  const auto count = [](const Fields& own, std::string_view name) {
    return static_cast<int>(own.integer(name, 0, kMostNumber));
  };
  const Fields source(fields.node("source"));
  Index index{.name = fields.text("name"),
              .revision = count(fields, "revision"),
              .last_number = count(fields, "last_number"),
              .source = {source.text("path"), source.text("file_digest"), source.text("text_digest")}};
  for (const io::Node& item : fields.items("steps")) {
    const Fields step(item);
    index.steps.push_back(
        {{step.text("label"), step.text("verdict"), read_findings(step.items("findings")), step.flag("rewritten")},
         count(step, "plant"),
         count(step, "schedule"),
         count(step, "fitted"),
         count(step, "before"),
         count(step, "front")});
  }
  index.position = static_cast<int>(fields.integer("position", 0, std::ssize(index.steps) - 1));
  return index;
}

std::string Scenario::index_json(const Index& index) {
  Json out;
  out.map(Json::Shape::lines, [&] {
    out.at("format").value(1);
    out.at("name").value(index.name);
    out.at("revision").value(index.revision);
    out.at("last_number").value(index.last_number);
    out.at("position").value(index.position);
    out.at("source").object([&] {
      out.at("path").value(index.source.path);
      out.at("file_digest").value(index.source.file_digest);
      out.at("text_digest").value(index.source.text_digest);
    });
    out.at("steps").list(Json::Shape::lines, index.steps, [&](const Step& step) {
      out.object([&] {
        out.at("label").value(step.remarks.label);
        out.at("plant").value(step.plant);
        out.at("schedule").value(step.schedule);
        out.at("fitted").value(step.fitted);
        out.at("before").value(step.before);
        out.at("front").value(step.front);
        out.at("verdict").value(step.remarks.verdict);
        out.at("rewritten").flag(step.remarks.rewritten);
        write_findings(out.at("findings"), step.remarks.findings);
      });
    });
  });
  return out.finish();
}

void Scenario::commit(Index index) {
  ++index.revision;
  folder_.write(kIndexName, index_json(index));
  index_ = std::move(index);
}

std::string Scenario::undo_label() const {
  return index_.position > 0 ? index_.steps[index_.position].remarks.label : "";
}

std::string Scenario::redo_label() const {
  return index_.position + 1 < std::ssize(index_.steps) ? index_.steps[index_.position + 1].remarks.label : "";
}

State Scenario::load(const Step& step) const {
  const auto fail = [&](int number, const char* kind, std::string_view cause) {
    return Refusal(Code::failed, fmt::format("{} {}.", (history_.path() / numbered(number, kind)).string(), cause),
                   "Put it back as it was, or open the scenario's plant.yaml as a new one.");
  };
  const auto read = [&](int number, const char* kind) {
    std::optional<std::string> bytes = history_.read(numbered(number, kind));
    if (!bytes) throw fail(number, kind, "cannot be read");
    return std::move(*bytes);
  };
  const auto plant = [&](int number) {
    if (state_ && state_->file.number == number) return state_->file;
    return Part(PlantFile(read(number, kPlantName)), number);
  };
  const auto schedule = [&](int number) {
    if (number == 0) return Part<Schedule>();
    if (state_ && state_->schedule.number == number) return state_->schedule;
    if (state_ && state_->before.number == number) return state_->before;
    return Part(parse_schedule(read(number, kScheduleName)), number);
  };
  State state{.remarks = step.remarks,
              .file = plant(step.plant),
              .schedule = schedule(step.schedule),
              .before = schedule(step.before)};
  if (step.front != 0) {
    const bool is_loaded = state_ && state_->front.number == step.front;
    state.front = is_loaded ? state_->front : Part(parse_front(read(step.front, kFrontName)), step.front);
  }
  if (!state.schedule) return state;
  state.fitted = step.fitted == step.plant ? state.file : plant(step.fitted);
  if (!state.fitted->plant || !check(*state.fitted->plant, *state.schedule).violations.empty())
    throw fail(step.schedule, kScheduleName, "does not fit its plant");
  if (state.is_stale() && state.file->plant)
    state.violations = move::judged(*state.file->plant, *state.schedule).violations;
  return state;
}

const State& Scenario::state() {
  if (state_) return *state_;
  State loaded = load(index_.steps[index_.position]);
  const std::optional<std::string> outside = folder_.read(kPlantName);
  const auto had_it = [&](const std::string& name) {
    return name.ends_with(kPlantName) && history_.read(name) == outside;
  };
  // A server that was killed may have left the copy of an earlier step. Any other text is the user's, and stays.
  const bool is_users = outside && *outside != loaded.file->text && std::ranges::none_of(history_.names(), had_it);
  if (is_users) state_ = State{.file = loaded.file};
  enter(std::move(loaded));
  return *state_;
}

void Scenario::notice_outside_edit() {
  const State& now = state();
  const std::optional<std::string> outside = folder_.read(kPlantName);
  if (!outside || *outside == now.file->text) return;
  State next = following(now, "Edit plant.yaml outside the board");
  try {
    set_plant(next, PlantFile(io::decode_text(*outside, kPlantName)));
  } catch (const InputError&) {
    return;  // It is not text, so there is nothing to take.
  }
  advance(std::move(next));
}

void Scenario::copy_out(const std::string& kind, int number) const {
  const std::optional<std::string> bytes = number == 0 ? std::nullopt : history_.read(numbered(number, kind));
  bytes ? folder_.write(kind, *bytes) : folder_.remove(kind);
}

void Scenario::enter(State state) {
  const std::optional<State> left = std::exchange(state_, std::move(state));
  shown.reset();
  try {
    if (!left || left->file.number != state_->file.number) copy_out(kPlantName, state_->file.number);
    if (!left || left->schedule.number != state_->schedule.number) copy_out(kScheduleName, state_->schedule.number);
    if (!left || left->front.number != state_->front.number) copy_out(kFrontName, state_->front.number);
  } catch (...) {
    // An old plant.yaml would pass for the user's own edit. Loading tells the two apart, and copies again.
    state_.reset();
    throw;
  }
}

void Scenario::advance(State next, const Source& source) {
  Index index = index_;
  const auto store = [&](auto& part, const char* kind) {
    if (!part || part.number != 0) return;
    part.number = ++index.last_number;
    history_.write(numbered(part.number, kind), bytes_of(*part));
  };
  store(next.file, kPlantName);
  if (next.fitted.get() == next.file.get()) next.fitted.number = next.file.number;
  store(next.fitted, kPlantName);
  store(next.schedule, kScheduleName);
  store(next.before, kScheduleName);
  store(next.front, kFrontName);

  index.source = source;
  index.steps.resize(index.position + 1);
  if (index.steps.size() == kMostSteps) index.steps.erase(index.steps.begin());
  index.steps.push_back({next.remarks, next.file.number, next.schedule.number, next.fitted.number, next.before.number,
                         next.front.number});
  index.position = static_cast<int>(index.steps.size()) - 1;
  commit(std::move(index));
  enter(std::move(next));
  drop_unused();
}

void Scenario::drop_unused() const {
  std::set<std::string> used;
  for (const Step& step : index_.steps) {
    used.insert({numbered(step.plant, kPlantName), numbered(step.fitted, kPlantName), numbered(step.front, kFrontName),
                 numbered(step.schedule, kScheduleName), numbered(step.before, kScheduleName)});
  }
  for (const std::string& name : history_.names()) {
    if (is_numbered(name) && !used.contains(name)) history_.remove(name);
  }
}

void Scenario::go(int steps) {
  Index index = index_;
  index.position += steps;
  if (index.position < 0 || index.position >= std::ssize(index.steps))
    throw Refusal(Code::conflict, steps < 0 ? "There is nothing to undo." : "There is nothing to redo.");
  State there = load(index.steps[index.position]);
  commit(std::move(index));
  enter(std::move(there));
}

void Scenario::rename(const std::string& name) {
  Index index = index_;
  index.name = name;
  commit(std::move(index));
}

void Scenario::set_source(const Source& source) {
  Index index = index_;
  index.source = source;
  commit(std::move(index));
}

void Scenario::erase() {
  is_erased = true;
  for (const char* name : {kIndexName, kPlantName, kScheduleName, kFrontName, Folder::kDraftName}) folder_.remove(name);
  index_.steps.clear();
  drop_unused();
  history_.remove(Folder::kDraftName);
  folder_.remove(kHistoryName);
}

}  // namespace batchwright::server
