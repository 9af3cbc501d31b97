#include "profiles/settings/setting.hpp"

#include <fmt/format.h>

#include "core/util/error.hpp"
#include "core/util/strings.hpp"

namespace sidestep {
namespace {

/// Rejects a `false` that remains after merging, which means that it had no inherited entry to remove.
void expect_no_removal(const Setting& setting) {
    if (setting.is_false()) setting.fail(fmt::format(R"(there is no "{}" to remove)", setting.key));
}

}  // namespace

std::size_t position_or_fail(const Setting& setting, std::string_view what, std::string_view name,
                             std::span<const std::string_view> known) {
    const auto found = std::ranges::find(known, name);
    if (found != known.end()) return found - known.begin();
    if (const auto nearest = text::nearest_spelling(name, known))
        setting.fail(fmt::format(R"(unknown {} "{}"; did you mean "{}"?)", what, name, *nearest));
    setting.fail(fmt::format(R"(unknown {} "{}"; known here: {})", what, name, fmt::join(known, ", ")));
}

void Setting::fail(std::string_view message) const { throw Error{"{}: {}", place, message}; }

bool Setting::as_bool() const {
    if (const auto* truth = std::get_if<bool>(&value)) return *truth;
    fail(fmt::format(R"("{}" must be true or false, without quotes)", key));
}

double Setting::as_number(double min, double max) const {
    expect_no_removal(*this);
    const auto* number = std::get_if<double>(&value);
    if (number != nullptr && *number >= min && *number <= max) return *number;
    fail(fmt::format(R"("{}" must be a number from {} to {}{})", key, min, max,
                     std::holds_alternative<std::string>(value) ? ", without quotes or a unit" : ""));
}

const std::string& Setting::as_text() const {
    if (const auto* text = std::get_if<std::string>(&value)) return *text;
    fail(fmt::format(R"("{}" must be text in quotes)", key));
}

std::size_t Setting::as_choice(std::string_view what, std::span<const std::string_view> known) const {
    return position_or_fail(*this, what, as_text(), known);
}

std::span<const Setting> Setting::items() const {
    return std::holds_alternative<List>(value) ? children : std::span<const Setting>{this, 1};
}

std::vector<std::string> Setting::as_texts() const {
    std::vector<std::string> texts;
    for (const Setting& item : items()) texts.push_back(item.as_text());
    return texts;
}

std::span<const Setting> Setting::entries() const {
    expect_no_removal(*this);
    if (!is_table()) fail(fmt::format(R"("{0}" must be a table, such as {0} = {{ key = value }})", key));
    return children;
}

const Setting* Setting::find(std::string_view name) const {
    for (const Setting& entry : entries())
        if (entry.key == name) return &entry;
    return nullptr;
}

const Setting& Setting::require(std::string_view name) const {
    if (const Setting* entry = find(name)) return *entry;
    fail(key.empty() ? fmt::format(R"(the profile lacks "{}"; to start from a built-in one, put )"
                                   R"(extends = "car" on its first line)",
                                   name)
                     : fmt::format(R"("{}" lacks "{}")", key, name));
}

const Setting& Setting::table(std::string_view name) const {
    static const Setting empty;
    const Setting* entry = find(name);
    return entry != nullptr ? *entry : empty;
}

void Setting::expect_keys(std::span<const std::string_view> known) const {
    for (const Setting& entry : entries()) position_or_fail(entry, "key", entry.key, known);
}

bool Setting::bool_or(std::string_view name, bool default_value) const {
    const Setting* entry = find(name);
    return entry != nullptr ? entry->as_bool() : default_value;
}

double Setting::number_or(std::string_view name, double default_value, double min, double max) const {
    const Setting* entry = find(name);
    return entry != nullptr ? entry->as_number(min, max) : default_value;
}

std::string Setting::canonical_text() const {
    std::string text = fmt::format("{}:{}={}", key.size(), key, value.index());
    if (const auto* truth = std::get_if<bool>(&value)) text += fmt::to_string(*truth);
    if (const auto* number = std::get_if<double>(&value)) text += fmt::to_string(*number);
    if (const auto* words = std::get_if<std::string>(&value))
        text += fmt::format("{}:{}", words->size(), *words);
    for (const Setting& child : children) text += child.canonical_text();
    return text + ';';
}

}  // namespace sidestep
