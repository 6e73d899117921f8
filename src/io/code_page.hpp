#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace batchwright::io {

/// The likeliest code page of text with no byte-order mark, by its name in iconv. Absent if the text is UTF-8, even
/// with a few damaged bytes.
std::optional<std::string> code_page_of(std::string_view bytes);

}  // namespace batchwright::io
