#pragma once

// The frames of a picture and of a page. Titles are plain text; bodies are markup.

#include <string>
#include <string_view>

#include "report/findings.hpp"

namespace batchwright::report {

/// The body is drawn from (0, 0), in the given size, under the titles.
std::string svg_document(const std::string& title, const std::string& subtitle, const std::string& body, double width,
                         double height);

/// A picture that has only words, for a run that gave nothing to draw.
std::string svg_notice(const std::string& title, const std::string& subtitle, const Findings& findings);

/// `script` runs after the page's own.
std::string html_document(const std::string& title, const std::string& subtitle, const std::string& body,
                          std::string_view script = "");

/// Tiles for the findings that are figures, and lists for those that have items.
std::string findings_html(const Findings& findings);

}  // namespace batchwright::report
