#include "report/legend.hpp"

#include <fmt/core.h>

#include <array>

#include "report/escape.hpp"
#include "report/palette.hpp"
#include "report/scale.hpp"

namespace batchwright::report {
namespace {

struct Colour {
  std::string_view full;
  std::string_view pale;
  bool dark = false;
};

// Okabe and Ito's seven colours, and then five of Paul Tol's muted scheme: both are made for colour-blind readers.
// The last is the legend's own, for no product in particular.
constexpr std::array<Colour, 13> kColours{{{"#0072b2", "#b3d5e8", true},
                                           {"#e69f00", "#f8e2b3"},
                                           {"#009e73", "#b3e2d5", true},
                                           {"#cc79a7", "#f0d7e5"},
                                           {"#56b4e9", "#cce9f8"},
                                           {"#d55e00", "#f2cfb3", true},
                                           {"#f0e442", "#fbf7c6"},
                                           {"#332288", "#c2bddb", true},
                                           {"#999933", "#e0e0c2"},
                                           {"#882255", "#dbbdcc", true},
                                           {"#ddcc77", "#f5f0d6"},
                                           {"#117733", "#b8d6c2", true},
                                           {"#66788a", "#d1d7dc", true}}};
constexpr int kNeutral = static_cast<int>(kColours.size()) - 1;

int colour_of(int product) { return product < 0 ? kNeutral : product % kNeutral; }

/// Paths on a tile of 6 by 6, one for each cleaning method.
constexpr std::array<std::string_view, 6> kWeaves{"M0 0l6 6M6 0l-6 6", "M0 1.5h6M0 4.5h6", "M1.5 0v6M4.5 0v6",
                                                  "M0 3h6M3 0v6",      "M0 4.5l3-3 3 3",   "M1 2h3M1 3h3M1 4h3"};

int weave_of(int method) { return std::max(0, method) % static_cast<int>(kWeaves.size()); }

struct Look {
  std::string_view css;
  std::string_view name;
  int inset = 0;  ///< From the top of the row, and from its bottom.
};

/// By Kind.
constexpr std::array<Look, 22> kLooks{{{"prepare", "preparing", 8},
                                       {"load", "loading", 4},
                                       {"process", "processing", 4},
                                       {"wait", "waiting in the unit", 12},
                                       {"unload", "unloading", 4},
                                       {"pause", "paused", 9},
                                       {"tank", "in a tank", 6},
                                       {"share", "share of the time busy; grey where no product has most of it", 2},
                                       {"cleaning", "cleaning", 8},
                                       {"closed", "closed", 0},
                                       {"down", "down", 1},
                                       {"demand", "in use", 2},
                                       {"capacity", "capacity", 2},
                                       {"rate", "continuous run, as high as its rate", 4},
                                       {"hold", "tank held, and its level", 4},
                                       {"delivery", "delivery", 0},
                                       {"shipment", "order leaves", 0},
                                       {"late", "late: from due date to end", 0},
                                       {"now", "now", 0},
                                       {"moved", "moved", 3},
                                       {"added", "added", 3},
                                       {"dropped", "dropped", 3}}};
static_assert(kLooks.size() == static_cast<std::size_t>(Kind::dropped) + 1);

const Look& look_of(Kind kind) { return kLooks[static_cast<std::size_t>(kind)]; }

bool is_instant(const Mark& mark) {
  return mark.kind <= Kind::cleaning && mark.during.to <= mark.during.from + kTolerance;
}

/// Empty where the style sheet gives it.
std::string fill_of(const Mark& mark) {
  const int colour = colour_of(mark.product);
  switch (mark.kind) {
    case Kind::load:
    case Kind::unload:
      return fmt::format("url(#{}{})", look_of(mark.kind).css, colour);
    case Kind::process:
    case Kind::wait:
    case Kind::share:
    case Kind::rate:
      return std::string(kColours[colour].full);
    case Kind::prepare:
    case Kind::pause:
    case Kind::tank:
      return std::string(kColours[colour].pale);
    case Kind::cleaning:
      return fmt::format("url(#method{})", weave_of(mark.method));
    default:
      return "";
  }
}

std::string pattern(const std::string& id, std::string_view ground, std::string_view ink, double thickness,
                    std::string_view path) {
  return fmt::format(
      "<pattern id='{}' width='6' height='6' patternUnits='userSpaceOnUse'><rect width='6' height='6' fill='{}'/>"
      "<path d='{}' fill='none' stroke='{}' stroke-width='{}'/></pattern>",
      id, ground, path, ink, thickness);
}

constexpr std::string_view kRising = "M-1 1l2-2M0 6l6-6M5 7l2-2";
constexpr std::string_view kFalling = "M-1 5l2 2M0 0l6 6M5-1l2 2";

constexpr std::string_view kSignDefinitions =
    "<path id='sign-late' d='M-5-4h10l-5 8z' fill='#b00020' stroke='#fff' stroke-width='.8'/>"
    "<path id='sign-delivery' d='M0-5l5 6h-3v4h-4v-4h-3z' fill='#fff' stroke='#111'/>"
    "<path id='sign-shipment' d='M0 5l5-6h-3v-4h-4v4h-3z' fill='#111' stroke='#fff' stroke-width='.8'/>"
    "<path id='sign-instant' d='M0-11l3 11-3 11-3-11z' stroke='#222' stroke-width='.6'/>"
    "<path id='sign-moved' d='M0-4.5l4.5 4.5-4.5 4.5-4.5-4.5z' fill='#111' stroke='#fff' stroke-width='.8'/>"
    "<g id='sign-added'><circle r='5.5' fill='#111'/><path d='M-3.5 0h7M0-3.5v7' stroke='#fff' stroke-width='1.6'/></g>"
    "<g id='sign-dropped'><circle r='5.5' fill='#fff' stroke='#b00020'/>"
    "<path d='M-3-3l6 6M3-3l-6 6' stroke='#b00020' stroke-width='1.6'/></g>";

constexpr int kSwatchWidth = 26;
constexpr std::size_t kMostProducts = 48;

std::string swatch(Mark mark) {
  if (mark.kind == Kind::rate || mark.kind == Kind::hold) {
    return fmt::format("<rect class='process' x='5' y='4' width='20' height='22' fill='{}'/><path d='{}' fill='{}'/>",
                       kColours[kNeutral].pale, mark.kind == Kind::rate ? "M5 26V9h10v9h10v8z" : "M5 26l8-19 12 19z",
                       kColours[kNeutral].full);
  }
  mark.during = {0, 1};
  const bool is_line = mark.kind == Kind::now || mark.kind == Kind::delivery || mark.kind == Kind::shipment;
  return figure_of(mark, {is_line ? "15" : "5", "25", "20", mark.kind == Kind::late ? 11 : 0, 0.7});
}

}  // namespace

std::string_view word_for(Kind kind) { return look_of(kind).css; }

std::string_view name_of(Kind kind) { return look_of(kind).name; }

std::uint32_t colour_code(int product, bool pale) {
  const Colour& colour = kColours[colour_of(product)];
  return std::stoul(std::string((pale ? colour.pale : colour.full).substr(1)), nullptr, 16);
}

bool is_dark(int product) { return kColours[colour_of(product)].dark; }

std::string figure_of(const Mark& mark, const Place& place) {
  const Look& look = look_of(mark.kind);
  const auto sign = [&](std::string_view name, int y) {
    return fmt::format("<use href='#sign-{}' x='{}' y='{}'/>", name, place.x, place.top + y);
  };
  const auto line = [&](const std::string& to, double y1, double y2) {
    return fmt::format("<line class='{}' x1='{}' x2='{}' y1='{:.1f}' y2='{:.1f}'/>", look.css, place.x, to, y1, y2);
  };
  if (mark.kind == Kind::late) return line(place.to, place.top + 2, place.top + 2) + sign("late", 3);
  if (mark.kind == Kind::delivery || mark.kind == Kind::shipment) return sign(look.css, 12);
  if (mark.kind == Kind::now) return line(place.x, place.top + 4, place.top + kRowHeight - 4);

  const std::string fill = fill_of(mark);
  const std::string paint = fill.empty() ? "" : fmt::format(" fill='{}'", fill);
  if (is_instant(mark)) {
    return fmt::format("<g{}>{}</g>", paint, sign("instant", kRowHeight / 2));
  }
  const bool is_level = mark.kind == Kind::share || (mark.kind >= Kind::demand && mark.kind <= Kind::rate);
  const double height = (kRowHeight - 2 * look.inset) * (is_level ? place.filled : 1);
  const double y = place.top + kRowHeight - look.inset - height;
  std::string figure = fmt::format("<rect class='{}' x='{}' y='{:g}' width='{}' height='{:.3g}'{}{}/>", look.css,
                                   place.x, y, place.width, height, paint, mark.kind == Kind::tank ? " rx='7'" : "");
  if (mark.kind == Kind::capacity) figure += line(place.to, y, y);
  if (mark.kind >= Kind::moved) figure += sign(look.css, 6);
  return figure;
}

std::string_view colour_text(int product, bool pale) {
  const Colour& colour = kColours[colour_of(product)];
  return pale ? colour.pale : colour.full;
}

void Legend::note(const Mark& mark) {
  kinds_.insert(mark.kind);
  has_instant_ = has_instant_ || is_instant(mark);
  if (mark.kind == Kind::cleaning) {
    methods_.insert(mark.method);
  } else if (mark.product >= 0) {
    products_.insert(mark.product);
  }
}

std::string Legend::definitions() const {
  std::set<int> colours{kNeutral};
  for (const int product : products_) colours.insert(colour_of(product));
  std::set<int> weaves;
  for (const int method : methods_) weaves.insert(weave_of(method));

  std::string defs = fmt::format("<defs>{}", kSignDefinitions);
  for (const int index : colours) {
    const Colour& colour = kColours[index];
    if (kinds_.contains(Kind::load)) defs += pattern(fmt::format("load{}", index), "#fff", colour.full, 2.2, kRising);
    if (kinds_.contains(Kind::unload))
      defs += pattern(fmt::format("unload{}", index), "#fff", colour.full, 2.2, kFalling);
  }
  for (const int weave : weaves)
    defs += pattern(fmt::format("method{}", weave), "#f4f5f6", "#7b848d", 0.8, kWeaves[weave]);
  if (kinds_.contains(Kind::down)) defs += pattern("down", "#4a4f55", "#c9cdd1", 1, kRising);
  return defs + "</defs>\n";
}

std::vector<std::vector<Legend::Entry>> Legend::groups() const {
  std::vector<Entry> products;
  for (const int product : products_) {
    if (products.size() == kMostProducts) {
      products.push_back({"", fmt::format("and {} more products", products_.size() - kMostProducts)});
      break;
    }
    products.push_back({swatch({.product = product}), shortened(site_.plant().products[product].name, 240, 12)});
  }
  std::vector<Entry> kinds;
  for (const Kind kind : kinds_) {
    if (kind != Kind::cleaning) {
      kinds.push_back({swatch({kind}), std::string(name_of(kind))});
      continue;
    }
    for (const int method : methods_) {
      const std::string name = method < 0 ? "" : shortened(site_.methods()[method], 240, 12);
      kinds.push_back({swatch({.kind = kind, .method = method}), name.empty() ? "cleaning" : "cleaning: " + name});
    }
  }
  if (has_instant_) kinds.push_back({figure_of({Kind::tank}, {"20"}), "takes no time"});
  return {products, kinds};
}

std::string Legend::html() const {
  std::string html;
  for (const std::vector<Entry>& group : groups()) {
    html += "<ul class='legend'>";
    for (const Entry& entry : group) {
      html += fmt::format("<li><svg width='{}' height='{}' aria-hidden='true'>{}</svg>{}</li>", kSwatchWidth + 4,
                          kRowHeight, entry.figure, escaped(entry.name));
    }
    html += "</ul>\n";
  }
  return html;
}

std::string Legend::svg(double width, int& height) const {
  std::string svg;
  height = 0;
  for (const std::vector<Entry>& group : groups()) {
    double x = 0;
    for (const Entry& entry : group) {
      const double room = kSwatchWidth + text_width(entry.name, 12) + 18;
      if (x > 0 && x + room > width) {
        x = 0;
        height += kRowHeight;
      }
      svg += fmt::format("<g transform='translate({:.0f} {})'>{}<text class='key' x='{}' y='19'>{}</text></g>\n", x,
                         height, entry.figure, kSwatchWidth + 5, escaped(entry.name));
      x += room;
    }
    if (!group.empty()) height += kRowHeight;
  }
  return svg;
}

}  // namespace batchwright::report
