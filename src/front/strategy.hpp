#pragma once

#include "batchwright/pareto.hpp"
#include "front/survey.hpp"

namespace batchwright::front {

/// Fills the survey's archive by the method. Returns whether it is proven to cover every schedule of the plant: if it
/// is empty, that there is none.
bool fill_archive(Survey& survey, FrontMethod method);

}  // namespace batchwright::front
