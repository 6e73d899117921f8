#include "io/text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <functional>
#include <memory>
#include <system_error>

#include "batchwright/error.hpp"
#include "io/code_page.hpp"

namespace batchwright::io {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kLargestFile = std::size_t{256} << 20U;

struct Encoding {
  std::string_view mark;
  const char* name;
};

/// UTF-32LE comes ahead of UTF-16LE, whose mark begins its own.
constexpr std::array kMarked{Encoding{"\xEF\xBB\xBF"sv, "UTF-8"}, Encoding{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                             Encoding{"\0\0\xFE\xFF"sv, "UTF-32BE"}, Encoding{"\xFF\xFE"sv, "UTF-16LE"},
                             Encoding{"\xFE\xFF"sv, "UTF-16BE"}};

Encoding encoding_of(std::string_view bytes) {
  for (const Encoding& encoding : kMarked) {
    if (bytes.starts_with(encoding.mark)) return encoding;
  }
  // With no mark, UTF-16 shows by the zero half of its first character.
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) return {"", bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE"};
  return {"", "UTF-8"};
}

std::string to_utf8(std::string_view bytes, const char* encoding, const std::string& file_name) {
  const auto is_ascii = [](char c) { return static_cast<unsigned char>(c) < 0x80; };
  if (encoding == "UTF-8"sv && std::ranges::all_of(bytes, is_ascii)) return std::string(bytes);

  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw InputError({{file_name, 0, "", fmt::format("this system cannot read {}", encoding), "Save it as UTF-8."}});
  }
  // Two bytes of UTF-16 can become three, and so can one byte of a code page.
  std::string text(bytes.size() * 3 / 2 + 2 * std::ranges::count_if(bytes, std::not_fn(is_ascii)), '\0');
  char* in = const_cast<char*>(bytes.data());  // iconv does not write to its input.
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  if (in_left > 0) {
    throw InputError(
        {{file_name, line_at(text, text.size()), "",
          fmt::format("the text is not valid {} (byte 0x{:02X})", encoding, static_cast<unsigned char>(*in)),
          "It is damaged, or mixes encodings: retype that character, and save the file as UTF-8."}});
  }
  return text;
}

void unify_line_ends(std::string& text) {
  if (text.find('\r') == std::string::npos) return;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool more_follows = text[i] == '\r' && (text[i + 1] == '\n' || text.compare(i + 1, 2, "\r\n") == 0);
    if (!more_follows) text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

int line_at(std::string_view text, std::size_t offset) {
  return 1 + static_cast<int>(std::ranges::count(text.substr(0, offset), '\n'));
}

std::string read_bytes(const std::filesystem::path& path) {
  const auto failure = [&](const std::string& cause) {
    return InputError({{.file = path.string(), .cause = "cannot be read: " + cause}});
  };
  const auto close = [](std::FILE* opened) { std::fclose(opened); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"));
  if (!file) throw failure(std::generic_category().message(errno));
  const auto check_size = [&](std::uintmax_t size) {
    if (size > kLargestFile) throw failure(fmt::format("it is larger than {} MB", kLargestFile >> 20U));
  };
  std::string bytes;
  std::error_code unknown;  // A pipe has no size.
  if (const std::uintmax_t size = std::filesystem::file_size(path, unknown); !unknown) {
    check_size(size);
    bytes.reserve(size);
  }
  std::array<char, 65536> block{};
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), file.get())) {
    check_size(bytes.size() + size);
    bytes.append(block.data(), size);
  }
  if (std::ferror(file.get()) != 0) throw failure(std::generic_category().message(errno));
  return bytes;
}

bool is_packed(std::string_view bytes) {
  return bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0");
}

std::string decode_text(std::string_view bytes, const std::string& file_name, std::string* guessed) {
  if (is_packed(bytes)) {
    throw InputError(
        {{file_name, 0, "", "this is a workbook or an archive, not text", "Give the data as a text file."}});
  }
  const Encoding encoding = encoding_of(bytes);
  const auto code_page = encoding.mark.empty() && encoding.name == "UTF-8"sv ? code_page_of(bytes) : std::nullopt;
  if (code_page && guessed != nullptr) *guessed = *code_page;
  std::string text =
      to_utf8(bytes.substr(encoding.mark.size()), code_page ? code_page->c_str() : encoding.name, file_name);
  while (text.starts_with(kMarked[0].mark)) text.erase(0, kMarked[0].mark.size());
  if (text.ends_with('\x1A')) text.pop_back();  // The end-of-file mark of DOS.
  unify_line_ends(text);
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    throw InputError({{file_name, line_at(text, zero), "", "this is not a text file: it holds a zero byte"}});
  }
  return text;
}

}  // namespace batchwright::io
