#include "report/network/chart.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/escape.hpp"
#include "report/wording.hpp"

namespace batchwright::report {
namespace {

// All in pixels.
constexpr int kStocksHeading = 30;
constexpr int kStockRowHeight = 44;
constexpr int kRisingRowHeight = 28;  // For a stock that never falls.
constexpr double kLongestStockName = 220;
constexpr double kLeastNetworkWidth = 1080;
constexpr double kMostNetworkWidth = 6000;
constexpr double kLabelledRun = 26;

/// A limit far above the stock would flatten it, and is left out of the picture.
double stock_row_top(const std::vector<NetworkAccount>& accounts, int material) {
  constexpr double kFarAbove = 4;
  double peak = 0;
  for (const NetworkAccount& account : accounts) peak = std::max(peak, peak_of(account.stocks[material]));
  double most = peak;
  for (const NetworkAccount& account : accounts) {
    for (const StockPoint& point : account.history.stocks[material].points) {
      if (point.room <= kFarAbove * peak) most = std::max(most, point.room);
    }
  }
  return most;
}

std::vector<double> tank_tops(const std::vector<NetworkAccount>& accounts) {
  const Plant& plant = accounts.front().plant;
  std::vector<double> tops;
  tops.reserve(plant.tanks.size());
  for (const Tank& tank : plant.tanks) tops.push_back(tank.capacity.value_or(0));
  for (const NetworkAccount& account : accounts) {
    for (std::size_t hold = 0; hold < account.tank_levels.size(); ++hold) {
      double& top = tops[account.site.vessel_index(account.schedule.holds[hold].tank) - plant.units.size()];
      top = std::max(top, peak_of(account.tank_levels[hold]));
    }
  }
  return tops;
}

/// The width at which a run of middling length has room for its amount.
double natural_width(const Schedule& schedule, Interval window) {
  std::vector<double> lengths;
  for (const TaskRun& run : schedule.runs) {
    if (run.end > run.start + kTolerance) lengths.push_back(run.end - run.start);
  }
  if (lengths.empty()) return kLeastNetworkWidth;
  std::ranges::sort(lengths);
  const double wanted = Scale(window, {}).needs(kLabelledRun, lengths[lengths.size() / 2]);
  const double most = std::min(kMostNetworkWidth, kLabelledRun * static_cast<double>(lengths.size()));
  return std::round(std::max(kLeastNetworkWidth, std::min(wanted, most)));
}

}  // namespace

NetworkChart::NetworkChart(const std::vector<NetworkAccount>& accounts, Interval window)
    : accounts_(accounts), site_(accounts.front().site), layout_{window, {}, tank_tops(accounts)}, legend_(site_) {
  const Scale scale(window, std::nullopt);
  int top = Painter(site_, scale).height() + kStocksHeading;
  for (int number = 0; number < std::ssize(site_.plant().materials); ++number) {
    const Material& material = site_.plant().materials[number];
    const double most = material.unlimited ? 0 : stock_row_top(accounts, number);
    if (most <= 0 && material.orders.empty() && material.deliveries.empty()) continue;
    const auto is_drawn_on = [&](const NetworkAccount& account) { return account.history.stocks[number].used > 0; };
    const bool falls = !material.orders.empty() || std::ranges::any_of(accounts, is_drawn_on);
    layout_.stock_rows.push_back({number, top, falls ? kStockRowHeight : kRisingRowHeight, most});
    top += layout_.stock_rows.back().height;
  }
}

std::string NetworkChart::stock_names(int& width) const {
  if (layout_.stock_rows.empty()) return "";
  std::string svg = fmt::format("<text class='name bold' y='{}'>Stock</text>\n", layout_.stock_rows.front().top - 7);
  width = std::max(width, static_cast<int>(text_width("Stock", 14)));
  for (const StockRow& row : layout_.stock_rows) {
    const std::string& full = site_.plant().materials[row.material].name;
    const std::string name = shortened(full, kLongestStockName, 12);
    const std::string range = row.most > 0 ? "0 to " + number(row.most, 1) : "never in stock";
    width = std::max(width, static_cast<int>(std::max(text_width(name, 12), text_width(range, 9))));
    svg +=
        fmt::format("<text class='name' y='{}'>{}{}</text><text class='end tick small' y='{}'>{}</text>\n",
                    row.top + row.height / 2 - 1, escaped(name),
                    name == full ? "" : "<title>" + escaped(full) + "</title>", row.top + row.height / 2 + 10, range);
  }
  return svg;
}

Sheet NetworkChart::sheet(std::size_t account, std::optional<double> pixels) {
  const Scale scale(layout_.window, pixels);
  const Painter painter(site_, scale);
  Marks backdrop = backdrop_of(site_, layout_.window);
  if (backdrop.size() > kMostMarks) backdrop = condensed(backdrop, layout_.window);
  for (const Mark& mark : backdrop) legend_.note(mark);
  std::string rules = painter.rules();
  int height = painter.height();
  for (const StockRow& row : layout_.stock_rows) {
    height = row.top + row.height;
    for (const int y : {row.top, height}) rules += fmt::format("<line class='grid' x2='100%' y1='{0}' y2='{0}'/>", y);
  }
  int names_width = static_cast<int>(painter.names_width());
  const std::string names = painter.names() + stock_names(names_width);
  const Axis axis = axis_of(site_.plant(), scale, kAxisHeight + height);
  const std::string moved_down = fmt::format("transform='translate(0 {})'", kAxisHeight);
  return {.names = fmt::format("<g transform='translate({} {})'>{}</g>", names_width + 4, kAxisHeight, names),
          .plot = fmt::format("{0}{1}\n<g {2}>{3}{4}</g><g class='marks' {2}>\n{5}</g>", axis.grid, axis.labels,
                              moved_down, painter.paint(backdrop, accounts_[account].schedule), rules,
                              network_marks(accounts_[account], layout_, scale, legend_)),
          .names_width = names_width + 12,
          .height = height + 2 * kAxisHeight + (site_.plant().start ? 0 : -12)};
}

std::string NetworkChart::svg(const std::string& title, const std::string& subtitle) {
  const double width = natural_width(accounts_.front().schedule, layout_.window);
  return sheet_svg(sheet(0, width), width, legend_, title, subtitle);
}

std::string NetworkChart::html(std::size_t account) {
  return sheet_html(sheet(account, std::nullopt), legend_, {.followed = "task", .examples = "task"});
}

std::string NetworkChart::marks(std::size_t account) {
  return network_marks(accounts_[account], layout_, Scale(layout_.window, std::nullopt), legend_);
}

}  // namespace batchwright::report
