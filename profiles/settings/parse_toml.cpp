#include "profiles/settings/parse_toml.hpp"

#include <toml++/toml.h>

#include <algorithm>

#include "core/util/error.hpp"

namespace sidestep {
namespace {

/// No profile needs deeper nesting, and the limit bounds every recursion over settings.
constexpr int max_depth = 8;

/// toml++ sorts a table by key, but the order of labels and vehicles matters.
auto in_written_order(const toml::table& table) {
    std::vector<std::pair<const toml::key*, const toml::node*>> entries;
    for (const auto& [key, node] : table) entries.emplace_back(&key, &node);
    std::ranges::sort(entries,
                      [](auto a, auto b) { return a.first->source().begin < b.first->source().begin; });
    return entries;
}

Setting to_setting(std::string_view key, const toml::node& node, const std::string& file, int depth) {
    Setting setting{std::string{key}, fmt::format("{}:{}", file, node.source().begin.line)};
    if (depth > max_depth) setting.fail("this is nested deeper than any setting");
    if (const auto* table = node.as_table()) {
        for (const auto& [name, child] : in_written_order(*table))
            setting.children.push_back(to_setting(name->str(), *child, file, depth + 1));
    } else if (const auto* list = node.as_array()) {
        setting.value = Setting::List{};
        for (const toml::node& item : *list)
            setting.children.push_back(to_setting(key, item, file, depth + 1));
    } else if (const auto* text = node.as_string()) {
        setting.value = text->get();
    } else if (const auto* truth = node.as_boolean()) {
        setting.value = truth->get();
    } else if (const auto number = node.value<double>()) {
        setting.value = *number;
    } else {
        setting.fail(fmt::format(R"("{}" is a date, a time or too large a number; put text in quotes)", key));
    }
    return setting;
}

/// Text copied from a web page has no-break spaces, which TOML refuses and nobody can see.
std::string with_plain_spaces(std::string_view text) {
    constexpr std::string_view no_break_space = "\u00A0";
    std::string plain;
    while (!text.empty()) {
        const bool is_no_break = text.starts_with(no_break_space);
        plain += is_no_break ? ' ' : text.front();
        text.remove_prefix(is_no_break ? no_break_space.size() : 1);
    }
    return plain;
}

std::string_view line_of(std::string_view text, std::size_t number) {
    for (; number > 1 && !text.empty(); --number)
        text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
    return text.substr(0, text.find('\n'));
}

std::string_view syntax_advice(std::string_view line) {
    const auto has = [&](std::string_view part) { return line.find(part) != std::string_view::npos; };
    if (has("“") || has("”") || has("‘")) return R"( (use straight quotes, "like these"))";
    if (has(":"))
        return R"( (write key = value, and put a key that has a colon in quotes: "toll:hgv" = "yes"))";
    if (has("=")) return " (text needs quotes; a number needs a decimal point and no unit)";
    return "";
}

}  // namespace

Setting parse_toml(std::string_view text, const std::string& file) {
    try {
        return to_setting("", toml::parse(with_plain_spaces(text)), file, 0);
    } catch (const toml::parse_error& error) {
        const std::size_t line = error.source().begin.line;
        const bool is_repeat = error.description().find("redefine") != std::string_view::npos;
        throw Error{"{}:{}: {}{}", file, line, error.description(),
                    is_repeat ? "" : syntax_advice(line_of(text, line))};
    }
}

}  // namespace sidestep
