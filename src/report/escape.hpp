#pragma once

// Keeps the user's text from acting as anything but text.

#include <string>
#include <string_view>

namespace batchwright::report {

/// Valid UTF-8 that a terminal only prints and XML allows: control characters and broken bytes become visible signs.
std::string printable(std::string_view text);

/// Printable, and safe as the content of an element or of a quoted attribute, in XML and in HTML.
std::string escaped(std::string_view text);

/// Markup as a quoted JSON string that cannot end the script element that it stands in.
std::string script_string(std::string_view markup);

}  // namespace batchwright::report
