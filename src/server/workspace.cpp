#include "server/workspace.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <system_error>

#include "plant/spelling.hpp"
#include "server/built_in.hpp"
#include "server/message.hpp"

namespace batchwright::server {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostScenarios = 500;
constexpr std::size_t kLongestScenarioName = 250;
constexpr std::size_t kLongestId = 40;
constexpr std::string_view kExamples = "examples/";
constexpr std::string_view kIdLetters = "abcdefghijklmnopqrstuvwxyz0123456789-";

std::string id_for(const std::string& name) {
  std::string id;
  for (const char c : lower_case(name)) {
    const char letter = kIdLetters.find(c) == std::string_view::npos ? '-' : c;
    if (id.size() < kLongestId && (letter != '-' || !(id.empty() || id.ends_with('-')))) id += letter;
  }
  if (id.ends_with('-')) id.pop_back();
  return id.empty() ? "scenario" : id;
}

std::string from_base64(std::string_view text) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string bytes;
  unsigned bits = 0;
  unsigned count = 0;
  for (const char c : text) {
    if (c == '=' || c == '\n' || c == '\r') continue;
    const std::size_t digit = kDigits.find(c);
    if (digit == std::string_view::npos) throw Refusal(Code::bad_request, "'file.base64' is not Base64.");
    bits = bits << 6U | static_cast<unsigned>(digit);
    count += 6;
    if (count < 8) continue;
    count -= 8;
    bytes += static_cast<char>(bits >> count & 0xFFU);
  }
  return bytes;
}

State first_state(std::string text) { return {.remarks = {.label = "Open"}, .file = Part(PlantFile(std::move(text)))}; }

std::string name_for(const State& state, const std::string& file_name) {
  const std::optional<Plant>& plant = state.file->plant;
  const std::string name = plant && !plant->name.empty() ? plant->name : fs::path(file_name).stem().string();
  return name.empty() || name.size() > kLongestScenarioName ? "Plant" : name;
}

struct Example {
  std::string name;
  std::string title;
};

const std::vector<Example>& examples() {
  static const std::vector<Example> all = [] {
    std::vector<Example> found;
    for (const BuiltInFile& file : built_in_files()) {
      if (!file.name.starts_with(kExamples)) continue;
      const std::string name = fs::path(file.name).stem().string();
      found.push_back({name, name_for(first_state(std::string(file.bytes)), name)});
    }
    return found;
  }();
  return all;
}

}  // namespace

std::string scenario_name(const Fields& request) {
  std::string name = request.text("name");
  if (name.find_first_not_of(' ') == std::string::npos || name.size() > kLongestScenarioName)
    throw Refusal(Code::bad_request, fmt::format("A name needs from 1 to {} letters.", kLongestScenarioName));
  return name;
}

Workspace::Workspace(const Options& options) : jobs_(options.job_megabytes) {
  // A plant that cannot be read leaves no folder behind.
  Source source{.path = options.plant ? options.plant->string() : ""};
  const std::string text = options.plant ? source.load() : "";
  try {
    folder_.emplace(options.folder);
    if (!folder_->lock()) {
      throw InputError({{options.folder.string(), 0, "", "another server is working in this folder",
                         "Stop that one, or give another --folder."}});
    }
    read_scenarios();
    if (!options.plant) return;
    source.path = fs::weakly_canonical(fs::absolute(*options.plant)).string();
    open_source(source, text);
  } catch (const std::system_error& error) {
    throw InputError({{options.folder.string(), 0, "", "cannot be the work folder: " + error.code().message(),
                       "Give another --folder."}});
  } catch (const Refusal& refusal) {
    throw InputError({{options.folder.string(), 0, "", refusal.what(), refusal.fix}});
  }
}

void Workspace::read_scenarios() {
  for (const std::string& id : folder_->names()) {
    std::optional<Folder> own = folder_->find(id);
    if (!own || !Scenario::is_in(*own)) continue;
    const std::string path = own->path().string();
    if (id.find_first_not_of(kIdLetters) != std::string::npos) {
      warnings_.push_back({path, 0, "", "this scenario is left out", "Name its folder with a-z, 0-9 and - alone."});
      continue;
    }
    try {
      scenarios_.emplace(id, std::make_shared<Scenario>(id, std::move(*own)));
    } catch (const std::runtime_error& error) {
      warnings_.push_back({path, 0, "",
                           fmt::format("this scenario is left out, as it cannot be read ({})", error.what()),
                           "Its plant.yaml can be opened as a new one."});
    }
  }
}

void Workspace::open_source(const Source& source, const std::string& text) {
  const auto known =
      std::ranges::find(scenarios_, source.path, [](const auto& entry) { return entry.second->source().path; });
  const Held scenario = [&] {
    if (known != scenarios_.end()) return hold(known->first);
    State first = first_state(text);
    const std::string name = name_for(first, source.path);
    return add(name, /*is_chosen=*/false, std::move(first), source);
  }();
  scenario->may_use_source = true;
  opened_ = scenario->id();
  // If both have changed, the planner chooses.
  if (scenario->source().file_digest == source.file_digest || scenario->source().lacks(scenario->state())) return;
  scenario->advance(reloaded(scenario->state(), text), source);
}

std::shared_ptr<Scenario> Workspace::find(const std::string& id) {
  const std::lock_guard lock(mutex_);
  const auto found = scenarios_.find(id);
  if (found == scenarios_.end())
    throw Refusal(Code::not_found, "There is no such scenario.", "/api/workspace lists them.");
  return found->second;
}

Held Workspace::hold(const std::string& id) {
  Held scenario(find(id));
  if (scenario->is_erased) throw Refusal(Code::not_found, "The scenario has been deleted.");
  if (scenario->job.empty()) scenario->notice_outside_edit();
  return scenario;
}

Held Workspace::add(const std::string& name, bool is_chosen, State first, const Source& source) {
  std::unique_lock lock(mutex_);
  if (scenarios_.size() >= kMostScenarios)
    throw Refusal(Code::conflict, fmt::format("A folder holds {} scenarios at most.", kMostScenarios), "Delete one.");
  std::string id = id_for(name);
  std::string distinct = name;
  for (int number = 2; folder_->has(id) || scenarios_.contains(id); ++number) {
    id = fmt::format("{}-{}", id_for(name), number);
    if (!is_chosen) distinct = fmt::format("{} ({})", name, number);
  }
  const auto scenario = std::make_shared<Scenario>(id, folder_->enter(id), distinct, std::move(first), source);
  scenarios_.emplace(id, scenario);
  lock.unlock();
  return Held(scenario);
}

Held Workspace::create(const Fields& request) {
  request.allow({"name", "example", "copy", "file"});
  if (std::ranges::count(std::array{request.has("example"), request.has("copy"), request.has("file")}, true) != 1)
    throw Refusal(Code::bad_request, "A scenario is made of one of 'example', 'copy' and 'file'.");
  State first;
  std::string name;
  if (request.has("copy")) {
    const Held original = hold(request.text("copy"));
    first = original->state();
    name = original->name();
  } else if (request.has("example")) {
    const auto bytes = built_in(fmt::format("{}{}.yaml", kExamples, request.text("example")));
    if (!bytes) throw Refusal(Code::not_found, "There is no such example.", "/api/workspace lists them.");
    first = first_state(std::string(*bytes));
    name = name_for(first, request.text("example"));
  } else {
    const Fields file(request.node("file"));
    file.allow({"name", "base64"});
    first = first_state(plant_text_of(from_base64(file.text("base64")), file.text("name")));
    name = name_for(first, file.text("name"));
  }
  return add(request.has("name") ? scenario_name(request) : name, request.has("name"), std::move(first));
}

void Workspace::erase(const std::string& id) {
  std::string job;
  {
    const Held scenario(find(id));
    // Another request was first, and the id may by now be a new scenario's.
    if (scenario->is_erased) return;
    job = scenario->job;
    scenario->erase();
  }
  {
    const std::lock_guard lock(mutex_);
    scenarios_.erase(id);
    folder_->remove(id);
  }
  if (!job.empty()) jobs_.find(job)->cancel();
}

std::string Workspace::json() {
  std::unique_lock lock(mutex_);
  const auto scenarios = scenarios_;
  lock.unlock();
  Json out;
  out.object([&] {
    out.at("version").value(BATCHWRIGHT_VERSION);
    out.at("folder").value(folder_->path().string());
    out.at("opened").text_or_null(scenarios.contains(opened_) ? opened_ : "");
    out.at("examples").array(examples(), [&](const Example& example) {
      out.object([&] {
        out.at("name").value(example.name);
        out.at("title").value(example.title);
      });
    });
    out.at("scenarios").array(scenarios, [&](const auto& entry) {
      out.object([&] {
        out.at("id").value(entry.first);
        out.at("name").value(Held(entry.second)->name());
      });
    });
    out.at("jobs").array(jobs_.running(), [&](const std::shared_ptr<Job>& job) { out.literal(job->json()); });
  });
  return out.finish();
}

}  // namespace batchwright::server
