#include "report/painter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "plant/defaults.hpp"
#include "report/escape.hpp"
#include "report/wording.hpp"

namespace batchwright::report {
namespace {

constexpr int kGroupGap = 10;  // Ahead of the tanks, and ahead of the resources.
constexpr double kLongestName = 220;
constexpr double kLabelMargin = 4;

std::string product_name(const Plant& plant, int product) {
  return product < 0 ? std::string(kIdle) : plant.products[product].name;
}

std::string stage_name(const Plant& plant, const Mark& mark) {
  const std::string& name = plant.products[mark.product].recipe[mark.stage].name;
  return fmt::format("{}stage {}{}", mark.kind == Kind::tank ? "after " : "", mark.stage + 1,
                     name.empty() ? "" : " (" + name + ")");
}

bool belongs_to_batch(const Mark& mark) { return mark.batch >= 0 && mark.kind != Kind::cleaning; }

}  // namespace

BatchLabels::BatchLabels(std::string_view id) : full{escaped(id), std::ceil(text_width(id))} {
  const std::string_view stem = id.substr(0, id.rfind('-'));
  brief = {escaped(stem), std::ceil(text_width(stem, 9))};
}

Painter::Painter(const Site& site, const Scale& scale) : site_(site), scale_(scale) {
  const Plant& plant = site.plant();
  int top = 0;
  for (int vessel = 0; vessel < site.vessel_count(); ++vessel, top += kRowHeight) {
    if (vessel == std::ssize(plant.units)) top += kGroupGap;
    rows_.push_back({site.vessel(vessel).name, top});
  }
  top += kGroupGap;
  for (int resource = 0; resource < std::ssize(plant.resources); ++resource, top += kRowHeight + kGroupGap / 2) {
    double most = 0;
    for (const Level& level : levels_of({}, site.capacity(resource))) most = std::max(most, level.capacity);
    rows_.push_back(
        {fmt::format("{} (max {})", plant.resources[resource].name, number(most)), top, most > 0 ? most : 1});
  }
}

int Painter::height() const { return rows_.empty() ? 0 : rows_.back().top + kRowHeight; }

double Painter::names_width() const {
  double width = 0;
  for (const Row& row : rows_) width = std::max(width, text_width(row.name, 12));
  return std::min(width, kLongestName);
}

std::string Painter::names() const {
  std::string svg;
  for (const Row& row : rows_) {
    const std::string name = shortened(row.name, kLongestName, 12);
    svg += fmt::format("<text class='name' y='{}'>{}{}</text>\n", row.top + kRowHeight / 2 + 4, escaped(name),
                       name == row.name ? "" : "<title>" + escaped(row.name) + "</title>");
  }
  return svg;
}

std::string Painter::rules() const {
  std::string svg;
  const auto rule = [&](int y) { svg += fmt::format("<line class='grid' x2='100%' y1='{0}' y2='{0}'/>", y); };
  rule(0);
  for (const Row& row : rows_) rule(row.top + kRowHeight);
  return svg + "\n";
}

std::string Painter::tooltip(const Mark& mark, const std::string& batch, const std::string& when) const {
  const Plant& plant = site_.plant();
  std::string head;
  std::string what{name_of(mark.kind)};
  if (belongs_to_batch(mark)) {
    head = fmt::format("{}: {}{}\n", batch, escaped(product_name(plant, mark.product)),
                       mark.stage < 0 ? "" : ", " + escaped(stage_name(plant, mark)));
  }
  if (mark.kind == Kind::cleaning) {
    const std::string method = mark.method < 0 ? "" : site_.methods()[mark.method];
    what += fmt::format("{} from {} to {}", method.empty() ? "" : " (" + method + ")",
                        product_name(plant, mark.product), product_name(plant, mark.next_product));
  } else if (mark.kind == Kind::share) {
    what =
        percent(mark.level) + " busy" + (mark.product < 0 ? "" : ", mostly with " + product_name(plant, mark.product));
  } else if (mark.level > 0) {
    what += " " + number(mark.level);
  }
  return fmt::format("<title>{}{}: {}, {}\n{}</title>", head, escaped(rows_[mark.row].name), escaped(what),
                     duration_text(plant, mark.during.to - mark.during.from), when);
}

std::string Painter::labels(const Mark& mark, const BatchLabels& batch, Interval during) const {
  const double length = during.to - during.from;
  if (length <= kTolerance) return "";
  const auto needs = [&](double width) { return scale_.needs(width + kLabelMargin, length); };
  const auto label = [&](std::string_view css, const std::string& markup, double from,
                         double until = Scale::kAnyWidth) {
    const auto shown = scale_.shown(from, until);
    if (!shown) return std::string();
    return fmt::format("<text class='label{}{}' x='{}' y='{}'>{}</text>", css, *shown,
                       scale_.x(during.from + length / 2), rows_[mark.row].top + kRowHeight / 2 + 4, markup);
  };
  if (mark.kind == Kind::process || mark.kind == Kind::tank) {
    const std::string css = mark.kind == Kind::process && is_dark(mark.product) ? " light" : "";
    const double full = needs(batch.full.width);
    return label(css, batch.full.markup, full) +
           label(css + " small", batch.brief.markup, needs(batch.brief.width - 3), full);
  }
  if (mark.kind == Kind::cleaning && mark.method >= 0 && !site_.methods()[mark.method].empty()) {
    const std::string& method = site_.methods()[mark.method];
    return label(" haloed", escaped(method), needs(text_width(method) + 12));
  }
  return mark.kind == Kind::down ? label(" haloed", "down", needs(text_width("down") + 12)) : "";
}

std::string Painter::paint(const Mark& mark, const BatchLabels& batch, const std::string& when) const {
  const Interval window = scale_.window();
  const Interval during{std::max(mark.during.from, window.from), std::min(mark.during.to, window.to)};
  const Row& row = rows_[mark.row];
  const Place place{scale_.x(during.from), scale_.x(during.to), scale_.width(std::max(0.0, during.to - during.from)),
                    row.top, std::min(1.0, mark.level / row.most)};
  return fmt::format("<g{}>{}{}{}</g>\n", belongs_to_batch(mark) ? " data-batch='" + batch.full.markup + "'" : "",
                     tooltip(mark, batch.full.markup, when), figure_of(mark, place), labels(mark, batch, during));
}

std::string Painter::paint(const Marks& marks, const Schedule& schedule) const {
  const Plant& plant = site_.plant();
  std::string svg;
  for (const Mark& mark : marks) {
    const std::string_view batch = mark.batch < 0 ? std::string_view() : schedule.batches[mark.batch].id;
    svg += paint(mark, BatchLabels(batch),
                 instant_text(plant, mark.during.from) + " to " + instant_text(plant, mark.during.to));
  }
  return svg;
}

}  // namespace batchwright::report
