#include "outputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <system_error>

namespace batchwright::app {
namespace {

namespace fs = std::filesystem;

/// In the order of Format.
constexpr std::array<std::string_view, 7> kExtensions{".json", ".csv", ".html", ".svg", ".yaml", ".lp", ".mps"};

Format format_of(const std::string& path, std::initializer_list<Format> formats) {
  std::string extension = fs::path(path).extension().string();
  for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  if (extension == ".yml") extension = ".yaml";
  if (extension == ".htm") extension = ".html";
  std::string known;
  for (const Format format : formats) {
    const std::string_view own = kExtensions[static_cast<std::size_t>(format)];
    if (extension == own) return format;
    known.append(known.empty() ? "" : format == *std::rbegin(formats) ? " or " : ", ").append(own);
  }
  std::string cause = fmt::format("this command cannot write {} files", extension);
  if (extension.empty()) cause = "an output's format goes by its extension, and this has none";
  if (extension == ".xlsx") cause = "Excel workbooks (.xlsx) are not built yet";
  throw InputError({{path, 0, "", cause, fmt::format("End the name in {}.", known)}});
}

bool same_file(const fs::path& a, const fs::path& b) {
  std::error_code ignored;
  const auto whole = [&](const fs::path& path) { return fs::weakly_canonical(fs::absolute(path, ignored), ignored); };
  return fs::equivalent(a, b, ignored) || (!whole(a).empty() && whole(a) == whole(b));
}

void append_name(std::string& list, const std::string& name) { list.append(list.empty() ? "" : ", ").append(name); }

}  // namespace

void Outputs::add(const std::vector<std::string>& paths, std::initializer_list<Format> formats) {
  for (const std::string& path : paths) {
    const Format format = format_of(path, formats);
    for (std::size_t i = 0; i < taken_.size(); ++i) {
      if (!same_file(path, taken_[i])) continue;
      throw InputError(
          {{path, 0, "", i < inputs_ ? "this is an input, and would be overwritten" : "this output is named twice",
            "Choose another name."}});
    }
    check_writable(path);
    taken_.push_back(path);
    files_.push_back({path, format});
  }
}

void Outputs::add_plants(const std::vector<std::string>& paths) {
  add(paths, {Format::yaml, Format::json});
  for (std::size_t i = files_.size() - paths.size(); i < files_.size(); ++i) files_[i].is_plant = true;
}

std::vector<Format> Outputs::formats() const {
  std::vector<Format> formats(files_.size());
  std::ranges::transform(files_, formats.begin(), &File::format);
  return formats;
}

std::string Outputs::write(const Render& render, const Plant* plant) const {
  if (files_.empty()) return "To keep this, add -o with a file name that ends in .html, .svg, .csv or .json.\n";
  std::vector<std::string> texts;
  texts.reserve(files_.size());
  for (const File& file : files_) {
    if (file.is_plant) {
      texts.push_back(file.format == Format::json ? to_json(*plant) : to_yaml(*plant));
    } else {
      texts.push_back(render(file.format));
    }
  }
  std::string written;
  for (std::size_t i = 0; i < files_.size(); ++i) {
    write_file(files_[i].path, texts[i]);
    append_name(written, files_[i].path);
  }
  return fmt::format("Wrote {}\n", written);
}

std::string Outputs::write_failure(bool infeasible, const std::string& json) const {
  std::string written;
  std::string kept;
  for (const File& file : files_) {
    std::error_code ignored;
    const bool earlier = fs::is_regular_file(file.path, ignored) && fs::file_size(file.path, ignored) > 0;
    if (file.format == Format::json && !file.is_plant && (infeasible || !earlier)) {
      write_file(file.path, json);
      append_name(written, file.path);
    } else if (earlier) {
      append_name(kept, file.path);
    }
  }
  return (written.empty() ? "" : fmt::format("Wrote {}\n", written)) +
         (kept.empty() ? "" : fmt::format("Left as an earlier run wrote them: {}\n", kept));
}

}  // namespace batchwright::app
