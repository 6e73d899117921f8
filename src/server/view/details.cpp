// Tables: of the whole schedule, of one batch, and of one vessel.

#include <fmt/core.h>

#include <algorithm>

#include "report/changes.hpp"
#include "report/details.hpp"
#include "report/network/words.hpp"
#include "report/reasons.hpp"
#include "report/wording.hpp"
#include "report/workbook/sheets.hpp"
#include "server/json.hpp"
#include "server/message.hpp"
#include "server/view/view.hpp"
#include "solve/replan/changes.hpp"

namespace batchwright::server {
namespace {

using report::instant_text;
using report::Table;
using Duty = report::workbook::Job;
using Facts = std::vector<std::vector<std::string>>;

/// Without the columns that are empty in every row.
void write_table(Json& out, const Table& table, std::size_t most_rows = SIZE_MAX) {
  const std::span rows = std::span(table.rows).first(std::min(table.rows.size(), most_rows));
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    if (rows.empty() || std::ranges::any_of(rows, [&](const Table::Row& row) { return !row.cells[column].empty(); }))
      columns.push_back(column);
  }
  out.object([&] {
    out.at("heading").value(table.heading);
    out.at("columns").array(columns, [&](std::size_t column) {
      out.object([&] {
        out.at("heading").value(table.columns[column].heading);
        out.at("numeric").flag(table.columns[column].numeric);
      });
    });
    out.at("rows").array(rows, [&](const Table::Row& row) {
      out.object([&] {
        out.at("cells").array(columns, [&](std::size_t column) { out.value(row.cells[column]); });
        out.at("stressed").flag(row.stressed);
        out.at("follows").value(row.follows);
      });
    });
    out.at("total").value(static_cast<double>(table.rows.size()));
  });
}

/// The workbook's remarks point to its other sheets.
std::string remark_of(const Duty& job) {
  std::string remark = job.remark;
  for (const auto& [sheet, instead] :
       {std::pair<std::string_view, std::string_view>{"see Set-points", "with a profile"},
        {"see Rates", "at several rates"}}) {
    if (const std::size_t at = remark.find(sheet); at != std::string::npos) remark.replace(at, sheet.size(), instead);
  }
  return remark;
}

/// Their times would not do, since a stage may be prepared before the one ahead of it is.
void order_by_stage(const report::Site& site, const Batch& batch, std::vector<Duty>& jobs) {
  auto next = jobs.begin();
  const auto take = [&](const std::string& vessel, double from) {
    const auto found = std::find_if(next, jobs.end(), [&](const Duty& job) {
      return job.vessel == site.vessel_index(vessel) && job.during.from == from;
    });
    if (found != jobs.end()) std::rotate(next++, found, found + 1);
  };
  for (const Task& task : batch.tasks) {
    take(task.unit, task.start);
    if (task.tank) take(*task.tank, task.unload);
  }
}

Table route_of(const Study& study, std::size_t index) {
  Schedule alone;
  study.network ? alone.runs.push_back(study.schedule.runs[index])
                : alone.batches.push_back(study.schedule.batches[index]);
  std::vector<Duty> jobs = report::workbook::jobs_of(study.site(), alone);
  if (!study.network) order_by_stage(study.site(), alone.batches.front(), jobs);
  Table table{"Route", {{"Stage", false}, {"Unit", false}, {"Start"}, {"End"}, {"Remarks", false}}};
  for (const Duty& job : jobs) {
    table.rows.push_back({{job.what, study.site().vessel(job.vessel).name, instant_text(study.plant, job.during.from),
                           instant_text(study.plant, job.during.to), remark_of(job)}});
  }
  return table;
}

const report::Delivery* delivery_of(const report::Timeline& timeline, const Batch& batch) {
  const auto delivery = std::ranges::find(
      timeline.deliveries, batch.order ? timeline.site.order_index(*batch.order) : -1, &report::Delivery::order);
  return delivery == timeline.deliveries.end() ? nullptr : &*delivery;
}

Facts facts_of(const report::Timeline& timeline, std::size_t index) {
  const Plant& plant = timeline.plant;
  const Batch& batch = timeline.schedule.batches[index];
  Facts facts{
      {"Product", batch.product},
      {"Amount", report::number(batch.amount.value_or(timeline.product_of(static_cast<int>(index)).batch_size))}};
  const report::Delivery* delivery = delivery_of(timeline, batch);
  if (delivery == nullptr) return facts;
  const Order& order = plant.orders[delivery->order];
  facts.push_back({"Order", fmt::format("{} ({})", order.id, report::counted(delivery->batches, "batch", "batches"))});
  if (order.release > 0) facts.push_back({"Release", instant_text(plant, order.release)});
  if (order.due) facts.push_back({"Due", instant_text(plant, *order.due)});
  if (order.deadline) facts.push_back({"Deadline", instant_text(plant, *order.deadline)});
  facts.push_back({"Complete", instant_text(plant, delivery->complete)});
  if (delivery->late_by > 0) facts.push_back({"Late by", report::duration_text(plant, delivery->late_by)});
  return facts;
}

Facts facts_of(const Plant& plant, const TaskRun& run) {
  const NetworkTask& task = *std::ranges::find(plant.tasks, run.task, &NetworkTask::name);
  Facts facts{{"Task", run.task}, {"Amount", report::number(run.amount)}};
  for (const MaterialShare& input : task.uses)
    facts.push_back({"Uses " + input.material, report::number(input.share * run.amount)});
  for (const MaterialShare& output : task.makes)
    facts.push_back({"Makes " + output.material, report::number(output.share * run.amount)});
  return facts;
}

std::string why_late(const report::Timeline& timeline, const Batch& batch) {
  const report::Delivery* delivery = delivery_of(timeline, batch);
  if (delivery == nullptr || delivery->late_by == 0) return "";
  return fmt::format("Order {} is {} late. {}", *batch.order, report::duration_text(timeline.plant, delivery->late_by),
                     report::reasons_for(timeline, {*delivery}).front());
}

void write_profile(Json& out, std::size_t stage, const std::string& title, const Profile& profile) {
  const auto write_series = [&](const std::vector<NamedSeries>& all, std::string_view kind) {
    for (const NamedSeries& series : all) {
      out.object([&] {
        out.at("name").value(series.name);
        out.at("kind").value(kind);
        out.at("values").array(series.values, [&](double value) { out.value(value); });
      });
    }
  };
  out.object([&] {
    out.at("stage").value(static_cast<double>(stage + 1));
    out.at("title").value(title);
    out.at("time").numbers(profile.time);
    out.at("series").tuple([&] {
      write_series(profile.controls, "control");
      write_series(profile.states, "state");
    });
  });
}

void write_profiles(Json& out, const report::Timeline& timeline, std::size_t index) {
  const Batch& batch = timeline.schedule.batches[index];
  for (std::size_t stage = 0; stage < batch.tasks.size(); ++stage) {
    const Task& task = batch.tasks[stage];
    const std::string& name = timeline.product_of(static_cast<int>(index)).recipe[stage].name;
    if (task.profile)
      write_profile(out, stage,
                    fmt::format("{} in {}", name.empty() ? fmt::format("Stage {}", stage + 1) : name, task.unit),
                    *task.profile);
  }
}

}  // namespace

std::string batch_json(const Study& study, std::size_t index) {
  if (index >= study.schedule.batches.size() + study.schedule.runs.size())
    throw Refusal(Code::not_found, "The chart has no such batch.");
  const Facts facts =
      study.network ? facts_of(study.plant, study.schedule.runs[index]) : facts_of(*study.timeline, index);
  Json out;
  out.object([&] {
    out.at("id").value(id_of_batch(study.schedule, index));
    out.at("facts").array(facts, [&](const std::vector<std::string>& fact) { out.value(fact); });
    out.at("why_late").text_or_null(study.network ? "" : why_late(*study.timeline, study.schedule.batches[index]));
    write_table(out.at("route"), route_of(study, index));
    out.at("profiles").tuple([&] {
      if (study.timeline) write_profiles(out, *study.timeline, index);
    });
  });
  return out.finish();
}

std::string work_list_json(const Study& study, std::size_t row) {
  if (row >= static_cast<std::size_t>(study.site().vessel_count()))
    throw Refusal(Code::not_found, "The chart has no unit or tank in that row.");
  const auto vessel = static_cast<int>(row);
  Table table{study.site().vessel(vessel).name,
              {{"Start"},
               {"End"},
               {"What", false},
               {study.network ? "Task" : "Batch", false},
               {"Product", false},
               {"Amount"},
               {"Remarks", false}}};
  for (const Duty& job : report::workbook::jobs_of(study.site(), study.schedule)) {
    if (job.vessel != vessel) continue;
    table.rows.push_back(
        {{instant_text(study.plant, job.during.from), instant_text(study.plant, job.during.to), job.what, job.name,
          job.product, job.amount ? report::number(*job.amount) : "", remark_of(job)},
         false,
         job.name});
  }
  Json out;
  write_table(out, table);
  return out.finish();
}

std::string tables_json(const State& state) {
  const Study study = study_of(state);
  std::vector<Table> tables =
      study.network ? report::network_tables(study.account()) : report::detail_tables(*study.timeline);
  if (state.before && !study.network)
    tables.insert(tables.begin(),
                  report::moves_table(study.plant, replan::changes_between(*state.before, study.schedule, {})));
  std::erase_if(tables, [](const Table& table) { return table.rows.empty(); });
  Json out;
  out.array(tables, [&](const Table& table) { write_table(out, table, report::kMostRows); });
  return out.finish();
}

}  // namespace batchwright::server
