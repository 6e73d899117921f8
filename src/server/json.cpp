#include "server/json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "plant/spelling.hpp"
#include "server/message.hpp"

namespace batchwright::server {
namespace {

using io::Node;

constexpr std::size_t kMostViolations = 50;

[[noreturn]] void refuse_field(const Node& node, std::string_view wanted, std::string fix = "") {
  const std::string path = io::path_of(node);
  throw Refusal(Code::bad_request, fmt::format("{} must be {}.", path.empty() ? "The body" : in_quotes(path), wanted),
                std::move(fix));
}

std::string text_in(const Node& node) {
  if (node.kind != Node::Kind::scalar || !node.quoted) refuse_field(node, "text");
  return std::string(node.text);
}

double number_in(const Node& node) {
  double number = 0;
  const auto [end, error] = std::from_chars(node.text.data(), node.text.data() + node.text.size(), number);
  if (node.quoted || error != std::errc()) refuse_field(node, "a number");
  return number;
}

void write_node(Json& out, const Node& node) {
  if (node.kind == Node::Kind::map) {
    out.object([&] {
      for (const Node& child : node.children) {
        out.key(child.key);
        write_node(out, child);
      }
    });
  } else if (node.kind == Node::Kind::list) {
    out.array(node.children, [&](const Node& child) { write_node(out, child); });
  } else if (node.kind == Node::Kind::null) {
    out.null();
  } else {
    node.quoted ? out.value(node.text) : out.literal(node.text);
  }
}

}  // namespace

void write_diagnostics(Json& out, const std::vector<Diagnostic>& diagnostics, bool are_errors) {
  out.array(diagnostics, [&](const Diagnostic& diagnostic) {
    out.object([&] {
      out.at("severity").value(are_errors ? "error" : "warning");
      out.at("line").value(diagnostic.line);
      out.at("key").value(diagnostic.key);
      out.at("cause").value(diagnostic.cause);
      out.at("fix").value(diagnostic.fix);
    });
  });
}

void write_violations(Json& out, const std::vector<Violation>& violations) {
  out.array(std::span(violations).first(std::min(violations.size(), kMostViolations)), [&](const Violation& violation) {
    out.object([&] {
      out.at("rule").value(violation.rule);
      out.at("batch").value(violation.batch);
      out.at("stage").value(violation.stage);
      out.at("subject").value(violation.subject);
      out.at("message").value(violation.message);
    });
  });
}

void write_findings(Json& out, const report::Findings& findings) {
  out.array(findings, [&](const report::Finding& finding) {
    out.object([&] {
      out.at("topic").value(finding.topic);
      out.at("headline").value(finding.headline);
      out.at("detail").value(finding.detail);
      out.at("items").value(finding.items);
      out.at("total").value(static_cast<double>(std::max(finding.total, finding.items.size())));
    });
  });
}

report::Findings read_findings(std::span<const Node> items) {
  report::Findings findings;
  for (const Node& item : items) {
    const Fields fields(item);
    findings.push_back({fields.text("topic"), fields.text("headline"), fields.text("detail"), fields.texts("items"),
                        static_cast<std::size_t>(fields.integer("total", 0, INT32_MAX))});
  }
  return findings;
}

std::string json_text(const Node& node) {
  Json out;
  write_node(out, node);
  return out.finish();
}

ParsedJson::ParsedJson(std::string_view text) {
  Diagnostic fault;
  if (!io::parse_json(text, document_, fault)) throw Refusal(Code::bad_request, fault.cause, fault.fix);
  if (!errors_.empty()) throw Refusal(Code::bad_request, to_string(errors_.kept().front()));
}

Fields::Fields(const Node& object) : object_(object) {
  if (object.kind != Node::Kind::map) refuse_field(object, "a JSON object");
}

void Fields::allow(std::initializer_list<std::string_view> names) const {
  for (const Node& child : object_.children) {
    if (child.kind == Node::Kind::null || std::ranges::count(names, child.key) > 0) continue;
    throw Refusal(Code::bad_request, fmt::format("The field {} has no meaning here.", in_quotes(child.key)),
                  suggestion(child.key, names));
  }
}

bool Fields::has(std::string_view name) const {
  const Node* child = object_.child(name);
  return child != nullptr && child->kind != Node::Kind::null;
}

const Node& Fields::node(std::string_view name) const {
  if (!has(name))
    throw Refusal(Code::bad_request, fmt::format("The field '{}' is missing.", name), "See /api/openapi.yaml.");
  return *object_.child(name);
}

std::string Fields::text(std::string_view name) const { return text_in(node(name)); }

double Fields::number(std::string_view name) const { return number_in(node(name)); }

std::int64_t Fields::integer(std::string_view name, std::int64_t least, std::int64_t most) const {
  const double value = number(name);
  if (value != std::floor(value) || value < static_cast<double>(least) || value > static_cast<double>(most))
    refuse_field(node(name), fmt::format("a whole number from {} to {}", least, most));
  return static_cast<std::int64_t>(value);
}

std::size_t Fields::one_of(std::string_view name, std::span<const std::string_view> words) const {
  const std::string word = text(name);
  const auto found = std::ranges::find(words, word);
  if (found == words.end()) refuse_field(node(name), "one of the known words", suggestion(word, words));
  return found - words.begin();
}

std::span<const Node> Fields::items(std::string_view name) const {
  if (node(name).kind != Node::Kind::list) refuse_field(node(name), "a list");
  return node(name).children;
}

std::vector<std::string> Fields::texts(std::string_view name) const {
  std::vector<std::string> all;
  for (const Node& item : items(name)) all.push_back(text_in(item));
  return all;
}

std::vector<double> Fields::numbers(std::string_view name) const {
  std::vector<double> all;
  for (const Node& item : items(name)) all.push_back(number_in(item));
  return all;
}

bool Fields::flag(std::string_view name) const {
  if (!has(name)) return false;
  const Node& own = node(name);
  if (own.quoted || (own.text != "true" && own.text != "false")) refuse_field(own, "true or false");
  return own.text == "true";
}

}  // namespace batchwright::server
