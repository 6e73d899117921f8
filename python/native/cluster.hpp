#pragma once

#include <nanobind/nanobind.h>

namespace batchwright::python {

/// What batchwright.cluster takes from the library: its parser for study files, and its rules for fronts.
void define_cluster(nanobind::module_& module);

}  // namespace batchwright::python
