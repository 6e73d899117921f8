#pragma once

#include <vector>

#include "report/network/chart.hpp"

namespace batchwright::report {

/// Some schedules of one network, with all that their accounts point to.
class NetworkStudy {
 public:
  NetworkStudy(const Plant& plant, const std::vector<const Schedule*>& schedules);

  [[nodiscard]] const std::vector<NetworkAccount>& accounts() const { return accounts_; }
  [[nodiscard]] Interval window() const { return window_; }
  [[nodiscard]] NetworkChart chart() const { return {accounts_, window_}; }

 private:
  NetworkStudy(const Plant& plant, const std::vector<const Schedule*>& schedules,
               std::vector<NetworkHistory> histories);

  Plant charted_;
  Interval window_;
  Site site_;
  std::vector<NetworkAccount> accounts_;
};

}  // namespace batchwright::report
