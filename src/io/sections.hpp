#pragma once

// Readers for the sections of a plant file. They check shapes and spelling; `validate` checks the sense.

#include <vector>

#include "batchwright/plant.hpp"
#include "io/reading.hpp"

namespace batchwright {
struct Events;
}

namespace batchwright::io {

/// Whole files, whatever their syntax was. They throw InputError.
Plant read_plant_document(Reading& reading, std::vector<Diagnostic>* warnings);
Schedule read_schedule_document(Reading& reading);
Events read_events_document(Reading& reading, const Plant& plant, const Schedule* running);

std::vector<Unit> read_units(const Value& value);
std::vector<Tank> read_tanks(const Value& value);
Calendar read_calendar(const Value& value);
Resource read_resource(const Value& value);

Product read_product(const Value& value);
Changeover read_changeover(const Value& value, const Plant& plant);
Order read_order(const Value& value);

/// A schedule file has the same fields, so the caller says which others are allowed.
Cleaning read_cleaning(const Record& record);

/// For a key that sets an upper limit, where `.inf` is the same as leaving it out.
bool is_unlimited(const Value& value);

}  // namespace batchwright::io
