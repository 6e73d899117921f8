#pragma once

// A scenario in its folder.
//
// Each plant, schedule and front is written once, under a number, into `history/`. Writing `scenario.json`, which lists
// the steps, is what makes a step count. `plant.yaml`, `schedule.json` and `front.json` are then brought up to date.

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "server/store/folder.hpp"
#include "server/store/source.hpp"
#include "server/store/state.hpp"

namespace batchwright::server {

/// Whoever uses it holds `mutex`. A method that throws has changed nothing, unless its step counts and only the
/// copies could not be written.
class Scenario {
 public:
  /// A new one. The state's parts are written afresh.
  Scenario(std::string id, Folder folder, std::string name, State first, const Source& source);
  /// One that is on disk. Its parts are read when they are first needed.
  Scenario(std::string id, Folder folder);

  [[nodiscard]] static bool is_in(const Folder& folder);

  [[nodiscard]] const std::string& id() const { return id_; }
  [[nodiscard]] const std::string& name() const { return index_.name; }
  [[nodiscard]] int revision() const { return index_.revision; }
  [[nodiscard]] const Source& source() const { return index_.source; }
  /// Empty if there is no such step.
  [[nodiscard]] std::string undo_label() const;
  [[nodiscard]] std::string redo_label() const;

  const State& state();
  /// Takes a `plant.yaml` that another program has changed as a new step.
  void notice_outside_edit();
  /// The steps that were undone are dropped.
  void advance(State next) { advance(std::move(next), index_.source); }
  void advance(State next, const Source& source);
  /// By -1 to undo, by 1 to redo.
  void go(int steps);
  void rename(const std::string& name);
  void set_source(const Source& source);
  /// Removes the files that it wrote, and no others.
  void erase();

  std::mutex mutex;
  std::string job;              ///< The id of the one that is running on it.
  bool may_use_source = false;  ///< The server was started on that file.
  bool is_erased = false;
  /// What was last shown of the state, kept by whoever shows it. It is emptied when the state changes.
  struct Shown {
    report::Findings findings;
    std::string chart;
  };
  std::optional<Shown> shown;

 private:
  /// A state, with the numbers of its parts; 0 is none.
  struct Step {
    Remarks remarks;
    int plant = 0;
    int schedule = 0;
    int fitted = 0;
    int before = 0;
    int front = 0;
  };
  struct Index {
    std::string name;
    int revision = 0;
    int last_number = 0;
    int position = -1;
    Source source;
    std::vector<Step> steps;
  };

  static Index parse_index(std::string_view json);
  static std::string index_json(const Index& index);
  void commit(Index index);
  [[nodiscard]] State load(const Step& step) const;
  void enter(State state);
  void copy_out(const std::string& kind, int number) const;
  void drop_unused() const;

  std::string id_;
  Folder folder_;
  Folder history_;
  Index index_;
  std::optional<State> state_;
};

/// A scenario with its lock.
class Held {
 public:
  explicit Held(std::shared_ptr<Scenario> scenario) : scenario_(std::move(scenario)), lock_(scenario_->mutex) {}

  Scenario& operator*() const { return *scenario_; }
  Scenario* operator->() const { return scenario_.get(); }
  [[nodiscard]] const std::shared_ptr<Scenario>& shared() const { return scenario_; }

 private:
  std::shared_ptr<Scenario> scenario_;
  std::unique_lock<std::mutex> lock_;
};

}  // namespace batchwright::server
