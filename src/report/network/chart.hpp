#pragma once

// A network's chart: its vessels and resources as in a Gantt chart, and under them its stocks, on one time axis.

#include <optional>
#include <string>
#include <vector>

#include "report/network/account.hpp"
#include "report/painter.hpp"
#include "report/sheet.hpp"

namespace batchwright::report {

/// A strip that shows one material's stock.
struct StockRow {
  int material = 0;
  int top = 0;
  int height = 0;
  double most = 1;  ///< The level that fills it.
};

/// What the charts of several schedules of one plant have in common, so that they can be compared.
struct NetworkLayout {
  Interval window;
  std::vector<StockRow> stock_rows;
  std::vector<double> tank_tops;  ///< By tank: the level that fills its row.
};

Marks cleanings_and_loads(const NetworkAccount& account);

/// The runs, holds, cleanings, loads and stocks of one schedule. The legend notes what is drawn.
std::string network_marks(const NetworkAccount& account, const NetworkLayout& layout, const Scale& scale,
                          Legend& legend);

class NetworkChart {
 public:
  /// The accounts share one site, and must outlive this.
  NetworkChart(const std::vector<NetworkAccount>& accounts, Interval window);

  [[nodiscard]] const NetworkLayout& layout() const { return layout_; }

  /// Of the first account, as a picture of its own.
  [[nodiscard]] std::string svg(const std::string& title, const std::string& subtitle);
  /// A section of a page. The account's own marks are in a group of the class `marks`.
  [[nodiscard]] std::string html(std::size_t account);
  /// What takes the place of those marks for another account. Ask before `html`, which writes the legend.
  [[nodiscard]] std::string marks(std::size_t account);

 private:
  [[nodiscard]] Sheet sheet(std::size_t account, std::optional<double> pixels);
  [[nodiscard]] std::string stock_names(int& width) const;

  const std::vector<NetworkAccount>& accounts_;
  const Site& site_;
  NetworkLayout layout_;
  Legend legend_;
};

}  // namespace batchwright::report
