#pragma once

#include <cstddef>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace sidestep {

/// A value in a profile, which knows where it was written. Each accessor throws an `Error` that gives the
/// file and line if the value is not of the kind asked for.
struct Setting {
    struct Table {};
    struct List {};

    /// The items of a list have the list's key.
    std::string key;
    /// "car.toml:12".
    std::string place;
    std::variant<Table, List, bool, double, std::string> value;
    /// Of a table or list, in the order of writing.
    std::vector<Setting> children;

    [[noreturn]] void fail(std::string_view message) const;

    bool is_table() const { return std::holds_alternative<Table>(value); }
    bool is_false() const { return std::holds_alternative<bool>(value) && !as_bool(); }
    bool as_bool() const;
    double as_number(double lowest, double highest) const;
    const std::string& as_text() const;
    /// The position in `known` of the text.
    std::size_t as_choice(std::string_view what, std::span<const std::string_view> known) const;
    /// The items of a list. Any other value stands for a list of one.
    std::span<const Setting> items() const;
    std::vector<std::string> as_texts() const;

    std::span<const Setting> entries() const;
    /// Null if absent.
    const Setting* find(std::string_view name) const;
    const Setting& require(std::string_view name) const;
    /// An empty table if absent.
    const Setting& table(std::string_view name) const;
    /// Fails, with a suggestion, at an entry of any other name.
    void expect_keys(std::span<const std::string_view> known) const;
    void expect_keys(std::initializer_list<std::string_view> known) const {
        expect_keys(std::span{known.begin(), known.size()});
    }
    bool bool_or(std::string_view name, bool otherwise) const;
    double number_or(std::string_view name, double otherwise, double lowest, double highest) const;

    /// The same for equal settings, however they were laid out.
    std::string canonical_text() const;
};

/// The position of `name` in `known`, or else a failure at `setting` that suggests the nearest.
std::size_t position_or_fail(const Setting& setting, std::string_view what, std::string_view name,
                             std::span<const std::string_view> known);

}  // namespace sidestep
