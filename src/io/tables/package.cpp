#include "io/tables/package.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <new>
#include <vector>

#include "plant/spelling.hpp"

namespace batchwright::io::tables {
namespace {

constexpr auto kSaveAgain = "Open it in a spreadsheet program, and save it again as .xlsx.";
constexpr std::size_t kBlock = std::size_t{1} << 16U;

}  // namespace

Package::Package(std::string_view bytes, const Book& book) : book_(&book), archive_(nullptr, zip_discard) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (archive_) return;
  zip_source_free(source);
  book.refuse("this workbook is damaged or cut short", "Copy or save it again.");
}

bool Package::has(const std::string& part) const {
  return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

void Package::parse(const std::string& part, const XmlListener& listener) {
  const auto check_room = [&](std::uint64_t more) {
    if (more <= kLargestUnpacked - unpacked_) return;
    book_->refuse(fmt::format("it unpacks to more than {} MB", kLargestUnpacked >> 20U),
                  "Leave out the sheets that are not needed, and clear the formats of unused rows.");
  };
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen(archive_.get(), part.c_str(), ZIP_FL_NOCASE),
                                                               zip_fclose);
  zip_stat_t stated;
  if (!file || zip_stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &stated) != 0) {
    book_->refuse(fmt::format("its part {} cannot be opened ({})", in_quotes(part), zip_strerror(archive_.get())),
                  kSaveAgain);
  }
  // The stated size gives a quick refusal, but may be false.
  check_room(stated.size);
  XmlStream stream(listener, [&](std::string_view fault, int /*line*/) {
    book_->refuse(fmt::format("its part {} {}", in_quotes(part), fault), kSaveAgain);
  });
  std::vector<char> block(kBlock);
  for (zip_int64_t size = 1; size > 0;) {
    size = zip_fread(file.get(), block.data(), block.size());
    if (size < 0)
      book_->refuse(fmt::format("its part {} is damaged ({})", in_quotes(part), zip_file_strerror(file.get())),
                    kSaveAgain);
    check_room(size);
    unpacked_ += size;
    stream.feed({block.data(), static_cast<std::size_t>(size)});
  }
}

}  // namespace batchwright::io::tables
