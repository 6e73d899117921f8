// Files as people and their programs save them give the same result as clean ones.

#include <iconv.h>

#include "batchwright/reschedule.hpp"
#include "io/notation.hpp"
#include "io/tables/table.hpp"
#include "io/text.hpp"
#include "scratch.hpp"

namespace batchwright {
namespace {

const std::string kOrderless = R"(start: 2026-03-02 06:00
units: [Rührkessel 2]
products:
  NO: {batch_size: 2.5, recipe: [{units: {Rührkessel 2: 1.5}}]}
  Crème: {recipe: [{units: {Rührkessel 2: 1}}]}
)";
const std::string kTwoOrders = R"(orders:
- {id: 007, product: NO, amount: 1234.5, release: 1.5, due: 2026-03-25 18:30}
- {id: B, product: Crème, amount: 1.125, due: 2026-04-03}
)";
const std::string kCleanOrders =
    "order,product,amount,release,due\n007,NO,1234.5,1.5 h,2026-03-25 18:30\nB,Crème,1.125,,2026-04-03\n";

std::string encoded(std::string text, const char* encoding) {
  std::string bytes(4 * text.size() + 4, '\0');
  char* in = text.data();
  char* out = bytes.data();
  std::size_t in_left = text.size();
  std::size_t out_left = bytes.size();
  iconv_t converter = iconv_open(encoding, "UTF-8");
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  EXPECT_EQ(in_left, 0U);
  return bytes.substr(0, bytes.size() - out_left);
}

std::string replaced(std::string text, const std::string& old_part, const std::string& new_part) {
  EXPECT_THAT(text, HasSubstr(old_part));
  for (std::size_t at = 0; (at = text.find(old_part, at)) != std::string::npos; at += new_part.size()) {
    text.replace(at, old_part.size(), new_part);
  }
  return text;
}

/// The plant with these orders as YAML, or else why it is refused.
std::string with_orders(const std::string& csv, std::string* warnings = nullptr) {
  const Scratch scratch({{"p.yaml", kOrderless + "orders: [{id: old, product: NO}]"}, {"o.csv", csv}});
  std::vector<Diagnostic> found;
  std::string yaml;
  const std::string refusal =
      refusal_of([&] { yaml = to_yaml(read_plant_with_orders(scratch / "p.yaml", scratch / "o.csv", &found)); });
  if (warnings != nullptr) *warnings = scratch.shortened(lines_of(found));
  return yaml + scratch.shortened(refusal);
}

std::vector<std::string> saved_otherwise(const std::string& text) {
  return {"\uFEFF" + text,
          encoded("\uFEFF" + text, "UTF-16LE"),
          encoded("\uFEFF" + text, "UTF-16BE"),
          encoded(text, "UTF-16LE"),
          encoded(text, "WINDOWS-1252"),
          replaced(text, "\n", "\r\n"),
          replaced(text, "\n", "\r"),
          text.substr(0, text.size() - 1),
          replaced(text, "\n", "\n\n")};
}

TEST(OrdinaryFiles, EncodingsAndLineEndsDoNotMatterInAnyReader) {
  const Plant plant = parse_plant(kOrderless + kTwoOrders);
  for (const std::string& csv : saved_otherwise(kCleanOrders)) EXPECT_EQ(with_orders(csv), to_yaml(plant));
  for (const std::string& yaml : saved_otherwise(kOrderless + kTwoOrders)) EXPECT_TRUE(parse_plant(yaml) == plant);
  for (const std::string& json : saved_otherwise(to_json(plant))) EXPECT_TRUE(parse_plant(json, "p.json") == plant);
  for (const std::string& events : saved_otherwise("now: 1\ndowntime: {Rührkessel 2: [[2, 3]]}\n")) {
    EXPECT_EQ(parse_events(events, plant).downtime.at("Rührkessel 2").at(0).to, 3);
  }
  for (const std::string& schedule : saved_otherwise("{\"batches\":\n[{\"id\": \"B-1\", \"product\": \"Crème\"}]}\n")) {
    EXPECT_EQ(parse_schedule(schedule).batches.at(0).product, "Crème");
  }
  for (const std::string& shop : saved_otherwise("# für zwei\n1 1\n0\t2,5\n")) {
    EXPECT_EQ(parse_benchmark(shop, Layout::jobshop).products.at(0).recipe.at(0).units.at(0).time, 2.5);
  }
}

TEST(OrdinaryFiles, CodePagesAreToldApart) {
  for (const auto& [text, page] : std::initializer_list<std::pair<std::string, const char*>>{
           {"Rührkessel 2;Größe;Crème brûlée;5 €;80 °C;m³", "WINDOWS-1252"},
           {"Æble;Rødgrød;Niño;São João", "WINDOWS-1252"},
           {"Mieszadło;Farba żółta;Wstrząsarka", "WINDOWS-1250"},
           {"Реактор первый;Сушилка;Краска белая;Краска красная", "WINDOWS-1251"},
           {"Rührkessel;Behälter", "CP850"}}) {
    EXPECT_EQ(io::decode_text(encoded(text, page), ""), text);
  }
  std::string warnings;
  with_orders(encoded(kCleanOrders, "WINDOWS-1252"), &warnings);
  EXPECT_THAT(warnings, HasSubstr("o.csv: this is not UTF-8, and was read as WINDOWS-1252"));
}

TEST(OrdinaryFiles, TablesMayBeTypedInManyWays) {
  const std::string semicolons = replaced(kCleanOrders, ",", ";");
  const std::string commas = replaced(semicolons, ".", ",");
  const auto dates = [](const std::string& first, const std::string& second) {
    return replaced(replaced(kCleanOrders, "2026-03-25 18:30", first), "2026-04-03", second);
  };
  for (const std::string& csv :
       {semicolons,
        commas,
        replaced(kCleanOrders, ",", "\t"),
        replaced(kCleanOrders, ",", "|"),
        replaced(commas, ";", "\t"),
        "sep=;\n" + commas,
        replaced(commas, "1234,5", "1.234,5"),
        replaced(commas, "1234,5", "1\u00A0234,50"),
        replaced(kCleanOrders, "1234.5", "\"1,234.5\""),
        replaced(kCleanOrders, "1234.5", "1.2345E+03"),
        replaced(kCleanOrders, ",", " , "),
        replaced(kCleanOrders, "\n", ",,\n"),
        replaced(kCleanOrders, "order,product,amount,release,due",
                 " ORDER ID ,Product\u00A0,Quantity (t),Release_Date,\"Due\ndate\""),
        "Orders, week 10, Plant A\nprinted 2026-03-01\n;;;;\n" + commas + ";;;;\n",
        "Orders; week 10\n\n" + kCleanOrders,
        replaced(kCleanOrders, "\nB,", "\n,,,,\norder,product,amount,release,due\nB,"),
        kCleanOrders + "Total,,1235.625,,\n",
        std::string(
            "due,release,amount,product,order\n2026-03-25 18:30,1.5,1234.5,NO,007\n2026-04-03,,1.125,Crème,B\n"),
        replaced(kCleanOrders, "007,NO,1234.5", "=\"007\",\"NO\",\"1234.5\""),
        replaced(kCleanOrders, "1.5 h", "1 h 30 min"),
        replaced(replaced(kCleanOrders, "1.5 h", "90"), "release", "release (min)"),
        dates("25/03/2026 18:30", "03/04/2026"),
        dates("3/25/2026 6:30 PM", "4/3/2026"),
        dates("25.03.2026 18:30:00", "3.4.2026"),
        dates("25-Mar-26 18:30", "\"Friday, April 3, 2026\""),
        dates("2026/03/25T18:30", "20260403"),
        replaced(dates("25/03/26 18:30", "03/04/26"), "due", "due (dd/mm/yy)")}) {
    EXPECT_EQ(with_orders(csv), normal_yaml(kOrderless + kTwoOrders)) << csv;
  }
}

TEST(OrdinaryFiles, ExtraColumnsAreMentioned) {
  std::string warnings;
  EXPECT_THAT(with_orders("order,customer,product,dedline\n1,\"Smith, Inc\",NO,5\n2,x,Crème,\n", &warnings),
              HasSubstr("{id: \"1\", product: \"NO\"}"));
  EXPECT_EQ(warnings,
            "o.csv:1: cell B1: the column 'customer' is not used\n"
            "o.csv:1: cell D1: the column 'dedline' is not used. Did you mean 'deadline'?");
}

TEST(OrdinaryFiles, WhatIsAmbiguousNamesItsCellAndHowToSettleIt) {
  for (const auto& [rows, words] : std::initializer_list<std::pair<std::string, const char*>>{
           {"1;NO;;03/04/2026",
            "o.csv:2: cell D2 (due): '03/04/2026' can be read in more than one way. Write the year first: 2026-04-03 "
            "if the day comes first here, or 2026-03-04 if the month does. Or settle the whole column"},
           {"1;NO;;25/03/2026\n2;NO;;03/26/2026\n3;NO;;03/04/2026", "cell D4 (due): '03/04/2026' can be read"},
           {"1;NO;;25/03/26", "Write the year first and in full, as in 2026-03-25."},
           {"1;NO;1,250;",
            "cell C2 (amount): '1,250' can be read in more than one way. Write 1250 for thousands, or 1.2500 for "
            "decimals."},
           {"1;NO;1.250;", "cell C2 (amount): '1.250' can be read"},
           {"1;NO;;14:00", "cell D2 (due): '14:00' may be a time of day"},
           {"1;NO;;46100", "a spreadsheet's number for a date"},
           {"1;NO;;\"open", "o.csv:2: a quote opens here"}}) {
    EXPECT_TRUE(is_only(with_orders("order;product;amount;due\n" + rows), words));
  }
  EXPECT_THAT(with_orders("order,product,amount\n1,NO,2,5\n"),
              HasSubstr("cell D2: this row has more cells than there are headings"));
  EXPECT_TRUE(is_only(with_orders("order,prodct\n1,NO\n"), "o.csv:1: there is no column `product`. Is it 'prodct'?"));
}

TEST(OrdinaryFiles, AllErrorsComeTogether) {
  EXPECT_EQ(with_orders("order,product,batches,due\n1,N0,1,\n,NO,1.5,\n1,NO,-1,soon\n"),
            "o.csv:2: cell B2 (product): unknown product 'N0'. Did you mean 'NO'?\n"
            "o.csv:3: cell A3 (order): this cell must be filled in\n"
            "o.csv:3: cell C3 (batches): expected a whole number, but found '1.5'\n"
            "o.csv:4: cell A4 (order): duplicate order '1'. Give each its own name.\n"
            "o.csv:4: cell C4 (batches): must be more than 0, but is -1\n"
            "o.csv:4: cell D4 (due): expected an instant, but found 'soon'. Write a number in the plant's time unit, a "
            "time from 0 such as 2 d, or a date as 2026-03-02 18:30.");
}

TEST(OrdinaryFiles, YamlTakesTheSameNotations) {
  const std::string typed = R"(Start: 2.3.2026 6:00 AM
UNITS: [Rührkessel 2]
products:
  NO:
    Batch Size: 2,5
    recipe: [{units: {Rührkessel 2: 1:30}}]
  Crème: {recipe: [{units: {Rührkessel 2: "1"}}]}
orders:
- {id: 007, product: NO, amount: "1.234,5", release: "1,5 h", due: 25/03/2026 18:30}
- {id: B, product: Crème, amount: 1.125, due: 3 Apr 2026}
)";
  EXPECT_EQ(normal_yaml(typed), normal_yaml(kOrderless + kTwoOrders));
  EXPECT_TRUE(is_only(refusal_of([&] { parse_plant(kOrderless + "horizon: 03/04/2026", "p.yaml"); }),
                      "p.yaml:6: horizon: '03/04/2026' can be read in more than one way"));
  EXPECT_EQ(parse_events("NOW: 1,5", parse_plant(kOrderless)).now, 1.5);
  EXPECT_EQ(io::parse_duration("36:00:30", TimeUnit::minutes), 2160.5);
  for (const char* text : {"1,2,3", "12,34.5", "1 23", "0,123,456", ",", "5,"})
    EXPECT_EQ(io::parse_number(text), std::nullopt) << text;
}

TEST(OrdinaryFiles, ATableOfMeasurementsNeedsNoKnownHeadings) {
  const io::tables::Book book =
      io::tables::parse_book("Past batches\nTime (min);Steam\n90;1,5\n1:00;1.200\n30;n/a\n", "b.csv");
  const io::tables::Table table(book.sheets[0]);
  std::vector<Diagnostic> errors;
  std::vector<std::optional<double>> values;
  for (const io::tables::Row* row : table.rows()) {
    values.push_back(table.duration(*row, *table.find("time"), TimeUnit::hours, errors));
    values.push_back(table.number(*row, *table.find("steam"), errors));
  }
  EXPECT_THAT(values, testing::ElementsAre(1.5, 1.5, 1, 1200, 0.5, std::nullopt));
  EXPECT_EQ(lines_of(errors), "b.csv:5: cell B5 (Steam): expected a number, but found 'n/a'");
}

}  // namespace
}  // namespace batchwright
