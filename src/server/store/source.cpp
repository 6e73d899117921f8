#include "server/store/source.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdint>
#include <system_error>

#include "batchwright/b2mml.hpp"
#include "batchwright/files.hpp"
#include "batchwright/tables.hpp"
#include "io/tables/sources.hpp"
#include "io/text.hpp"
#include "plant/spelling.hpp"
#include "server/message.hpp"
#include "server/store/folder.hpp"

namespace batchwright::server {
namespace {

namespace fs = std::filesystem;

/// Fowler, Noll and Vo's FNV-1a, which is the same in every build.
std::uint64_t hash_of(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const unsigned char byte : bytes) hash = (hash ^ byte) * 0x100000001b3;
  return hash;
}

std::string digest_of(std::string_view bytes) { return fmt::format("{:x}", hash_of(bytes)); }

/// Of a file, or of the CSV files in a folder. Empty if it cannot be read.
std::string digest_on_disk(const fs::path& path) {
  try {
    if (fs::is_regular_file(path)) return digest_of(io::read_bytes(path));
    std::uint64_t sum = 0;
    for (const fs::directory_entry& entry : fs::directory_iterator(path)) {
      if (lower_case(entry.path().extension().string()) == ".csv") sum += hash_of(io::read_bytes(entry.path()));
    }
    return fmt::format("{:x}", sum);
  } catch (const std::runtime_error&) {
    return "";
  }
}

bool has_extension(const std::string& name, std::string_view extension) {
  return lower_case(name).ends_with(extension);
}

/// What the reader warned of would otherwise be lost with the file.
std::string yaml_with_warnings(const Plant& plant, const std::vector<Diagnostic>& warnings) {
  std::string text;
  for (const Diagnostic& warning : warnings) {
    text += "# ";
    for (const char c : to_string(warning)) text += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    text += '\n';
  }
  const std::string yaml = to_yaml(plant);
  return PlantFile(text + yaml).plant ? text + yaml : yaml;
}

/// The file as it would be saved, and what saving would lose.
std::pair<std::string, std::string> saved_form(const std::string& path, const State& state) {
  if (has_extension(path, ".xlsx"))
    return {to_xlsx(require_plant(state)),
            "The workbook would be written anew, without its formulas, formats and other sheets."};
  if (has_extension(path, ".json"))
    return {to_json(require_plant(state)), "The file would be written anew, with numbers for its dates and durations."};
  if (!has_extension(path, ".yaml") && !has_extension(path, ".yml")) {
    throw Refusal(Code::conflict, "Only a .yaml, .json or .xlsx file can be saved to.", "Download the plant instead.");
  }
  if (!state.file->plant) return {state.file->text, "The plant's text has errors."};
  return {state.file->text,
          state.remarks.rewritten ? "An edit wrote the text anew, without your comments and layout." : ""};
}

/// Where the path is a symbolic link, that stays a link.
void write_durably(const fs::path& path, std::string_view bytes) {
  check_writable(path);
  try {
    const fs::path target = fs::weakly_canonical(path);
    Folder(target.parent_path()).write(target.filename(), bytes, fmt::format(".batchwright-{}.part", ::getpid()));
  } catch (const std::system_error& error) {
    throw Refusal(Code::failed, fmt::format("{} cannot be written: {}.", path.string(), error.code().message()),
                  "The file is as it was. Download the plant instead.");
  }
}

}  // namespace

std::string plant_text_of(std::string_view bytes, const std::string& file_name) {
  std::vector<Diagnostic> warnings;
  if (has_extension(file_name, ".xml")) return yaml_with_warnings(parse_b2mml(bytes, file_name, &warnings), warnings);
  if (io::tables::holds_tables(bytes, file_name))
    return yaml_with_warnings(parse_plant(bytes, file_name, &warnings), warnings);
  std::string text = io::decode_text(bytes, file_name);
  if (!has_extension(file_name, ".json")) return text;
  const PlantFile file(text);
  return file.plant ? to_yaml(*file.plant) : text;
}

State reloaded(const State& state, std::string text) {
  State next = following(state, "Read the file again");
  next.remarks.rewritten = false;
  set_plant(next, PlantFile(std::move(text)));
  return next;
}

std::string Source::load() {
  const std::string digest = digest_on_disk(path);
  std::vector<Diagnostic> warnings;
  std::string text = fs::is_directory(path) ? yaml_with_warnings(read_plant(path, &warnings), warnings)
                                            : plant_text_of(io::read_bytes(path), path);
  file_digest = digest;
  text_digest = digest_of(text);
  return text;
}

void Source::save(const State& state, bool force) {
  auto [bytes, loss] = saved_form(path, state);
  if (std::error_code ignored; fs::is_other(path, ignored))
    throw Refusal(Code::conflict, "A pipe or a device cannot be saved to.", "Download the plant instead.");
  if (has_changed_on_disk())
    loss = "The file has changed on disk since it was read." + (loss.empty() ? "" : " " + loss);
  if (!loss.empty() && !force) throw Refusal(Code::confirm, loss, "Save all the same, or download the plant instead.");
  write_durably(path, bytes);
  file_digest = digest_of(bytes);
  text_digest = digest_of(state.file->text);
}

bool Source::has_changed_on_disk() const { return digest_on_disk(path) != file_digest; }

bool Source::lacks(const State& state) const { return digest_of(state.file->text) != text_digest; }

}  // namespace batchwright::server
