#include "report/stencils.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "report/escape.hpp"
#include "report/wording.hpp"

namespace batchwright::report {
namespace {

template <class Number, std::size_t kCount>
std::string_view bytes_of(const std::array<Number, kCount>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), sizeof(numbers)};
}

}  // namespace

// A multiple of 6,000 ticks to a time unit holds both minutes and thousandths exactly; a short window gets more.
Stencils::Stencils(const Site& site, Interval window, Legend& legend)
    : plant_(site.plant()),
      scale_(window, std::nullopt),
      painter_(site, scale_),
      legend_(legend),
      ticks_per_unit_(6000 * std::ceil(10 / (window.to - window.from))) {}

long long Stencils::ticks(double time) const { return std::llround(time * ticks_per_unit_); }

int Stencils::stencil_of(const Mark& mark, const BatchLabels& holes) {
  const std::array words{static_cast<int>(mark.kind),
                         mark.row,
                         mark.product,
                         mark.stage,
                         mark.next_product,
                         mark.method,
                         static_cast<int>(holes.full.width),
                         static_cast<int>(holes.brief.width)};
  const std::array sizes{static_cast<double>(ticks(mark.during.to - mark.during.from)), mark.level};
  stencil_key_.assign(bytes_of(words)).append(bytes_of(sizes));
  return stencils_.number_of(stencil_key_, [&] {
    legend_.note(mark);
    Mark at_edge = mark;
    at_edge.during = {scale_.window().from, scale_.window().from + mark.during.to - mark.during.from};
    return fmt::format("[{},{}]", script_string(painter_.paint(at_edge, holes, "\x03")),
                       ticks(mark.during.to - mark.during.from));
  });
}

int Stencils::route_of(const Marks& marks, const BatchLabels& holes) {
  std::vector<std::array<long long, 2>> steps;
  steps.reserve(marks.size());
  std::string key;
  for (const Mark& mark : marks) {
    steps.push_back({stencil_of(mark, holes), ticks(mark.during.from - marks.front().during.from)});
    key += bytes_of(steps.back());
  }
  return routes_.number_of(key, [&] {
    std::string json;
    for (const auto& [stencil, offset] : steps)
      json += fmt::format("{}{},{}", json.empty() ? "" : ",", stencil, offset);
    return "[" + json + "]";
  });
}

void Stencils::add_chart(const Timeline& timeline) {
  Marks marks = marks_of(timeline);
  if (marks.size() > kMostMarks) marks = condensed(marks, scale_.window());
  // The first group has the marks of no batch.
  std::vector<Marks> groups(timeline.products.size() + 1);
  for (const Mark& mark : marks) groups[mark.batch + 1].push_back(mark);

  std::string chart;
  for (std::size_t group = 0; group < groups.size(); ++group) {
    if (groups[group].empty()) continue;
    const std::string id = group == 0 ? "" : timeline.schedule.batches[group - 1].id;
    BatchLabels labels(id);
    const int batch = batches_.number_of(id, [&] {
      return fmt::format("[{},{}]", script_string(labels.full.markup), script_string(labels.brief.markup));
    });
    labels.full.markup = "\x01";
    labels.brief.markup = "\x02";
    chart += fmt::format("{}{},{},{}", chart.empty() ? "" : ",", route_of(groups[group], labels), batch,
                         ticks(groups[group].front().during.from));
  }
  charts_ += fmt::format("{}[{}]", charts_.empty() ? "" : ",\n", chart);
}

std::string Stencils::json() const {
  const std::string start = plant_.start ? std::to_string(plant_.start->time_since_epoch().count()) : "null";
  return fmt::format(
      "\"from\":{},\"to\":{},\"ticksPerUnit\":{},\"unit\":\"{}\",\"secondsPerUnit\":{},\"start\":{},\n"
      "\"stencils\":{},\n\"routes\":{},\n\"batches\":{},\n\"charts\":[{}]",
      ticks(scale_.window().from), ticks(scale_.window().to), ticks_per_unit_, unit_symbol(plant_.time_unit),
      seconds_per(plant_.time_unit), start, stencils_.json(), routes_.json(), batches_.json(), charts_);
}

}  // namespace batchwright::report
