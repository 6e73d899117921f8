#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "plant/network.hpp"
#include "report/network/words.hpp"
#include "report/wording.hpp"

namespace batchwright::report {
namespace {

std::string rounded_number(double value) { return number(std::abs(value) < 1e-6 ? 0 : value); }

/// The largest few, without those that are only rounding.
std::string main_parts(Figures figures, std::size_t most = 4) {
  std::erase_if(figures, [](const auto& figure) { return std::abs(figure.second) < 1e-6; });
  return first_few(largest(std::move(figures), rounded_number), most);
}

Finding runs_finding(const NetworkAccount& account) {
  if (account.schedule.runs.empty()) return {"Made", "nothing"};
  Figures products;
  for (std::size_t material = 0; material < account.plant.materials.size(); ++material) {
    const StockHistory& stock = account.history.stocks[material];
    if (!is_product(account.plant, account.plant.materials[material])) continue;
    products.emplace_back(account.plant.materials[material].name + ":", stock.made - stock.used);
  }
  return {"Made",
          counted(account.schedule.runs.size(), "run", "runs") + " by " + instant_text(account.plant, account.makespan),
          main_parts(std::move(products), 6)};
}

Finding shipments_finding(const NetworkAccount& account, std::size_t most_late) {
  std::vector<ShippedOrder> late = account.history.orders;
  std::erase_if(late, [](const ShippedOrder& order) { return order.lateness() <= kTolerance; });
  std::ranges::stable_sort(late, std::greater(), &ShippedOrder::lateness);
  Finding finding{"Orders", fmt::format("{} of {} late", late.size(), account.history.orders.size())};
  if (late.empty()) return finding;
  finding.detail = fmt::format("by {} in all", duration_text(account.plant, account.history.metrics.at("tardiness")));
  if (most_late > 0) finding.total = late.size();
  late.resize(std::min(late.size(), most_late));
  for (const ShippedOrder& shipped : late) {
    finding.items.push_back(fmt::format("{} ({} {}) is {} late, which costs {}.", shipped.order->id,
                                        number(shipped.order->amount), shipped.material->name,
                                        duration_text(account.plant, shipped.lateness()), number(shipped.cost())));
  }
  return finding;
}

Findings busiest_finding(const NetworkAccount& account) {
  const Plant& plant = account.plant;
  Figures shares;
  for (std::size_t unit = 0; unit < plant.units.size(); ++unit)
    shares.emplace_back(plant.units[unit].name, account.vessels[unit].busy);
  for (std::size_t resource = 0; resource < plant.resources.size(); ++resource) {
    shares.emplace_back(plant.resources[resource].name, account.resources[resource].busy);
  }
  const auto busiest = std::ranges::max_element(shares, {}, &Figures::value_type::second);
  if (busiest->second <= 0) return {};
  const bool is_unit = busiest - shares.begin() < std::ssize(plant.units);
  Finding finding{"Bottleneck", busiest->first,
                  is_unit ? fmt::format("busy for {} of its open hours", percent(busiest->second))
                          : fmt::format("{} of its capacity in use", percent(busiest->second))};
  shares.erase(busiest);
  const std::string next = listed(largest(std::move(shares), percent, 3));
  if (!next.empty()) finding.detail += "; next busiest: " + next;
  return {finding};
}

Findings cleaning_finding(const NetworkAccount& account) {
  if (account.schedule.cleanings.empty()) return {};
  double time = 0;
  for (const VesselTotals& vessel : account.vessels) time += vessel.cleaning;
  return {{"Time lost", duration_text(account.plant, time) + " cleaning",
           counted(account.schedule.cleanings.size(), "cleaning", "cleanings")}};
}

Findings total_with_parts(const char* topic, double total, Figures parts) {
  const std::string detail = main_parts(std::move(parts));
  return detail.empty() ? Findings{} : Findings{{topic, rounded_number(total), detail}};
}

Findings account_findings(const NetworkAccount& account) {
  const NetworkHistory& history = account.history;
  Figures revenues;
  for (std::size_t number = 0; number < history.stocks.size(); ++number) {
    const Material& material = account.plant.materials[number];
    revenues.emplace_back(material.name + ":",
                          material.price * (history.stocks[number].made - history.stocks[number].used));
  }
  Figures costs{{"cleaning:", history.cleanings.cost}, {"lateness:", 0}};
  Figures impacts{{"cleaning:", history.cleanings.impact}};
  for (const ShippedOrder& order : history.orders) costs.back().second += order.cost();
  for (std::size_t task = 0; task < history.tasks.size(); ++task) {
    costs.emplace_back(account.plant.tasks[task].name + ":", history.tasks[task].cost);
    impacts.emplace_back(account.plant.tasks[task].name + ":", history.tasks[task].impact);
  }
  Findings findings = total_with_parts("Revenue", history.metrics.at("revenue"), std::move(revenues));
  append(findings, total_with_parts("Cost", history.metrics.at("cost"), std::move(costs)));
  append(findings, total_with_parts("Impact", history.metrics.at("impact"), std::move(impacts)));
  return findings;
}

}  // namespace

Findings network_findings(const NetworkAccount& account, std::size_t most_late) {
  Findings findings{runs_finding(account)};
  if (!account.history.orders.empty()) findings.push_back(shipments_finding(account, most_late));
  append(findings, busiest_finding(account));
  append(findings, cleaning_finding(account));
  append(findings, account_findings(account));
  return findings;
}

std::string network_caption(const NetworkAccount& account) {
  std::string caption = status_text(account.schedule);
  const auto add = [&](const std::string& part) { caption += " \u00b7 " + part; };
  for (const Finding& outcome : outcome_of(account.plant, account.schedule)) add(outcome.headline);
  add(runs_finding(account).headline);
  if (!account.history.orders.empty()) add("orders: " + shipments_finding(account, 0).headline);
  if (account.plant.start) add(clock_text(account.plant, 0, "from %a %-d %b %Y %H:%M"));
  return caption;
}

}  // namespace batchwright::report
