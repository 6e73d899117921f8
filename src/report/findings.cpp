#include "report/findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "report/breakdown.hpp"
#include "report/operations.hpp"
#include "report/reasons.hpp"
#include "report/usage.hpp"
#include "report/wording.hpp"

namespace batchwright::report {
namespace {

std::string plain_number(double value) { return number(value); }

Finding objective_finding(const Plant& plant, const Schedule& schedule, const ObjectiveValue& objective, double value) {
  Finding finding{"Objective", objective.name + " " + metric_text(plant, objective.name, value), "no bound is known"};
  if (objective.bound) {
    const double size = std::max(std::abs(value), std::abs(*objective.bound));
    const bool closed = schedule.status == Status::optimal || size == 0;
    const double gap = closed ? 0 : std::abs(value - *objective.bound) / size;
    finding.detail =
        fmt::format("bound {}, gap {}%", metric_text(plant, objective.name, *objective.bound), number(100 * gap, 1));
  }
  return finding;
}

Finding made(const Timeline& timeline) {
  const Plant& plant = timeline.plant;
  std::vector<std::size_t> counts(plant.products.size());
  double amount = 0;
  for (int batch = 0; batch < std::ssize(timeline.products); ++batch) {
    ++counts[timeline.products[batch]];
    amount += timeline.schedule.batches[batch].amount.value_or(timeline.product_of(batch).batch_size);
  }
  std::vector<std::string> items;
  for (std::size_t product = 0; product < counts.size(); ++product) {
    if (counts[product] > 0)
      items.push_back(fmt::format("{} \u00d7 {}", counts[product], plant.products[product].name));
  }
  if (items.empty()) return {"Made", "nothing"};
  Finding finding{"Made",
                  counted(timeline.products.size(), "batch", "batches") + " by " + instant_text(plant, timeline.end),
                  first_few(items, 6)};
  if (amount != static_cast<double>(timeline.products.size())) finding.detail += "; amount " + number(amount);
  return finding;
}

Finding orders(const Timeline& timeline, std::size_t most_reasons) {
  const Plant& plant = timeline.plant;
  std::vector<Delivery> late = timeline.late_deliveries();
  if (late.empty()) return {"Orders", fmt::format("0 of {} late", plant.orders.size())};
  double total = 0;
  for (const Delivery& delivery : late) total += delivery.late_by;
  Finding finding{"Orders", fmt::format("{} of {} late", late.size(), plant.orders.size()),
                  fmt::format("by {} in all", duration_text(plant, total))};
  if (most_reasons == 0) return finding;
  finding.total = late.size();
  late.resize(std::min(late.size(), most_reasons));
  const std::vector<std::string> reasons = reasons_for(timeline, late);
  for (std::size_t i = 0; i < late.size(); ++i) {
    finding.items.push_back(fmt::format("{} is {} late. {}", plant.orders[late[i].order].id,
                                        duration_text(plant, late[i].late_by), reasons[i]));
  }
  return finding;
}

Finding bottleneck(const Timeline& timeline, const Usage& usage, const Bottleneck& worst) {
  Figures others;
  for (std::size_t unit = 0; unit < timeline.plant.units.size(); ++unit) {
    const std::string& name = timeline.plant.units[unit].name;
    if (worst.is_resource || name != worst.name) others.emplace_back(name, usage.vessels[unit].busy);
  }
  for (std::size_t resource = 0; resource < usage.resources.size(); ++resource) {
    const std::string& name = timeline.plant.resources[resource].name;
    if (!worst.is_resource || name != worst.name) others.emplace_back(name, usage.resources[resource].busy);
  }
  Finding finding{"Bottleneck", worst.name,
                  worst.is_resource ? fmt::format("{} of its capacity in use", percent(worst.busy))
                                    : fmt::format("busy for {} of its open hours", percent(worst.busy))};
  const std::string next = listed(largest(std::move(others), percent, 3));
  if (!next.empty()) finding.detail += "; next busiest: " + next;
  return finding;
}

Finding lost_time(const Plant& plant, const Usage& usage) {
  const Figures waits{{"in units", usage.waiting_in_units},
                      {"in tanks", usage.waiting_in_tanks},
                      {"in storage", usage.waiting_in_storage},
                      {"paused", usage.paused}};
  double waiting = 0;
  std::vector<std::string> places;
  for (const auto& [place, time] : waits) {
    waiting += time;
    if (time > kTolerance) places.push_back(duration_text(plant, time) + " " + place);
  }
  return {"Time lost",
          fmt::format("{} cleaning, {} waiting", duration_text(plant, usage.cleaning), duration_text(plant, waiting)),
          places.empty() ? "summed over all units" : "waits: " + listed(places)};
}

Finding money(const std::string& topic, const Breakdown& breakdown, double Account::*figure) {
  const auto figures = [&](const std::vector<Account>& accounts) {
    Figures result;
    for (const Account& account : accounts) result.emplace_back(account.name, account.*figure);
    return first_few(largest(std::move(result), plain_number), 4);
  };
  Finding finding{topic, number(breakdown.total.*figure), figures(breakdown.activities)};
  if (!breakdown.flows.empty()) finding.more_detail = "; by flow: " + figures(breakdown.flows);
  return finding;
}

Findings money_findings(const Plant& plant, const Breakdown& breakdown) {
  Findings findings;
  if (breakdown.total.cost != 0) findings.push_back(money("Cost", breakdown, &Account::cost));
  std::vector<std::string> categories;
  for (std::size_t i = 0; i < plant.categories.size(); ++i) {
    const ImpactCategory& category = plant.categories[i];
    const double amount = breakdown.total.categories[i];
    if (amount != 0)
      categories.push_back(category.name + " " + number(amount) + (category.unit.empty() ? "" : " " + category.unit));
  }
  if (breakdown.total.impact != 0 || !categories.empty()) {
    findings.push_back(money("Impact", breakdown, &Account::impact));
    if (!categories.empty()) findings.back().more_detail += "; by category: " + first_few(categories, 4);
  }
  return findings;
}

}  // namespace

std::vector<std::string> largest(Figures figures, std::string (*text_of)(double), std::size_t most) {
  std::erase_if(figures, [](const auto& figure) { return figure.second == 0; });
  std::stable_sort(figures.begin(), figures.end(),
                   [](const auto& a, const auto& b) { return std::abs(a.second) > std::abs(b.second); });
  figures.resize(std::min(figures.size(), most));
  std::vector<std::string> items;
  items.reserve(figures.size());
  for (const auto& [name, value] : figures) items.push_back(name + " " + text_of(value));
  return items;
}

std::string status_text(const Schedule& schedule) {
  if (schedule.status == Status::optimal) return "optimal";
  if (schedule.status == Status::infeasible) return "infeasible";
  return has_schedule(schedule) ? "feasible" : "no schedule found";
}

Findings outcome_of(const Plant& plant, const Schedule& schedule) {
  Findings findings;
  if (schedule.status == Status::infeasible) {
    findings.push_back({"Conflict",
                        schedule.conflict.empty() ? "no schedule keeps all the rules" : "these cannot all hold", "",
                        schedule.conflict});
    if (!schedule.cures.empty()) findings.push_back({"Cures", "any one of these is enough", "", schedule.cures});
  } else if (!has_schedule(schedule)) {
    findings.push_back({"Status", "unknown", "a schedule may still exist, so try a longer search"});
  } else if (schedule.objective && schedule.objective->value) {
    findings.push_back(objective_finding(plant, schedule, *schedule.objective, *schedule.objective->value));
  }
  return findings;
}

Findings findings_of(const Timeline& timeline, std::size_t most_reasons) {
  Findings findings{made(timeline)};
  if (!timeline.plant.orders.empty()) findings.push_back(orders(timeline, most_reasons));
  const Usage usage = usage_of(timeline);
  if (usage.bottleneck) {
    findings.push_back(bottleneck(timeline, usage, *usage.bottleneck));
    findings.push_back(lost_time(timeline.plant, usage));
  }
  append(findings, money_findings(timeline.plant, timeline.breakdown));
  if (most_reasons > 0) append(findings, Operations(timeline).findings());
  return findings;
}

std::string caption_of(const Timeline& timeline) {
  const Plant& plant = timeline.plant;
  std::vector<std::string> parts{status_text(timeline.schedule)};
  for (const Finding& outcome : outcome_of(plant, timeline.schedule)) parts.push_back(outcome.headline);
  parts.push_back(made(timeline).headline);
  if (!plant.orders.empty()) parts.push_back("orders: " + orders(timeline, 0).headline);
  if (plant.start) parts.push_back(clock_text(plant, 0, "from %a %-d %b %Y %H:%M"));
  std::string caption;
  for (const std::string& part : parts) caption += (caption.empty() ? "" : " \u00b7 ") + part;
  return caption;
}

Findings notes_of(const std::vector<std::string>& notes) {
  return notes.empty() ? Findings{} : Findings{{.topic = "Notes", .items = notes}};
}

void append(Findings& findings, Findings more) { std::move(more.begin(), more.end(), std::back_inserter(findings)); }

}  // namespace batchwright::report
