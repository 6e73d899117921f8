#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>

#include "io/notation.hpp"
#include "io/tables/form.hpp"
#include "report/reasons.hpp"
#include "report/wording.hpp"
#include "report/workbook/sheets.hpp"

namespace batchwright::report::workbook {
namespace {

using io::tables::instant_entry;
using io::tables::Label;
using io::tables::number_entry;
using io::tables::text_entry;
using Holds = Label::Holds;

Entry name_cell(const std::optional<std::string>& name) {
  return name ? text_entry(io::tables::guarded(*name)) : Entry{};
}

Entry instant_cell(const Plant& plant, const std::optional<double>& instant) {
  return instant ? instant_entry(plant, io::tidied(*instant)) : Entry{};
}

/// A length that is only to be read, to a thousandth.
Entry length_cell(double length) {
  return length > kTolerance ? number_entry(std::max(std::round(length * 1000), 1.0) / 1000) : Entry{};
}

std::string with_unit(const Plant& plant, const std::string& heading) {
  return heading + " (" + std::string(unit_symbol(plant.time_unit)) + ")";
}

Label name_label(std::string heading) { return {std::move(heading), Holds::names}; }

Label instant_label(const Plant& plant, const std::string& heading) {
  return plant.start ? Label{heading, Holds::dates} : Label{with_unit(plant, heading)};
}

/// Columns such as `control: u`, which are added as they are met.
class Families {
 public:
  explicit Families(Listing& listing) : listing_(listing) {}

  void put(const std::string& family, const std::string& member, double value) {
    const auto [found, added] = columns_.emplace(family + ": " + io::tables::guarded(member), listing_.labels.size());
    if (added) listing_.labels.push_back({found->first});
    listing_.rows.back().resize(listing_.labels.size());
    listing_.rows.back()[found->second] = number_entry(value);
  }

 private:
  Listing& listing_;
  std::map<std::string, std::size_t> columns_;
};

/// Leaves out those of the columns with these headings that are empty throughout.
void drop_if_empty(Listing& listing, std::initializer_list<std::string_view> headings) {
  for (const std::string_view heading : headings) {
    const auto column =
        std::ranges::find_if(listing.labels, [&](const Label& label) { return label.heading.starts_with(heading); }) -
        listing.labels.begin();
    if (std::ranges::any_of(listing.rows, [&](const auto& row) { return row[column].kind != Entry::Kind::blank; }))
      continue;
    listing.labels.erase(listing.labels.begin() + column);
    for (std::vector<Entry>& row : listing.rows) row.erase(row.begin() + column);
  }
}

/// A batch's tasks stay together, and the batches keep the schedule's order, which settles ties in time.
Listing tasks_of(const Timeline& timeline) {
  const Plant& plant = timeline.plant;
  Listing tasks{"Tasks",
                {name_label("batch"),
                 name_label("product"),
                 name_label("order"),
                 {"amount"},
                 {"stage"},
                 name_label("stage name"),
                 name_label("unit")}};
  for (const char* heading : {"start", "load", "process", "process end", "unload", "end"})
    tasks.labels.push_back(instant_label(plant, heading));
  tasks.labels.push_back(name_label("tank"));
  Families families(tasks);
  for (int index = 0; index < std::ssize(timeline.schedule.batches); ++index) {
    const Batch& batch = timeline.schedule.batches[index];
    const Product& product = timeline.product_of(index);
    for (std::size_t stage = 0; stage < batch.tasks.size(); ++stage) {
      const Task& task = batch.tasks[stage];
      std::vector<Entry>& row = tasks.rows.emplace_back(std::vector{
          name_cell(batch.id), name_cell(batch.product), name_cell(batch.order),
          number_entry(batch.amount.value_or(product.batch_size)), number_entry(static_cast<double>(stage + 1)),
          text_entry(product.recipe[stage].name), name_cell(task.unit)});
      for (const double instant : {task.start, task.load, task.process, task.process_end, task.unload, task.end})
        row.push_back(instant_cell(plant, instant));
      row.push_back(name_cell(task.tank));
      for (const auto& [name, value] : task.conditions) families.put("condition", name, value);
      for (const auto& [name, value] : task.profile ? task.profile->decisions : std::vector<NamedValue>{})
        families.put("decision", name, value);
    }
  }
  drop_if_empty(tasks, {"order", "stage name"});
  if (plant.tanks.empty()) drop_if_empty(tasks, {"tank"});
  return tasks;
}

/// The instant at which so much of the processing has been done.
double instant_after(double elapsed, const Stretches& running, const Task& task) {
  for (const auto& [from, to] : running) {
    if (elapsed <= to - from) return from + elapsed;
    elapsed -= to - from;
  }
  return task.process_end;
}

Listing set_points_of(const Timeline& timeline) {
  const Plant& plant = timeline.plant;
  Listing points{
      "Set-points",
      {name_label("batch"), {"stage"}, name_label("unit"), instant_label(plant, "at"), {with_unit(plant, "time")}}};
  Families families(points);
  for (int index = 0; index < std::ssize(timeline.schedule.batches); ++index) {
    const Batch& batch = timeline.schedule.batches[index];
    for (int stage = 0; stage < std::ssize(batch.tasks); ++stage) {
      const Task& task = batch.tasks[stage];
      if (!task.profile) continue;
      const Stretches running = timeline.running(index, stage);
      const Profile& profile = *task.profile;
      for (std::size_t i = 0; i < profile.time.size(); ++i) {
        points.rows.push_back({name_cell(batch.id), number_entry(static_cast<double>(stage + 1)), name_cell(task.unit),
                               instant_cell(plant, instant_after(profile.time[i], running, task)),
                               number_entry(profile.time[i])});
        for (const auto& [name, values] : profile.controls) families.put("control", name, values.at(i));
        for (const auto& [name, values] : profile.states) families.put("state", name, values.at(i));
      }
    }
  }
  return points;
}

Listing orders_of(const Timeline& timeline) {
  constexpr std::size_t kMostReasons = 500;
  const Plant& plant = timeline.plant;
  std::vector<Delivery> late = timeline.late_deliveries();
  late.resize(std::min(late.size(), kMostReasons));
  std::vector<std::string> reasons(plant.orders.size());
  for (std::size_t i = 0; std::string & reason : reasons_for(timeline, late))
    reasons[late[i++].order] = std::move(reason);
  Listing orders{"Orders", {name_label("order"), name_label("product"), {"batches"}, {"weight"}}};
  for (const char* heading : {"release", "due", "deadline", "complete"})
    orders.labels.push_back(instant_label(plant, heading));
  orders.labels.insert(
      orders.labels.end(),
      {{with_unit(plant, "early by")}, {with_unit(plant, "late by")}, {"why it is late", Holds::sentences}});
  for (const Delivery& delivery : timeline.deliveries) {
    const Order& order = plant.orders[delivery.order];
    orders.rows.push_back(
        {name_cell(order.id), name_cell(order.product), number_entry(delivery.batches), number_entry(order.weight),
         order.release > 0 ? instant_cell(plant, order.release) : Entry{}, instant_cell(plant, order.due),
         instant_cell(plant, order.deadline), instant_cell(plant, delivery.complete),
         length_cell(order.due.value_or(0) - delivery.complete),
         delivery.late_by > 0 ? length_cell(delivery.late_by) : number_entry(0), text_entry(reasons[delivery.order])});
    orders.stressed.push_back(delivery.late_by > 0);
  }
  drop_if_empty(orders, {"release", "deadline", "why"});
  return orders;
}

Listing cleanings_of(const Plant& plant, const Schedule& schedule) {
  Listing cleanings{"Cleanings",
                    {name_label("unit"), name_label("from"), name_label("to"), name_label("method"),
                     instant_label(plant, "start"), instant_label(plant, "end")}};
  for (const Cleaning& cleaning : schedule.cleanings) {
    cleanings.rows.push_back({name_cell(cleaning.unit), name_cell(cleaning.from), name_cell(cleaning.to),
                              name_cell(cleaning.method), instant_cell(plant, cleaning.start),
                              instant_cell(plant, cleaning.end)});
  }
  return cleanings;
}

Listing shipments_of(const Plant& plant, const Schedule& schedule) {
  Listing shipments{"Shipments",
                    {name_label("order"),
                     name_label("material"),
                     {"amount"},
                     instant_label(plant, "due"),
                     instant_label(plant, "at"),
                     {with_unit(plant, "late by")}}};
  std::unordered_map<std::string_view, double> shipped;
  for (const Shipment& shipment : schedule.shipments) shipped[shipment.order] = shipment.at;
  for (const Material& material : plant.materials) {
    for (const DatedDemand& order : material.orders) {
      const double at = shipped.try_emplace(order.id, order.due).first->second;
      shipments.stressed.push_back(at > order.due + kTolerance);
      shipments.rows.push_back({name_cell(order.id), name_cell(material.name), number_entry(order.amount),
                                instant_cell(plant, order.due), instant_cell(plant, at),
                                shipments.stressed.back() ? length_cell(at - order.due) : number_entry(0)});
    }
  }
  return shipments;
}

std::vector<Listing> without_empty(std::vector<Listing> listings) {
  std::erase_if(listings, [](const Listing& listing) {
    return listing.rows.empty() && listing.name != "Tasks" && listing.name != "Runs";
  });
  return listings;
}

}  // namespace

std::vector<Listing> sequential_listings(const Timeline& timeline) {
  return without_empty({tasks_of(timeline), orders_of(timeline), cleanings_of(timeline.plant, timeline.schedule),
                        set_points_of(timeline)});
}

std::vector<Listing> network_listings(const Plant& plant, const Schedule& schedule) {
  const Label start = instant_label(plant, "start");
  const Label end = instant_label(plant, "end");
  Listing runs{"Runs", {{"run"}, name_label("task"), name_label("unit"), start, end, {"amount"}}};
  Listing rates{"Rates", {{"run"}, name_label("task"), name_label("unit"), start, end, {"rate"}}};
  Listing holds{"Holds", {name_label("tank"), name_label("material"), start, end}};
  for (const TaskRun& run : schedule.runs) {
    const Entry index = number_entry(static_cast<double>(runs.rows.size() + 1));
    const auto row = [&](double from, double to, double value) {
      return std::vector{index,
                         name_cell(run.task),
                         name_cell(run.unit),
                         instant_cell(plant, from),
                         instant_cell(plant, to),
                         number_entry(io::tidied(value))};
    };
    runs.rows.push_back(row(run.start, run.end, run.amount));
    for (const RateStep& step : run.rates) rates.rows.push_back(row(step.from, step.to, step.rate));
  }
  for (const TankHold& hold : schedule.holds) {
    holds.rows.push_back({name_cell(hold.tank), name_cell(hold.material), instant_cell(plant, hold.start),
                          instant_cell(plant, hold.end)});
  }
  return without_empty({std::move(runs), std::move(rates), std::move(holds), shipments_of(plant, schedule),
                        cleanings_of(plant, schedule)});
}

}  // namespace batchwright::report::workbook
