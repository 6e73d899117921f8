#include "line/region.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace batchwright::line {
namespace {

Form absolute(Form form) {
  for (double* part : {&form.makespan, &form.tardiness, &form.amount, &form.revenue}) *part = std::abs(*part);
  for (double& part : form.burden.entries) part = std::abs(part);
  return form;
}

}  // namespace

void Region::add(const Ceiling& ceiling) {
  forms.push_back(ceiling.form);
  for (std::vector<double>& corner : corners) corner.push_back(ceiling.most);
}

std::vector<Ceiling> ceilings_of(const Model& model, const std::vector<Limit>& limits) {
  std::vector<Limit> all = limits;
  const Problem& problem = *model.problem;
  if (problem.horizon != kNever) all.push_back({{{{Metric::makespan}}}, problem.clock.time(problem.horizon)});
  std::vector<Ceiling> ceilings;
  for (Limit& limit : all) {
    limit.most += 2e-9 * std::max(1.0, std::abs(limit.most));
    if (std::optional<Ceiling> ceiling = ceiling_of(limit)) {
      ceiling->most += 1e-13 * size_of(model, ceiling->form);
      ceilings.push_back(*ceiling);
    }
  }
  return ceilings;
}

double size_of(const Model& model, const Form& form) {
  const Problem& problem = *model.problem;
  Totals typical = absolute(model.production(model.count_vectors - 1));
  for (const Kind& kind : model.kinds) {
    Tick longest = 0;
    for (const Step& step : model.layout.routes[kind.product].steps) {
      longest = std::max(longest, step.process_end - step.start);
    }
    typical.makespan += problem.clock.time(longest) * kind.most;
  }
  typical.tardiness = typical.makespan;
  const double share =
      static_cast<double>(problem.batches.size()) / static_cast<double>(problem.cleaning_burdens.size());
  for (const Burden& burden : problem.cleaning_burdens) add(typical, absolute({.burden = burden}), share);
  const double size = dot(absolute(form), typical);
  return size > 0 ? size : 1;
}

Screen screen_for(const Model& model, const Region& region, std::span<const Blend> blends, Budget& budget) {
  std::vector<Form> forms(blends.size());
  for (std::size_t lane = 0; lane < blends.size(); ++lane) {
    for (std::size_t index = 0; index < region.forms.size(); ++index) {
      add(forms[lane], region.forms[index], blends[lane][index]);
    }
  }
  Screen screen{std::make_shared<Outlook>(model, forms, budget)};
  refit(screen, region, blends);
  return screen;
}

void refit(Screen& screen, const Region& region, std::span<const Blend> blends) {
  screen.most.fill(Board::kInfinity);
  for (std::size_t lane = 0; lane < blends.size(); ++lane) {
    const Blend& blend = blends[lane];
    double most = -Board::kInfinity;
    for (const std::vector<double>& corner : region.corners) {
      most = std::max(most, std::inner_product(blend.begin(), blend.end(), corner.begin(), 0.0));
    }
    screen.aim[lane] = most;
    screen.scale[lane] = blend.front() > 0 ? 1 / blend.front() : 0;
    if (region.first_binds || blend.front() == 0) screen.most[lane] = most;
  }
}

std::vector<Blend> single_forms(const Region& region) {
  std::vector<Blend> blends(std::min<std::size_t>(region.forms.size(), kLanes), Blend(region.forms.size(), 0));
  for (std::size_t index = 0; index < blends.size(); ++index) blends[index][index] = 1;
  return blends;
}

}  // namespace batchwright::line
