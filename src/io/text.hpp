#pragma once

// The one place where bytes become text. Both functions throw InputError.

#include <filesystem>
#include <string>
#include <string_view>

namespace batchwright::io {

std::string read_bytes(const std::filesystem::path& path);

/// UTF-8 with `\n` between lines and no byte-order mark, from UTF-8, UTF-16 or UTF-32 with any line ends.
std::string decode_text(std::string_view bytes, const std::string& file_name);

/// The line, from 1, on which the byte at `offset` lies.
int line_at(std::string_view text, std::size_t offset);

}  // namespace batchwright::io
