#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sidestep {

/// The declaration of an option, from which both the parser and `/openapi.json` work.
struct Option {
    /// How the URL spells it. In a POST body a list may be a JSON array instead.
    enum class Kind : std::uint8_t {
        /// `true` or `false`.
        flag,
        /// One of `choices`.
        choice,
        integer,
        number,
        /// Words with `,` between them, from `choices` if there are any. Repeats add up.
        words,
        /// Numbers with `,` between them. Repeats add up.
        numbers,
        /// Positions among the coordinates with `;` between them, or `all`.
        indices,
        /// One element for each coordinate, with `;` between them. An element may be empty.
        per_coordinate,
        /// Numbers with `,` between them, or GeoJSON. Each repeat is one more.
        shape,
        /// A single value that the plugin reads itself.
        other,
    };

    std::string_view name;
    Kind kind;
    std::string_view description;
    /// The default, as the URL would spell it.
    std::string_view default_value;
    /// With `|` between them.
    std::string_view choices;
    /// The range of its numbers.
    double min = 0;
    double max = std::numeric_limits<double>::max();
    /// Whether a bad number is `InvalidQuery` or `InvalidOptions`, as in OSRM, and not `InvalidValue`.
    bool has_osrm_codes = false;
};

/// Reads one number of an option, within its range.
double read_number(const Option& option, std::string_view value);
/// Ignores case.
std::size_t position_among_choices(const Option& option, std::string_view value);

/// The options of one request, as the URL spells them. What is malformed or out of range throws a
/// `RequestError` that names the option. An option with an empty value counts as not given.
class Options {
public:
    /// Unless repeats add up, the last one counts. Throws for two different values of a `Kind::number`.
    void add(const Option& option, std::string value);

    bool has(const Option& option) const;
    /// Its value, or its default.
    std::string_view value(const Option& option) const;
    /// The value of each repeat, or the default if there is one.
    std::vector<std::string_view> values(const Option& option) const;

    bool flag(const Option& option) const;
    /// `Enum` lists the choices in their order.
    template <class Enum>
    Enum choice(const Option& option) const {
        return static_cast<Enum>(position_among_choices(option, value(option)));
    }
    /// For an integer or a number. Nothing if it is not given and has no default.
    std::optional<double> number(const Option& option) const;
    /// In lower case.
    std::vector<std::string> words(const Option& option) const;
    std::vector<double> numbers(const Option& option) const;
    /// Every position below `count` if it is not given.
    std::vector<std::size_t> indices(const Option& option, std::size_t count) const;
    /// `count` elements, or none if it is not given.
    std::vector<std::string_view> per_coordinate(const Option& option, std::size_t count) const;

private:
    struct Given {
        std::string_view name;
        std::string value;
    };
    std::vector<Given> given_;
};

}  // namespace sidestep
