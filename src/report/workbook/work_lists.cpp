// What each vessel has to do, in order.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <unordered_map>

#include "report/wording.hpp"
#include "report/workbook/sheets.hpp"

namespace batchwright::report::workbook {
namespace {

using io::tables::number_entry;
using io::tables::text_entry;

std::string remark_on(const Plant& plant, const Batch& batch, std::size_t stage) {
  const Task& task = batch.tasks[stage];
  std::vector<std::string> parts;
  if (stage > 0) parts.push_back("from " + batch.tasks[stage - 1].tank.value_or(batch.tasks[stage - 1].unit));
  for (const auto& [name, value] : task.conditions) parts.push_back(name + " " + number(value));
  if (task.profile) parts.emplace_back("see Set-points");
  if (task.unload > task.process_end + kTolerance)
    parts.push_back("waits " + duration_text(plant, task.unload - task.process_end));
  if (stage + 1 < batch.tasks.size()) parts.push_back("to " + task.tank.value_or(batch.tasks[stage + 1].unit));
  std::string text;
  for (const std::string& part : parts) text.append(text.empty() ? "" : "; ").append(part);
  return text;
}

void add_batch_jobs(const Site& site, const Batch& batch, std::vector<Job>& jobs) {
  const int colour = site.product_index(batch.product);
  const Product& product = site.plant().products[colour];
  const double amount = batch.amount.value_or(product.batch_size);
  for (std::size_t stage = 0; stage < batch.tasks.size(); ++stage) {
    const Task& task = batch.tasks[stage];
    const std::string& name = product.recipe[stage].name;
    jobs.push_back({Job::Kind::work,
                    site.vessel_index(task.unit),
                    {task.start, task.end},
                    {task.process_end, task.unload},
                    colour,
                    batch.id,
                    batch.product,
                    name.empty() ? fmt::format("stage {}", stage + 1) : name,
                    amount,
                    remark_on(site.plant(), batch, stage)});
    if (!task.tank || stage + 1 == batch.tasks.size()) continue;
    const Task& next = batch.tasks[stage + 1];
    jobs.push_back({Job::Kind::stay,
                    site.vessel_index(*task.tank),
                    {task.unload, std::max(task.end, next.process)},
                    {},
                    colour,
                    batch.id,
                    batch.product,
                    "hold",
                    amount,
                    fmt::format("from {}; to {}", task.unit, next.unit)});
  }
}

void add_network_jobs(const Site& site, const Schedule& schedule, std::vector<Job>& jobs) {
  std::unordered_map<std::string_view, int> colours;
  for (const NetworkTask& task : site.plant().tasks) colours.emplace(task.name, colours.size());
  for (const TaskRun& run : schedule.runs) {
    const std::string remark = run.rates.empty()       ? ""
                               : run.rates.size() == 1 ? "at the rate " + number(run.rates[0].rate)
                                                       : "see Rates";
    jobs.push_back({Job::Kind::work,
                    site.vessel_index(run.unit),
                    {run.start, run.end},
                    {},
                    colours[run.task],
                    run.task,
                    "",
                    run.rates.empty() ? "batch" : "run",
                    run.amount,
                    remark});
  }
  for (const TankHold& hold : schedule.holds) {
    const int colour = colours.emplace(hold.material, colours.size()).first->second;
    jobs.push_back(
        {Job::Kind::stay, site.vessel_index(hold.tank), {hold.start, hold.end}, {}, colour, hold.material, "", "hold"});
  }
}

constexpr std::size_t kListColumns = 8;
using Line = std::array<Entry, kListColumns>;

double to_thousandths(double value) { return std::round(value * 1000) / 1000; }

Line line_of(const Plant& plant, const Job& job) {
  const auto instant = [&](double time) {
    return io::tables::instant_entry(plant, plant.start ? time : to_thousandths(time));
  };
  return {instant(job.during.from), instant(job.during.to),
          text_entry(job.what),     text_entry(job.name),
          text_entry(job.product),  job.amount ? number_entry(to_thousandths(*job.amount)) : Entry{},
          text_entry(job.remark)};
}

Line headings_for(const Plant& plant) {
  const std::string unit = plant.start ? "" : fmt::format(" ({})", unit_symbol(plant.time_unit));
  const bool is_network = !plant.tasks.empty();
  return {text_entry("start" + unit),
          text_entry("end" + unit),
          text_entry("what"),
          text_entry(is_network ? "task" : "batch"),
          text_entry(is_network ? "" : "product"),
          text_entry("amount"),
          text_entry("remarks"),
          text_entry("done")};
}

}  // namespace

std::vector<Job> jobs_of(const Site& site, const Schedule& schedule) {
  std::vector<Job> jobs;
  for (const Batch& batch : schedule.batches) add_batch_jobs(site, batch, jobs);
  add_network_jobs(site, schedule, jobs);
  for (const Cleaning& cleaning : schedule.cleanings) {
    jobs.push_back({.kind = Job::Kind::cleaning,
                    .vessel = site.vessel_index(cleaning.unit),
                    .during = {cleaning.start, cleaning.end},
                    .what = "clean",
                    .remark = fmt::format("{}{} to {}", cleaning.method ? *cleaning.method + ": " : "", cleaning.from,
                                          cleaning.to)});
  }
  std::ranges::stable_sort(jobs, {},
                           [](const Job& job) { return std::tuple(job.vessel, job.during.from, job.during.to); });
  return jobs;
}

void add_work_lists(Workbook& book, const Site& site, const std::vector<Job>& jobs) {
  // So that each page has its title and headings, a long list is broken before the paper ends.
  constexpr int kLinesOnAPage = 38;
  constexpr double kLineHeight = 18;
  constexpr double kWidest = 45;
  book.add_sheet("Work lists", /*landscape=*/false);
  book.hide_grid();
  const Line headings = headings_for(site.plant());
  std::array<double, kListColumns> widths{};
  std::vector<int> breaks;
  int row = 0;
  const auto write = [&](const Line& line, Style style) {
    style.left = true;
    for (std::size_t column = 0; column < kListColumns; ++column) {
      style.shows = line[column].kind == Entry::Kind::date ? "ddd d mmm hh:mm" : "";
      book.write(row, static_cast<int>(column), line[column], style);
      widths[column] = std::clamp(shown_width(line[column]), widths[column], kWidest);
    }
    book.set_height(row++, kLineHeight);
  };
  for (std::size_t i = 0, on_page = 0; i < jobs.size(); ++i, ++on_page) {
    const bool continues = i > 0 && jobs[i - 1].vessel == jobs[i].vessel;
    if (!continues || on_page == kLinesOnAPage) {
      if (row > 0) breaks.push_back(++row);
      book.set_height(row, 1.5 * kLineHeight);
      book.write(row++, 0, text_entry(site.vessel(jobs[i].vessel).name + (continues ? ", continued" : "")),
                 io::tables::kTitleStyle);
      write(headings, io::tables::kHeadingStyle);
      on_page = 0;
    }
    write(line_of(site.plant(), jobs[i]),
          {.fill = jobs[i].kind == Job::Kind::cleaning ? 0xF0F0F0 : Style::kNoColour, .border = Style::Border::below});
  }
  for (int column = 0; column < std::ssize(widths); ++column) book.set_width(column, column, widths[column] + 1);
  book.break_pages_before(breaks);
}

}  // namespace batchwright::report::workbook
