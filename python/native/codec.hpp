#pragma once

// What crosses between Python and C++, as JSON. A plant or a schedule within it is the text of its own file format. The
// other fields have the names of the dataclasses in python/batchwright.

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "batchwright/error.hpp"
#include "batchwright/pareto.hpp"
#include "batchwright/reschedule.hpp"

namespace batchwright {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Diagnostic, file, line, key, cause, fix)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Violation, rule, batch, stage, subject, message)

}  // namespace batchwright

namespace batchwright::python {

using Json = nlohmann::json;

/// Bytes that are not UTF-8, as a file's name may hold, are replaced.
std::string text_of(const Json& json);

template <class Value>
Json json_or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

template <class Value>
std::optional<Value> optional_from(const Json& json) {
  return json.is_null() ? std::nullopt : std::optional(json.get<Value>());
}

Plant plant_from(const Json& text);
Schedule schedule_from(const Json& text);

Json json_of(const Plant& plant);
Json json_of(const Result& result);
Json json_of(const Front& front);
Json json_of(const Replan& replan);

Result result_from(const Json& json);
Front front_from(const Json& json);
Replan replan_from(const Json& json);

}  // namespace batchwright::python
