#pragma once

// How each batch is run where its recipe leaves a choice: times, operating conditions and profiles.

#include <cstddef>
#include <string>
#include <vector>

#include "batchwright/solve.hpp"
#include "check/operation.hpp"
#include "report/findings.hpp"
#include "report/plot.hpp"
#include "report/table.hpp"

namespace batchwright::report {

/// The tasks of one stage that has a time range, conditions or dynamics.
struct OperatedStage {
  struct Entry {
    const Batch* batch = nullptr;
    const UnitTime* mode = nullptr;
    Operation operation;
    const Operation* feeder = nullptr;  ///< That of the stage whose final states it starts from.
    std::vector<NamedValue> settings;   ///< Conditions, and then decisions.
  };

  const Product* product = nullptr;
  std::size_t index = 0;
  std::vector<Entry> entries;

  [[nodiscard]] const Stage& stage() const { return product->recipe[index]; }
  /// "stage 2 (reaction)".
  [[nodiscard]] std::string name() const;
};

/// It points into the plant and the schedule.
class Operations {
 public:
  explicit Operations(const Timeline& timeline);
  Operations(const Operations&) = delete;
  Operations& operator=(const Operations&) = delete;
  ~Operations() = default;

  /// For a terminal: the first few ways in which batches are run.
  [[nodiscard]] Findings findings() const;
  [[nodiscard]] Table table() const;
  /// Each batch on its stage's curves; and the controls and states of dynamic stages.
  [[nodiscard]] Picture picture() const;

 private:
  const Plant& plant_;
  std::vector<std::vector<Operation>> by_batch_;
  std::vector<OperatedStage> stages_;
};

/// What choosing each batch's time earns over the nominal recipe. None if the result has no such comparison.
Findings flexibility_of(const Plant& plant, const Result& result);
Table nominal_table(const Plant& plant, const Result& result);

}  // namespace batchwright::report
