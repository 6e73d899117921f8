#pragma once

// The sheets and their columns, by subject. docs/excel.md lists them for users.

#include <string_view>
#include <vector>

#include "io/tables/form.hpp"

namespace batchwright::io::tables::forms {

using enum Type;
using enum Level::Kind;
using enum Form::For;
using Columns = std::vector<Column>;

inline constexpr std::string_view kPolicyChoices = "unlimited|none|zero_wait|tanks";

Columns operator+(Columns columns, const Columns& more);

Column own_name(std::string_view heading, std::string_view also = "name|id");
/// A level that picks one of the things that another sheet lists.
Level one_of(std::string_view path, std::string_view heading, std::string_view sheet, std::string_view also = "");
Level stretches(std::string_view path);
Columns flow_columns();
Columns demand_columns();
Columns cleaning_columns();
Column order_id();

Form settings_form();
std::vector<Form> equipment_forms();
Form changeovers_form();
Form orders_form();
std::vector<Form> product_forms();
std::vector<Form> model_forms();
std::vector<Form> network_forms();
std::vector<Form> progress_forms();

}  // namespace batchwright::io::tables::forms
