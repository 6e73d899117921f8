// Reading workbooks: those of other programs (data/make.py writes them), and XML written here.

#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <random>

#include "io/tables/book.hpp"
#include "io/text.hpp"
#include "scratch.hpp"

namespace batchwright {
namespace {

std::string zipped(const Files& parts) {
  const Scratch scratch;
  zip_t* archive = zip_open((scratch / "a.zip").c_str(), ZIP_CREATE, nullptr);
  for (const auto& [name, text] : parts) {
    const zip_int64_t index =
        zip_file_add(archive, name.c_str(), zip_source_buffer(archive, text.data(), text.size(), 0), 0);
    zip_set_file_compression(archive, index, ZIP_CM_DEFLATE, 1);
  }
  zip_close(archive);
  return io::read_bytes(scratch / "a.zip");
}

/// Style 1 is a date, 2 elapsed time, 3 is `000`, and 4 a number with a unit in quotes.
Files parts_with(const std::string& sheet, const std::string& strings = "", const std::string& settings = "") {
  const auto link = [](const char* id, const char* type, const char* target) {
    return fmt::format("<Relationship Id='{}' Type='x/{}' Target='{}'/>", id, type, target);
  };
  return {
      {"_rels/.rels", "<R>" + link("a", "officeDocument", "xl/book.xml") + "</R>"},
      {"xl/_rels/book.xml.rels", "<R>" + link("a", "worksheet", "/xl/s.xml") + link("b", "sharedStrings", "t.xml") +
                                     link("c", "styles", "f.xml") + "</R>"},
      {"xl/book.xml", "<x:workbook>" + settings + "<x:sheet name='S' r:id='a'/></x:workbook>"},
      {"xl/t.xml", "<sst>" + strings + "</sst>"},
      {"xl/f.xml",
       "<s><numFmt numFmtId='164' formatCode='[$-F400][h]:mm'/><numFmt numFmtId='165' formatCode='000'/><numFmt "
       "numFmtId='166' formatCode='[Red]0.0 \"days\"'/>"
       "<cellXfs><xf/><xf numFmtId='14'/><xf numFmtId='164'/><xf numFmtId='165'/><xf numFmtId='166'/></cellXfs></s>"},
      {"xl/s.xml", sheet}};
}

/// The cells as `A1=text`, or else why they are refused.
std::string cells_of(const std::string& bytes) {
  std::string text;
  const std::string refusal = refusal_of([&] {
    const io::tables::Book book = io::tables::parse_book(bytes, "w.xlsx");
    for (const io::tables::Row& row : book.sheets.at(0).rows) {
      for (const io::tables::Cell& cell : row.cells)
        text += fmt::format("{}{}={}|", io::tables::column_letters(cell.column), row.number, cell.text);
    }
  });
  return text + refusal;
}

TEST(Workbooks, ThoseOfLibreOfficeAndOpenpyxlAreRead) {
  const std::string wanted = to_yaml(read_plant("tests/tables/data/plant.yaml"));
  for (const std::string name : {"openpyxl", "openpyxl-1904", "libreoffice", "libreoffice-1904"}) {
    std::vector<Diagnostic> warnings;
    EXPECT_EQ(to_yaml(read_plant("tests/tables/data/" + name + ".xlsx", &warnings)), wanted) << name;
    EXPECT_TRUE(is_only(lines_of(warnings), "Orders!G3: the column 'Customer' is not used"));
  }
}

TEST(Workbooks, AFormulaWithNoSavedValueNamesItsCell) {
  EXPECT_THAT(refusal_of([] { read_plant("tests/tables/data/openpyxl-formulas.xlsx"); }),
              testing::AllOf(HasSubstr("Orders!D4 (Quantity): the cell holds a formula with no saved value"),
                             HasSubstr("Orders!F6 (Due date): the cell holds")));
}

TEST(Workbooks, CellsAreReadAsTheyShow) {
  const std::string sheet =
      "<w><row><c t='s'><v>0</v></c><c t='inlineStr'><is><t> a_x000D_b </t></is></c><c t='b'><v>1</v></c><c s='1'/>"
      "<c t='str'><f>x</f><v></v></c><c><f>0.1+0.2</f><v>0.30000000000000004</v></c></row>"
      "<row r='7'><c r='AB7' s='1'><v>46083.25</v></c><c s='2'><v>1.5</v></c><c s='3'><v>7</v></c><c "
      "s='4'><v>1E-2</v></c>"
      "<c t='e'><v>#REF!</v></c><c t='d'><v>2026-03-02T06:00:00.000Z</v></c></row></w>";
  const std::string strings = "<si><r><t>Rühr</t></r><r><t>kessel</t></r><rPh><t>x</t></rPh></si>";
  EXPECT_EQ(cells_of(zipped(parts_with(sheet, strings))),
            "A1=Rührkessel|B1=a\rb|C1=TRUE|F1=0.3|AB7=2026-03-02 06:00:00|AC7=36:00|AD7=007|AE7=0.01|AF7=the error "
            "#REF!|AG7=2026-03-02T06:00:00|");
  EXPECT_EQ(
      cells_of(zipped(parts_with("<row><c s='1'><v>44621.25</v></c></row>", "", "<workbookPr date1904='true'/>"))),
      "A1=2026-03-02 06:00:00|");
}

TEST(Workbooks, EntitiesAreNeverFetchedOrExpanded) {
  const Scratch scratch(Files{{"other.txt", "from outside"}});
  for (const std::string& entity :
       {std::string("'from within'"), "SYSTEM '" + (scratch / "other.txt").string() + "'"}) {
    const std::string sheet = "<!DOCTYPE row [<!ENTITY e " + entity + ">]><row><c t='str'><v>&e;</v></c></row>";
    EXPECT_TRUE(is_only(cells_of(zipped(parts_with(sheet))), "w.xlsx: its part 'xl/s.xml' declares a document type"));
  }
}

TEST(Workbooks, LimitsAreKept) {
  const auto repeated = [](const std::string& text, int times) {
    std::string whole;
    for (int i = 0; i < times; ++i) whole += text;
    return whole;
  };
  EXPECT_THAT(cells_of(zipped(parts_with(repeated("<a>", 100)))), HasSubstr("more than 64 levels of nesting"));
  EXPECT_THAT(cells_of(zipped(parts_with("<a b='" + std::string(2 << 20, 'x') + "'/>"))),
              HasSubstr("a tag or text of over 1 MB"));
  EXPECT_THAT(cells_of(zipped(parts_with("<c r='ZZZZZZZZZZ1'><v>1</v></c>"))), HasSubstr("more than 16384 columns"));
  const std::string echoes = "<row>" + repeated("<c t='s'><v>0</v></c>", 5000) + "</row>";
  EXPECT_THAT(cells_of(zipped(parts_with(echoes, "<si><t>" + std::string(30000, 'x') + "</t></si>"))),
              HasSubstr("more than 128 MB of text"));

  // The archive's directory is made to say that the last part unpacks to 1 GB.
  std::string bytes = zipped(parts_with("<a/>"));
  bytes.replace(bytes.rfind("PK\x01\x02") + 24, 4, std::string("\0\0\0\x40", 4));
  EXPECT_THAT(cells_of(bytes), HasSubstr("unpacks to more than 256 MB"));

  EXPECT_THAT(cells_of(repeated(repeated("1,", 1000) + "\n", 2001)), HasSubstr("more than 2000000 cells are filled"));

  const Scratch scratch(Files{{"o.csv", ""}});
  std::filesystem::resize_file(scratch / "o.csv", io::tables::kLargestTableFile + 1);
  EXPECT_THAT(refusal_of([&] { read_plant(scratch / "o.csv"); }), HasSubstr("may be at most 64 MB"));
}

TEST(Workbooks, OtherArchivesAreRefusedByName) {
  EXPECT_THAT(cells_of(zipped({{"content.xml", "<a/>"}})), HasSubstr("an OpenDocument file"));
  EXPECT_THAT(cells_of("\xD0\xCF\x11\xE0 and so on"), HasSubstr("an old .xls workbook, or one locked with a password"));
  EXPECT_THAT(cells_of(starter_xlsx().substr(0, 5000)), HasSubstr("damaged or cut short"));
}

TEST(Workbooks, SpoiltTablesAreRefusedOrReadWhole) {
  const Scratch scratch;
  write_csv_folder(scratch / "p", parse_plant(starter_yaml()));
  std::vector<std::filesystem::path> files(std::filesystem::directory_iterator(scratch / "p"), {});
  std::ranges::sort(files);
  constexpr std::string_view kTyped = ",,,\n\n\" ;:[{-.01aR";
  std::mt19937 random(1);
  int accepted = 0;
  for (int round = 0; round < 500; ++round) {
    const std::filesystem::path& file = files[random() % files.size()];
    const std::string clean = io::read_bytes(file);
    std::string text = clean;
    const std::size_t at = random() % text.size();
    const std::size_t removed = random() % 8;
    write_file(file, text.replace(at, removed, 1, kTyped[random() % kTyped.size()]));
    std::optional<Plant> plant;
    if (refusal_of([&] { plant = read_plant(scratch / "p"); }).empty()) {
      ++accepted;
      ASSERT_TRUE(parse_plant(to_yaml(*plant)) == plant) << text;
    }
    write_file(file, clean);
  }
  EXPECT_GT(accepted, 30);
  EXPECT_LT(accepted, 400);
}

}  // namespace
}  // namespace batchwright
