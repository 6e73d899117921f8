#include "cluster.hpp"

#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "front/points.hpp"
#include "front/selection.hpp"
#include "io/notation.hpp"
#include "io/reading.hpp"
#include "io/text.hpp"
#include "plant/objectives.hpp"
#include "plant/spelling.hpp"

namespace batchwright::python {
namespace {

namespace nb = nanobind;

/// Its line, whether it is a number without quotes, and its text, its list or its map.
nb::tuple tuple_of(const io::Node& node) {
  nb::object content = nb::none();
  if (node.kind == io::Node::Kind::scalar) content = nb::cast(node.text);
  if (node.kind == io::Node::Kind::list) {
    nb::list items;
    for (const io::Node& child : node.children) items.append(tuple_of(child));
    content = items;
  }
  if (node.kind == io::Node::Kind::map) {
    const nb::dict entries;
    for (const io::Node& child : node.children) entries[nb::cast(child.key)] = tuple_of(child);
    content = entries;
  }
  const bool is_number = node.kind == io::Node::Kind::scalar && !node.quoted && io::parse_number(node.text);
  return nb::make_tuple(node.line, is_number, content);
}

nb::tuple tree_in_file(const std::filesystem::path& path, const std::string& subject) {
  io::Reading reading(io::read_bytes(path), path.string(), subject);
  reading.finish();
  return tuple_of(reading.top().node());
}

std::string suggestion_among(std::string_view word, const std::vector<std::string>& known) {
  return suggestion(word, std::vector<std::string_view>(known.begin(), known.end()));
}

/// Of one point or more, each with its values. Gives the values of at most so many undominated ones, in order; how many
/// were undominated; and the utopia, the nadir and the two compromises.
nb::tuple merge_points(const std::vector<std::string>& objectives, const std::vector<std::vector<double>>& points,
                       std::size_t most) {
  Archive archive;
  for (const std::vector<double>& point : points) {
    Metrics metrics;
    for (std::size_t index = 0; index < objectives.size(); ++index) metrics[objectives[index]] = point.at(index);
    const Values values = front::values_of(metrics, objectives);
    if (!archive.covers(values)) archive.insert({.values = values});
  }
  const std::vector<Values> undominated = front::values_in(archive);
  std::vector<Schedule> schedules;
  for (const std::size_t chosen : front::well_spread(undominated, most)) {
    Metrics& metrics = schedules.emplace_back().metrics;
    for (std::size_t index = 0; index < objectives.size(); ++index) {
      metrics[objectives[index]] = (is_maximised(objectives[index]) ? -1 : 1) * undominated[chosen].at(index);
    }
  }
  Front merged{.objectives = objectives};
  front::set_points(merged, std::move(schedules));
  nb::list kept;
  for (const FrontPoint& point : merged.points) kept.append(point.values);
  return nb::make_tuple(kept, undominated.size(), merged.utopia, merged.nadir, merged.nearest_utopia,
                        merged.farthest_from_nadir);
}

}  // namespace

void define_cluster(nb::module_& module) {
  using namespace nb::literals;
  module.def("read_tree", tree_in_file, "path"_a, "subject"_a);
  module.def("parse_number", io::parse_number, "text"_a);
  module.def("suggestion", suggestion_among, "word"_a, "known"_a);
  module.def("is_maximised", is_maximised, "objective"_a);
  module.def("merge_points", merge_points, "objectives"_a, "points"_a, "most"_a);
}

}  // namespace batchwright::python
