#include "report/document.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "report/assets.hpp"
#include "report/escape.hpp"
#include "report/scale.hpp"
#include "report/terminal.hpp"

namespace batchwright::report {
namespace {

constexpr int kMargin = 16;
constexpr int kTitlesHeight = 62;

}  // namespace

std::string svg_document(const std::string& title, const std::string& subtitle, const std::string& body, double width,
                         double height) {
  return fmt::format(
      "<?xml version='1.0' encoding='UTF-8'?>\n"
      "<svg xmlns='http://www.w3.org/2000/svg' width='{0:.0f}' height='{1:.0f}' viewBox='0 0 {0:.0f} {1:.0f}'>\n"
      "<title>{2}</title>\n<style>\n{3}</style>\n<rect width='100%' height='100%' fill='#fff'/>\n"
      "<text class='title' x='{4}' y='30'>{5}</text><text class='subtitle' x='{4}' y='50'>{6}</text>\n"
      "<g transform='translate({4} {7})'>\n{8}</g>\n</svg>\n",
      width + 2 * kMargin, height + kTitlesHeight + kMargin, escaped(title), kChartCss, kMargin,
      escaped(shortened(title, width, 20)), escaped(shortened(subtitle, width, 13)), kTitlesHeight, body);
}

std::string svg_notice(const std::string& title, const std::string& subtitle, const Findings& findings) {
  constexpr int kLineHeight = 18;
  const std::string text = findings_text("", findings);
  std::string body;
  int y = 0;
  for (std::size_t from = 1; from < text.size(); from = text.find('\n', from) + 1) {
    y += kLineHeight;
    body += fmt::format("<text class='notice' y='{}' xml:space='preserve'>{}</text>\n", y,
                        escaped(text.substr(from, text.find('\n', from) - from)));
  }
  return svg_document(title, subtitle, body, 820, y);
}

std::string html_document(const std::string& title, const std::string& subtitle, const std::string& body,
                          std::string_view script) {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n"
      "<meta name='viewport' content='width=device-width, initial-scale=1'>\n"
      "<meta http-equiv='Content-Security-Policy' "
      "content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
      "<title>{0}</title>\n<style>\n{1}{2}</style>\n</head>\n<body>\n"
      "<header><h1>{0}</h1><p>{3}</p></header>\n<main>\n{4}</main>\n<div id='tooltip' hidden></div>\n"
      "<script>\n{5}{6}</script>\n</body>\n</html>\n",
      escaped(title), kPageCss, kChartCss, escaped(subtitle), body, kPageJs, script);
}

std::string findings_html(const Findings& findings) {
  std::string tiles;
  std::string lists;
  for (const Finding& finding : findings) {
    if (finding.items.empty()) {
      tiles += fmt::format("<div><dt>{}</dt><dd><b>{}</b>{}</dd></div>\n", escaped(finding.topic),
                           escaped(finding.headline), escaped(finding.detail));
      continue;
    }
    lists += fmt::format("<section class='notice'><h2>{}{}</h2><ul>\n", escaped(finding.topic),
                         finding.headline.empty() ? "" : ": " + escaped(finding.headline));
    for (const std::string& item : finding.items) lists += fmt::format("<li>{}</li>\n", escaped(item));
    lists += "</ul></section>\n";
  }
  return (tiles.empty() ? "" : "<dl class='tiles'>\n" + tiles + "</dl>\n") + lists;
}

}  // namespace batchwright::report
