#pragma once

// The one place where bytes become text. Both functions throw InputError.

#include <filesystem>
#include <string>
#include <string_view>

namespace batchwright::io {

std::string read_bytes(const std::filesystem::path& path);

/// UTF-8 with `\n` between lines and no byte-order mark, from UTF-8, UTF-16, UTF-32 or a Windows code page, with any
/// line ends. A code page can only be guessed, so its name is put in `guessed`, if that is given.
std::string decode_text(std::string_view bytes, const std::string& file_name, std::string* guessed = nullptr);

/// Whether the bytes begin as a zip archive does, such as an .xlsx workbook, or as an older Office file.
bool is_packed(std::string_view bytes);

/// The line, from 1, on which the byte at `offset` lies.
int line_at(std::string_view text, std::size_t offset);

}  // namespace batchwright::io
